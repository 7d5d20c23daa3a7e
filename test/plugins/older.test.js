// Plugins written for webpack 1 to 4, and the built-in ones of that time.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const vm = require("node:vm");
const webpack = require("vinyl-pack/webpack");
const { messagesOf } = require("../support/options");
const { createProject } = require("../support/project");

test("ResolverPlugin finds the main file of a Bower package", async () => {
  const project = createProject({
    "index.js": 'console.log(require("tabs"))',
    "bower_components/tabs/package.json": {},
    "bower_components/tabs/bower.json": { main: ["tabs.css", "dist/tabs.js"] },
    "bower_components/tabs/dist/tabs.js": 'module.exports = "tabs"',
  });
  const { ResolverPlugin } = webpack;
  await project.build({
    resolve: { root: project.path("bower_components") },
    plugins: [new ResolverPlugin(new ResolverPlugin.DirectoryDescriptionFilePlugin("bower.json", ["main"]))],
  });
  assert.equal(project.run(), "tabs");
});

test("uglifyjs-webpack-plugin gives way to our minifier, with its options", async () => {
  class UglifyJsPlugin {
    options = { test: /\.js$/, parallel: true, uglifyOptions: { compress: { warnings: false, drop_console: true } } };
    apply() {
      throw new Error("internals");
    }
  }
  const project = createProject({ "index.js": 'console.log("dropped"); process.stdout.write("kept")' });
  await project.build({ plugins: [new UglifyJsPlugin()] });
  assert.equal(project.run(), "kept");
});

test("the notice names arguments that are not used, and a list in a query reaches its loader", async () => {
  const project = createProject({
    "index.js": "",
    "loader.js":
      "module.exports = function () { return `console.log(${JSON.stringify(JSON.stringify(this.getOptions()))})`; }",
  });
  const stats = await project.build({
    module: { loaders: [{ test: /index/, loader: "./loader?presets[]=a,presets[]=b&cache" }] },
    plugins: [new webpack.NamedChunksPlugin(() => "name")],
  });
  assert.match(messagesOf(stats).join(), /the arguments of NamedChunksPlugin -> not used/);
  assert.deepEqual(JSON.parse(project.run()), { presets: ["a", "b"], cache: true });
});

test("a plugin walks chunks and modules, and runs a template in a child, as it did in webpack 3", async () => {
  const project = createProject({ "index.js": "", "page.js": '/*! Licence */ module.exports = "<p>"' });
  const seen = [];
  function plugin() {
    this.plugin("make", (compilation, done) => {
      const child = compilation.createChildCompiler("page", { filename: "page.html" });
      child.apply(
        new (require("webpack/lib/LibraryTemplatePlugin"))("RESULT", "var"),
        new (require("webpack/lib/SingleEntryPlugin"))(undefined, "./page.js"),
      );
      child.runAsChild((error, [chunk], { assets }) => {
        const name = compilation.mainTemplate.applyPluginsWaterfall("asset-path", "page.html", { chunk });
        seen.push(vm.runInNewContext(assets[name].source()));
        delete compilation.assets[name];
        done(error);
      });
    });
    this.plugin("emit", ({ chunks }, done) => {
      chunks[0].forEachModule((module) => seen.push(...module.fileDependencies));
      done();
    });
  }
  await project.build({ mode: "production", plugins: [plugin] });
  assert.deepEqual([seen, project.list()], [["<p>", project.path("index.js")], ["main.js"]]);
});

test("resolve taps hand their data on, and find the resource on it", async () => {
  const project = createProject({ "index.js": 'require("./a")', "b.js": "", "c.js": 'console.log("c")' });
  const plugin = (compiler) =>
    compiler.hooks.normalModuleFactory.tap("Test", (factory) => {
      factory.hooks.beforeResolve.tap("First", (data) => data);
      factory.hooks.beforeResolve.tap("Second", (data) => ({ ...data, request: data.request.replace("./a", "./b") }));
      factory.plugin("after-resolve", (data, done) => {
        data.resource = data.resource.replace(/b\.js$/, "c.js");
        done(null, data);
      });
    });
  await project.build({ plugins: [plugin] });
  assert.equal(project.run(), "c");
});
