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
