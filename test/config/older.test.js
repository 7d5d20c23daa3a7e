const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const vm = require("node:vm");
const webpack = require("vinyl-pack/webpack");
const { messagesOf, optionsOf } = require("../support/options");
const { createProject, ROOT } = require("../support/project");

/** A loader that adds its name and its query to the list that the module exports. */
const marking = (name) => `module.exports = function (source) {
  const mark = "${name}" + (typeof this.query === "string" ? this.query : JSON.stringify(this.query));
  return source + "\\nmodule.exports.push(" + JSON.stringify(mark) + ");";
}`;

/** Runs scripts as the tags of one page would, and gives what they logged. */
function runAsPage(project, ...files) {
  const logged = [];
  const page = vm.createContext({ console: { log: (...values) => logged.push(values.join(" ")) }, setTimeout });
  vm.runInContext("self = window = this", page);
  for (const file of files) vm.runInContext(project.read(`dist/${file}`), page);
  return logged;
}

test("webpack 1's rules run in their order, and one notice shows today's spellings", async () => {
  const project = createProject({
    "index.js": 'console.log(require("list").join(" "), require("!!b!./lib/list.data").join(" "))',
    "lib/list.data": "module.exports = [];",
    // A package of the short name must not be taken for the loader.
    "node_modules/b/index.js": "module.exports = () => { throw new Error('not a loader'); }",
    ...Object.fromEntries(
      ["a", "b", "c", "pre", "post"].map((name) => [`node_modules/${name}-loader/index.js`, marking(name)]),
    ),
  });
  const stats = await project.build({
    resolve: { root: project.path("lib"), extensions: ["", ".js", ".data"] },
    module: {
      postLoaders: [{ test: /\.data$/, loaders: ["post"] }],
      loaders: [
        { test: /\.data$/, loader: 'a?x=1!b?{"y":"!"}' },
        { test: /\.data$/, loader: "c", query: { z: 1 }, include: "lib" },
      ],
      preLoaders: [{ test: /\.data$/, loader: "pre" }],
    },
  });
  assert.equal(project.run(), 'pre c{"z":1} b?{"y":"!"} a?x=1 post b');
  const warnings = messagesOf(stats);
  assert.equal(warnings.length, 1);
  for (const line of ["module.loaders -> module.rules", "resolve.root -> resolve.modules", '"a" -> "a-loader"']) {
    assert.ok(warnings[0].includes(line), line);
  }
});

test("a modern configuration gets no notice", async () => {
  const project = createProject({
    "index.js": "",
    "node_modules/marker/index.js": "module.exports = (source) => source",
  });
  const stats = await project.build({
    module: { rules: [{ use: "marker" }] },
    plugins: [new webpack.ids.HashedModuleIdsPlugin()],
  });
  assert.deepEqual(messagesOf(stats), []);
});

test("older names of options become today's", () => {
  const { output, optimization, resolve, devtool, watchOptions } = optionsOf({
    devtool: "#cheap-module-eval-source-map",
    output: { path: "build", filename: "[name].[hash:6].js", jsonpFunction: "load" },
    optimization: {
      moduleIds: "hashed",
      namedChunks: true,
      splitChunks: { name: true, cacheGroups: { vendors: false } },
    },
    resolve: { root: "/first", modulesDirectories: ["bower_components"], fallback: "/last", packageMains: ["web"] },
    watchDelay: 5,
  });
  assert.equal(devtool, "eval-cheap-module-source-map");
  assert.deepEqual(
    [output.path, output.filename, output.chunkLoadingGlobal],
    [path.resolve("build"), "[name].[fullhash:6].js", "load"],
  );
  assert.deepEqual([optimization.moduleIds, optimization.chunkIds], ["hashed", "named"]);
  assert.equal(optimization.splitChunks.cacheGroups.defaultVendors, false);
  assert.deepEqual([resolve.modules, resolve.mainFields], [["/first", "bower_components", "/last"], ["web"]]);
  assert.equal(watchOptions.aggregateTimeout, 5);
  const split = optionsOf({ output: { filename: path.resolve("public/[name]/app.js") } }).output;
  assert.deepEqual([split.path, split.filename], [path.resolve("public"), "[name]/app.js"]);
});

test("settings at the top level reach old loaders and today's postcss-loader", async () => {
  const project = createProject({
    "index.js": 'console.log(require("./a.txt"), String(require("./a.css").default), require("./a.json").a)',
    "a.txt": "hello",
    "a.css": "a{color:red}",
    "a.json": { a: 1 },
    "old.js":
      "module.exports = function (text) { return 'module.exports = ' + JSON.stringify([text, this.options.greeting, this.debug].join()) }",
  });
  const blue = { postcssPlugin: "blue", Declaration: (declaration) => void (declaration.value = "blue") };
  await project.build({
    debug: true,
    greeting: "world",
    postcss: () => [blue],
    module: {
      loaders: [
        { test: /\.txt$/, loader: project.path("old.js") },
        { test: /\.css$/, loader: "css!postcss" },
        { test: /\.json$/, loader: "json" },
      ],
    },
  });
  assert.equal(project.run(), "hello,world,true a{color:blue} 1");
});

test("`node` provides polyfills from the user's packages, and names those that are missing", async () => {
  const project = createProject({
    "index.js": 'console.log(process.browser, Buffer.from("hi").toString("hex"), Object.keys(require("fs")).length)',
  });
  const stats = await project.build({ target: "web", node: { process: true, Buffer: true, fs: "empty", vm: true } });
  assert.deepEqual(runAsPage(project, "main.js"), ["true 6869 0"]);
  assert.match(messagesOf(stats).join(), /needs the package "vm-browserify"/);
});

const PAGES = {
  "a.js": 'console.log("a", require("./shared")(), require("./library"))',
  "b.js": 'console.log("b", require("./shared")())',
  "c.js": 'console.log("c", require("./library"))',
  "shared.js": 'var calls = 0; module.exports = () => "SHARED" + ++calls',
  "library.js": 'module.exports = "LIBRARY"',
};
const { CommonsChunkPlugin, UglifyJsPlugin } = webpack.optimize;
const holding = (project, text) => project.list().filter((name) => project.read(`dist/${name}`).includes(text));

test("CommonsChunkPlugin moves what the chosen entries share", async () => {
  for (const given of [["common.js", ["a", "b"]], [{ name: "x", filename: "common.js", chunks: ["a", "b"] }]]) {
    const project = createProject(PAGES);
    const entry = { a: "./a.js", b: "./b.js", c: "./c.js" };
    await project.build({ target: "web", entry, plugins: [new CommonsChunkPlugin(...given)] });
    assert.deepEqual(holding(project, "SHARED"), ["common.js"]);
    assert.deepEqual(runAsPage(project, "common.js", "a.js", "b.js"), ["a SHARED1 LIBRARY", "b SHARED2"]);
    assert.deepEqual(runAsPage(project, "c.js"), ["c LIBRARY"]);
  }
});

test("CommonsChunkPlugin's vendor and manifest idiom", async () => {
  const project = createProject(PAGES);
  await project.build({
    target: "web",
    entry: { a: "./a.js", vendor: ["./library.js"] },
    plugins: [new CommonsChunkPlugin({ names: ["vendor", "manifest"], minChunks: Infinity })],
  });
  assert.deepEqual(holding(project, "LIBRARY"), ["vendor.js"]);
  assert.deepEqual(runAsPage(project, "manifest.js", "vendor.js", "a.js"), ["a SHARED1 LIBRARY"]);
});

test("UglifyJsPlugin minifies, and honours its options", async () => {
  const project = createProject({
    "index.js":
      'global.f = function (longName, keptName) { console.log("noise"); process.stdout.write(longName + keptName); }; f("a", "b")',
  });
  await project.build({ plugins: [new UglifyJsPlugin({ compress: { warnings: false } })] });
  assert.doesNotMatch(project.read("dist/main.js"), /longName/);
  assert.equal(project.run(), "noise\nab");
  const plugin = new UglifyJsPlugin({
    compress: { warnings: false, drop_console: true },
    mangle: { except: ["keptName"] },
  });
  await project.build({ devtool: "source-map", plugins: [plugin] });
  assert.deepEqual([holding(project, "longName"), holding(project, "keptName").length], [["main.js.map"], 2]);
  assert.equal(project.run(), "ab");
});

test("an old rule may extract stylesheets, and an old externals function takes three arguments", async () => {
  const project = createProject({
    "index.js": 'require("./a.less"); console.log(require("answer"))',
    "a.less": "a { width: (2px * 3) }",
    "old.config.js": `const ExtractTextPlugin = require("extract-text-webpack-plugin");
      module.exports = {
        mode: "none",
        entry: "./index.js",
        externals: (context, request, callback) => callback(null, request === "answer" ? "var 42" : undefined),
        module: { loaders: [{ test: /less$/, loader: ExtractTextPlugin.extract({ fallback: "style", use: "css!less" }) }] },
        plugins: [new ExtractTextPlugin("[name].css")],
      };`,
  });
  project.run(path.join(ROOT, "dist/entries/bin.js"), "--config", "old.config.js");
  assert.match(project.read("dist/main.css"), /width: 6px/);
  assert.equal(project.run(), "42");
});

test("retired plugins still do their jobs", async () => {
  const project = createProject({
    "index.js": 'require: "./labeled"; console.log(double(two), require.resolve("./labeled"))',
    "labeled.js": "exports: var two = 2;\nexports: function double(n) { return n * 2; }",
  });
  const plugins = [
    new webpack.dependencies.LabeledModulesPlugin(),
    new webpack.NamedModulesPlugin(),
    new webpack.optimize.OccurrenceOrderPlugin(),
    new webpack.optimize.DedupePlugin(),
    new webpack.NoErrorsPlugin(),
  ];
  const stats = await project.build({ mode: "none", plugins });
  assert.equal(project.run(), "4 ./labeled.js");
  assert.equal(messagesOf(stats).length, 1);
  const broken = createProject({ "index.js": 'require("./absent")' });
  await broken.tryBuild({ plugins });
  assert.deepEqual(broken.list(), []);
});
