// What a small project prints when built and run, or why it does not build.
const assert = require("node:assert/strict");
const { createProject } = require("./project");

/** `config` may be a function of the project. */
async function printed(files, config) {
  const project = createProject(files);
  await project.build(typeof config === "function" ? config(project) : config);
  return project.run();
}

/** Each error as `message` and `remedy` on lines of their own, in the order shown. */
async function errorsOf(files, config) {
  const project = createProject(files);
  const stats = await project.tryBuild(typeof config === "function" ? config(project) : config);
  const errors = stats.diagnostics.filter(({ severity }) => severity === "error");
  assert.ok(errors.length > 0, "the build has no errors");
  return errors.map((error) => ({ ...error, text: `${error.message}\n${error.remedy}` }));
}

/** Builds and writes, with `{ path, contents, map }` files laid over the disk. */
async function buildPiped(project, config, piped) {
  const compiler = require("vinyl-pack/webpack")(project.config(config));
  const { stats } = await compiler.build({ piped, write: true });
  await new Promise((resolve) => compiler.close(resolve));
  assert.deepEqual(stats.diagnostics, []);
}

/** Files that each export their own path. */
const selfNamed = (...names) =>
  Object.fromEntries(names.map((name) => [name, `module.exports = ${JSON.stringify(name)};`]));

/** A script that prints what each request gives, on one line. */
const printRequired = (...requests) =>
  `console.log(${requests.map((request) => `require(${JSON.stringify(request)})`)});`;

module.exports = { buildPiped, errorsOf, printed, printRequired, selfNamed };
