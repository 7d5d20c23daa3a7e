export type Kind = "gulp" | "grunt" | "config";

export interface ProjectFacts {
  /** Relative to the project, with forward slashes. */
  readonly entry: string;
  /** The project's configuration file, which a task then uses in place of options of its own. */
  readonly config: string | undefined;
  readonly rules: readonly { readonly test: RegExp; readonly loader: string; readonly type?: string }[];
}

interface Starter {
  /** The file's name, less its extension. */
  readonly name: string;
  readonly command: string;
  write(facts: ProjectFacts): string;
}

/** The members of a configuration, one a line. */
function members({ entry, config, rules }: ProjectFacts, indent: string, withEntry: boolean): string {
  const lines = config
    ? [`config: ${JSON.stringify(`./${config}`)},`]
    : [...(withEntry ? [`entry: ${JSON.stringify(`./${entry}`)},`] : []), 'devtool: "source-map",'];
  if (!config && rules.length > 0) {
    const rows = rules.map(
      ({ test, loader, type }) => `    { test: ${test}, loader: "${loader}"${type ? `, type: "${type}"` : ""} },`,
    );
    lines.push("module: {", "  rules: [", ...rows, "  ],", "},");
  }
  return lines.map((line) => indent + line).join("\n");
}

export const STARTERS: Readonly<Record<Kind, Starter>> = {
  gulp: {
    name: "gulpfile",
    command: "npx gulp",
    write: (facts) => `const gulp = require("gulp");
const pack = require("vinyl-pack");

const options = {
${members(facts, "  ", false)}
};

const bundle = (more) =>
  gulp
    .src(${JSON.stringify(facts.entry)}${facts.config ? ", { allowEmpty: true }" : ""})
    .pipe(pack({ ...options, ...more }))
    .pipe(gulp.dest("dist"));

exports.default = () => bundle({ mode: "production" });
exports.watch = () => bundle({ mode: "development", watch: true });
`,
  },
  grunt: {
    name: "Gruntfile",
    command: "npx grunt",
    write: (facts) => `module.exports = function (grunt) {
  grunt.initConfig({
    pack: {
      options: {
${members(facts, "        ", true)}
      },
      prod: { mode: "production" },
      dev: { mode: "development", watch: true },
    },
  });

  grunt.loadNpmTasks("vinyl-pack");
  grunt.registerTask("default", ["pack:prod"]);
};
`,
  },
  config: {
    name: "pack.config",
    command: "npx vinyl-pack",
    write: (facts) => `module.exports = (env) => ({
  mode: env.WEBPACK_BUILD ? "production" : "development",
${members(facts, "  ", true)}
});
`,
  },
};
