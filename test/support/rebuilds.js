// Building more than once: the same compiler, a new one, or a watcher.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { setTimeout: sleep } = require("node:timers/promises");
const { promisify } = require("node:util");
const webpack = require("vinyl-pack/webpack");

const run = (compiler) => promisify(compiler.run.bind(compiler))();
const close = (compiler) => promisify(compiler.close.bind(compiler))();

/** A loader that notes each file it runs on in `runs.log` beside it, and replaces `@path` by that file's text. */
const COUNTING_LOADER = `
const fs = require("fs");
const path = require("path");
module.exports = function (source) {
  fs.appendFileSync(path.join(__dirname, "runs.log"), path.basename(this.resourcePath) + "\\n");
  const { cacheable = true, suffix = "" } = this.getOptions();
  this.cacheable(cacheable);
  const text = source.replace(/@(\\S+)/g, (_, name) => {
    const file = path.join(this.context, name);
    this.addDependency(file);
    return fs.readFileSync(file, "utf8");
  });
  return "module.exports = " + JSON.stringify(text + (typeof suffix === "function" ? suffix() : suffix));
};`;

/** The files that the counting loader has run on since the last call. */
function takeRuns(project) {
  if (!fs.existsSync(project.path("runs.log"))) return [];
  const runs = project.read("runs.log").trim().split("\n").sort();
  fs.rmSync(project.path("runs.log"));
  return runs;
}

async function until(isDone, what) {
  for (const deadline = Date.now() + 60_000; !isDone(); await sleep(10)) {
    assert.ok(Date.now() < deadline, `timed out waiting for ${typeof what === "function" ? what() : what}`);
  }
}

/** Watches until the test ends. `builds` holds what each build's bundle exports, or the codes of its errors. */
function watchProject(t, project, config = {}, watchOptions = {}) {
  const builds = [];
  const compiler = webpack(project.config({ ...config, output: { library: { type: "commonjs2" }, ...config.output } }));
  const watching = compiler.watch({ aggregateTimeout: 5, ...watchOptions }, (error, stats) => {
    if (error) return builds.push(error.message);
    if (stats.hasErrors()) return builds.push(stats.diagnostics.map(({ code }) => code).join());
    const module = {};
    new Function("module", "require", project.read("dist/main.js"))(module, require);
    builds.push(module.exports);
  });
  t.after(() => new Promise((resolve) => watching.close(resolve)));
  const matches = (wanted) => (wanted instanceof RegExp ? wanted.test(builds.at(-1)) : builds.at(-1) === wanted);
  const shows = (wanted) =>
    until(
      () => matches(wanted),
      () => `${wanted}, after ${JSON.stringify(builds)}`,
    );
  return { builds, compiler, shows };
}

module.exports = { COUNTING_LOADER, close, run, sleep, takeRuns, until, watchProject, webpack };
