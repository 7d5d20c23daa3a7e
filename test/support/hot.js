// A program that keeps running while its sources are edited and built again.
const assert = require("node:assert/strict");
const { fork } = require("node:child_process");
const webpack = require("vinyl-pack/webpack");

/** A compiler with hot updates on. `edit(files)` writes them, builds, and gives the stats. */
function hotCompiler(t, project, config = {}) {
  const plugins = [new webpack.HotModuleReplacementPlugin(), ...(config.plugins ?? [])];
  const compiler = webpack(project.config({ ...config, plugins }));
  t.after(() => new Promise((resolve) => compiler.close(resolve)));
  return {
    edit(files = {}) {
      project.write(files);
      return new Promise((resolve, reject) => compiler.run((error, stats) => (error ? reject(error) : resolve(stats))));
    },
  };
}

/** Put in an entry, it lets `startProgram` evaluate expressions there. `hot` is the entry's `module.hot`. */
const REMOTE_CONTROL = `
  globalThis.hot = import.meta.webpackHot;
  process.on("message", (code) => {
    new Promise((resolve) => resolve((0, eval)(code))).then(
      (value) => process.send({ value }),
      (error) => process.send({ error: error.message }),
    );
  });
  process.send({});
`;

/** Starts a bundle that has `REMOTE_CONTROL`, and gives a function that evaluates an expression in it. */
async function startProgram(t, project, file = "dist/main.js") {
  const child = fork(project.path(file), { cwd: project.dir, stdio: ["ignore", "ignore", "pipe", "ipc"] });
  t.after(() => child.kill());
  let errors = "";
  child.stderr.on("data", (data) => (errors += data));
  const answer = () =>
    new Promise((resolve, reject) => {
      const onClose = () => reject(new assert.AssertionError({ message: `The program ended:\n${errors}` }));
      child.once("close", onClose).once("message", ({ value, error }) => {
        child.off("close", onClose);
        if (error) reject(new Error(error));
        else resolve(value);
      });
    });
  await answer();
  const evaluate = (code) => (child.send(code), answer());
  return Object.assign(evaluate, { child });
}

/** Waits until `condition` gives something truthy. */
async function until(condition) {
  for (const end = Date.now() + 60_000; !(await condition()); await new Promise((wake) => setTimeout(wake, 20))) {
    assert.ok(Date.now() < end, `Still false: ${condition}`);
  }
}

module.exports = { REMOTE_CONTROL, hotCompiler, startProgram, until };
