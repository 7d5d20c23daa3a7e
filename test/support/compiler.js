// A compiler that lives for one test, and waiting for a watcher's builds.
const webpack = require("vinyl-pack/webpack");

const run = (compiler) =>
  new Promise((resolve, reject) => compiler.run((error, stats) => (error ? reject(error) : resolve(stats))));

/** Closed when the test ends. An array makes a MultiCompiler. */
function compilerFor(t, project, config) {
  const compiler = webpack(Array.isArray(config) ? config.map((each) => project.config(each)) : project.config(config));
  t.after(() => new Promise((resolve) => compiler.close(resolve)));
  return compiler;
}

/** Retries until `check` stops throwing, and gives its result. */
async function eventually(check, timeout = 90_000) {
  for (const end = Date.now() + timeout; ; await new Promise((resolve) => setTimeout(resolve, 25))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Starts watching. `until(test)` gives the stats of the first build not yet seen that passes the test. */
function watch(compiler, options = { aggregateTimeout: 10 }) {
  const builds = [];
  const watching = compiler.watch(options, (error, stats) => builds.push(error ?? stats));
  let seen = 0;
  const until = (test = () => true) =>
    eventually(() => {
      while (seen < builds.length) if (test(builds[seen++])) return builds[seen - 1];
      throw new Error(`No such build. The last one was:\n${builds.at(-1)}`);
    });
  return { watching, builds, until };
}

/** A plugin that gets each compilation of its own compiler. */
const onCompilation = (listener) => (compiler) =>
  compiler.hooks.thisCompilation.tap("Test", (compilation, params) => listener(compilation, params));

/** A plugin that taps `processAssets` at a stage. */
const onAssets = (stage, listener, options) =>
  onCompilation((compilation) => {
    compilation.hooks.processAssets.tap({ name: "Test", stage, ...options }, (assets) => listener(compilation, assets));
  });

module.exports = { compilerFor, eventually, onAssets, onCompilation, run, watch };
