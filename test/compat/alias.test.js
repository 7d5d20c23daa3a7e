const assert = require("node:assert/strict");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const webpack = require("vinyl-pack/webpack");
const { createProject } = require("../support/project");

const pathOf = (entry) => JSON.stringify(require.resolve(entry));
const INSTALLED = {
  "node_modules/webpack/index.js": 'module.exports = { version: "installed" };',
  "node_modules/webpack/lib/Rare.js": 'module.exports = "rare";',
};

test("importing vinyl-pack patches nothing", () => {
  const project = createProject({
    "check.js": `const before = require("module")._resolveFilename;
      require(${pathOf("vinyl-pack")}); require(${pathOf("vinyl-pack/webpack")});
      console.log(before === require("module")._resolveFilename);`,
  });
  assert.equal(project.run("check.js"), "true");
});

test("loaders and plugins get ours over an installed webpack, and other code does not", async () => {
  const project = createProject({
    ...INSTALLED,
    "index.js": "",
    "loader.js": 'const { version } = require("webpack"); module.exports = () => `console.log("${version}")`;',
    "plugins/plugin.js":
      'module.exports = (compiler) => require("assert").equal(require("webpack"), compiler.webpack);',
    "other/other.js": 'module.exports = () => require("webpack").version;',
  });
  await project.build({
    module: { rules: [{ loader: "./loader.js" }] },
    plugins: [require(project.path("plugins/plugin.js"))],
  });
  assert.equal(project.run(), webpack.version);
  assert.match(webpack.version, /^5\./);
  assert.equal(require(project.path("other/other.js"))(), "installed");
});

test("vinyl-pack/register answers require, with the subpaths that packages use", () => {
  const project = createProject({
    ...INSTALLED,
    "check.js": `require(${pathOf("vinyl-pack/register")});
      const assert = require("assert"), webpack = require("webpack");
      assert.equal(webpack, require(${pathOf("vinyl-pack/webpack")}));
      assert.equal(require("webpack/lib/NormalModule"), webpack.NormalModule);
      assert.equal(require("webpack/lib/optimize/CommonsChunkPlugin.js"), webpack.optimize.CommonsChunkPlugin);
      assert.equal(require("webpack/package.json").version, webpack.version);
      assert.equal(require("webpack/lib/util/identifier").parseResource("/a.js?b#c").query, "?b");
      assert.ok(require("webpack/lib/ModuleFilenameHelpers").matchObject({ test: /js$/, exclude: "b" }, "a.js"));
      assert.equal(typeof require("webpack/lib/rules/RuleSetCompiler"), "function");
      assert.ok(require("fs").existsSync(require.resolve("webpack/hot/dev-server")));
      assert.equal(require("webpack/lib/Rare"), "rare");
      assert.throws(() => require("webpack/lib/Nothing"), { code: "MODULE_NOT_FOUND", message: /vinyl-pack stands in/ });
      console.log("ok");`,
  });
  assert.equal(project.run("check.js"), "ok");
});

test("vinyl-pack/register answers import", () => {
  const project = createProject({
    "check.mjs": `import webpack, { DefinePlugin } from "webpack";
      import NormalModule from "webpack/lib/NormalModule.js";
      console.log(DefinePlugin === webpack.DefinePlugin, NormalModule === webpack.NormalModule);`,
  });
  const register = pathToFileURL(require.resolve("vinyl-pack/register")).href;
  assert.equal(project.run("--import", register, "check.mjs"), "true true");
});
