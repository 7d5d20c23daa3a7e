import type { Grunt, GruntTask } from "./grunt";

/**
 * `registerMultiTask` copies a target's data, which strips plugins of their classes and throws on their cycles. So
 * this is a plain task that treats its targets as a multi-task does.
 */
function registerAs(grunt: Grunt, name: string, description: string): void {
  grunt.registerTask(name, description, function (this: GruntTask, target, ...flags) {
    if (!target || target === "*") return grunt.task.runAllTargets(this.name, flags);
    const { runTarget } = require("./run") as typeof import("./run");
    runTarget(grunt, this.name, target, flags).then(this.async());
    return undefined;
  });
  grunt.task._tasks[name].multi = true;
}

export function register(grunt: Grunt): void {
  registerAs(grunt, "pack", "Bundle modules with vinyl-pack.");
  if (!grunt.task.exists("webpack")) registerAs(grunt, "webpack", "The task pack, under grunt-webpack's name.");
}
