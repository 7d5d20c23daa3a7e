const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { messagesOf, refusalOf } = require("../support/options");
const { createProject } = require("../support/project");

const REFUSALS = [
  [{ ouput: {} }, /Unknown option `ouput`: did you mean `output`\?/],
  [{ output: { fileName: "a.js" } }, /`output.fileName`: did you mean `filename`/],
  [{ rules: [] }, /did you mean `module.rules`/],
  [{ module: { rules: [{ test: /a/ }, { tset: /b/ }] } }, /`module.rules\[1\].tset`: did you mean `test`/],
  [{ module: { loaders: [] }, nonsense: 1 }, /Unknown option `nonsense`/],
  [
    { mode: "prodution" },
    /`mode` must be "development", "production" or "none", but it is "prodution"[^]*"production"\?/,
  ],
  [{ entry: [] }, /`entry` must be one request or more/],
  [{ entry: { a: { dependOn: "b" } } }, /`entry.a.import` must be/],
  [{ devtool: "sauce-map" }, /`devtool` must be/],
  [{ target: "wbe" }, /Unknown target "wbe"/],
  [{ target: "es5" }, /does not say how chunks/],
  [{ target: "browserslist:no such browser" }, /browserslist target cannot be used/],
  [{ output: { path: "/tmp", filename: "/tmp/a.js" } }, /relative to `output.path`/],
  [{ output: { chunkLoadRetries: -1 } }, /a number from 0 up/],
  [{ output: { library: { name: "a" } } }, /`output.library.type`/],
  [{ plugins: [webpack.DefinePlugin] }, /made with `new`/],
  [{ plugins: [{}] }, /an `apply` method/],
  [{ module: { rules: [{ use: ["a-loader"], loader: "b-loader" }] } }, /has both `use` and `loader`/],
  [{ module: { loaders: [{ loader: "a!b", query: {} }] } }, /the several loaders "a!b"/],
  [{ stats: { colours: true } }, /did you mean `colors`/],
  [{ experiments: { buildHttp: ["https://example.test"] } }, /`experiments.buildHttp` is not supported/],
  [() => ({ plugins: [new webpack.BannerPlugin({ baner: "a" })] }), /did you mean `banner`/],
  [() => ({ plugins: [new webpack.container.ModuleFederationPlugin({})] }), /ModuleFederationPlugin is not supported/],
];

test("a bad configuration is refused with its place and a remedy", () => {
  for (const [config, expected] of REFUSALS) assert.match(refusalOf(config).message, expected);
});

test("every fault is reported at once", () => {
  assert.equal(refusalOf({ mode: 1, ouput: {}, resolve: { extension: [] } }).diagnostics.length, 3);
});

test("an option that has no effect gives a warning, and the bundle still works", async () => {
  const project = createProject({ "index.js": "console.log(1)" });
  const stats = await project.build({ experiments: { lazyCompilation: true, buildHttp: false } });
  assert.match(messagesOf(stats).join(), /`experiments.lazyCompilation` is not supported, and has no effect/);
  assert.equal(project.run(), "1");
});

function freeze(value) {
  if (Array.isArray(value) || value?.constructor === Object) Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

test("the user's configuration is never changed", async () => {
  const project = createProject({ "index.js": "console.log(require('./a.txt').default)", "a.txt": "text" });
  const config = freeze(
    project.config({
      entry: { main: { import: "./index.js" } },
      resolve: { extensions: ["", ".js"], root: project.dir, byDependency: { esm: {} } },
      module: { loaders: [{ test: /\.txt$/, loader: "raw" }], parser: { javascript: {}, asset: {} } },
      optimization: { splitChunks: { name: true, cacheGroups: {} } },
      output: { environment: {}, trustedTypes: {} },
      node: { fs: "empty" },
      plugins: [new webpack.optimize.UglifyJsPlugin(), (compiler) => compiler.options.module.rules.push({})],
    }),
  );
  await project.build(config);
  assert.equal(project.run(), "text");
});
