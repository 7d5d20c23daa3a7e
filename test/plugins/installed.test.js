const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject } = require("../support/project");

/** Stands in for a plugin of an installed webpack: it keeps its arguments as that does, and cannot be applied. */
const standIn = (name, body) =>
  `module.exports = class ${name} { constructor(a, b) { ${body} } apply() { throw new Error("internals"); } }`;

const project = createProject({
  "node_modules/webpack/lib/DefinePlugin.js": standIn("DefinePlugin", "this.definitions = a"),
  "node_modules/webpack/lib/NormalModuleReplacementPlugin.js": standIn(
    "NormalModuleReplacementPlugin",
    "this.resourceRegExp = a; this.newResource = b",
  ),
  "node_modules/webpack/lib/optimize/LimitChunkCountPlugin.js": standIn("LimitChunkCountPlugin", "this.options = a"),
  "node_modules/webpack/lib/SecretPlugin.js": standIn("SecretPlugin", ""),
  "index.js": 'import("./old").then((found) => console.log(found.default, A))',
  "new.js": 'export default "new"',
});
const installed = (name) => require(project.path("node_modules/webpack/lib", name));

test("the built-in plugins of an installed webpack are turned into ours", async () => {
  class FlagsPlugin extends installed("DefinePlugin") {}
  const plugins = [
    new FlagsPlugin({ A: 1 }),
    new (installed("NormalModuleReplacementPlugin"))(/old$/, "./new"),
    new (installed("optimize/LimitChunkCountPlugin"))({ maxChunks: 1 }),
  ];
  await project.build({ plugins });
  assert.deepEqual([project.run(), project.list()], ["new 1", ["main.js"]]);
});

test("one that we lack is refused, and a user's plugin of the same name is left alone", async () => {
  await assert.rejects(
    project.build({ plugins: [new (installed("SecretPlugin"))()] }),
    /SecretPlugin is not supported/,
  );
  let applied = false;
  class DefinePlugin {
    apply() {
      applied = true;
    }
  }
  await project.tryBuild({ plugins: [new DefinePlugin()] });
  assert.ok(applied);
});

test("another plugin may apply one, also one that webpack loads only then", async () => {
  const own = createProject({
    "node_modules/webpack/lib/index.js": `module.exports = {
      get ProvidePlugin() { return require("./ProvidePlugin"); },
      DefinePlugin: require("./DefinePlugin"),
      NormalModule: require("./NormalModule"),
    };`,
    "node_modules/webpack/lib/DefinePlugin.js": standIn("DefinePlugin", "this.definitions = a"),
    "node_modules/webpack/lib/ProvidePlugin.js": standIn("ProvidePlugin", "this.definitions = a"),
    "node_modules/webpack/lib/NormalModule.js":
      "module.exports = class NormalModule { static getCompilationHooks() {} }",
    "index.js": "console.log(A, B, require('./loader!./b'))",
    "loader.js": "module.exports = function () { return `module.exports = ${this.mark}`; }",
    "b.js": "module.exports = 2",
  });
  const theirs = require(own.path("node_modules/webpack/lib"));
  const plugin = (compiler) => {
    new theirs.DefinePlugin({ A: 1 }).apply(compiler);
    new theirs.ProvidePlugin({ B: own.path("b.js") }).apply(compiler);
    compiler.hooks.compilation.tap("Test", (compilation) => {
      theirs.NormalModule.getCompilationHooks(compilation).loader.tap("Test", (context) => (context.mark = 3));
    });
  };
  await own.build({ plugins: [plugin] });
  assert.equal(own.run(), "1 2 3");
  assert.throws(() => new theirs.DefinePlugin({}).apply({}), /internals/, "other compilers still get webpack's");
});
