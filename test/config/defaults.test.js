const assert = require("node:assert/strict");
const { test } = require("node:test");
const { optionsOf, refusalOf } = require("../support/options");
const { createProject } = require("../support/project");

test("each target chooses how chunks load and which package files are meant", () => {
  const expected = {
    web: ["array-push", "jsonp", "self", "auto", "browser"],
    webworker: ["array-push", "import-scripts", "self", "auto", "worker browser"],
    node: ["commonjs", "require", "global", "", "node"],
    "async-node18": ["commonjs", "async-node", "global", "", "node"],
    "electron-main": ["commonjs", "require", "global", "", "node electron"],
    "electron-renderer": ["array-push", "jsonp", "global", "auto", "node browser electron"],
    nwjs: ["commonjs", "async-node", "global", "", "node browser nwjs"],
    "browserslist:chrome 120": ["array-push", "jsonp", "globalThis", "auto", "browser"],
    "browserslist:node 16": ["commonjs", "require", "global", "", "node"],
  };
  for (const [target, row] of Object.entries(expected)) {
    const { output, resolve } = optionsOf({ target });
    const { chunkFormat, chunkLoading, globalObject, publicPath } = output;
    assert.deepEqual(
      [chunkFormat, chunkLoading, globalObject, publicPath, resolve.conditionNames.slice(2).join(" ")],
      row,
      target,
    );
  }
});

test("the syntax of the output is what every target has", () => {
  const has = (target, feature, environment) =>
    optionsOf({ target, output: { environment } }).output.environment[feature];
  assert.equal(has("web", "arrowFunction"), true);
  assert.equal(has(["web", "es5"], "arrowFunction"), false);
  assert.equal(has(["web", "es2019"], "optionalChaining"), false);
  assert.equal(has(["web", "es2020"], "optionalChaining"), true);
  assert.equal(has("node12.16", "dynamicImport"), false);
  assert.equal(has("node12.17", "dynamicImport"), true);
  assert.equal(has("browserslist:chrome 120, safari 12", "optionalChaining"), false);
  assert.equal(has("browserslist:chrome 120, safari 12", "arrowFunction"), true);
  assert.equal(has("node18", "const", { const: false }), false);
  assert.match(refusalOf({ target: ["web", "webworker"] }).message, /does not say how chunks/);
});

test("a project's browserslist is the default target", () => {
  const { dir: context } = createProject({ ".browserslistrc": "ie 11\n[modern]\nchrome 120" });
  assert.equal(optionsOf({ context }).output.environment.arrowFunction, false);
  assert.equal(optionsOf({ context, target: "browserslist:modern" }).output.environment.arrowFunction, true);
  assert.equal(optionsOf({ context: createProject().dir }).target, "web");
});

test("chunks and stylesheets are named after `filename`", () => {
  const names = (filename) => {
    const { chunkFilename, cssFilename } = optionsOf({ output: { filename } }).output;
    return [chunkFilename, cssFilename];
  };
  assert.deepEqual(names("js/bundle.js?v=1"), ["js/[id].bundle.js?v=1", "js/bundle.css?v=1"]);
  assert.deepEqual(names("[name].[contenthash:8].js"), ["[name].[contenthash:8].js", "[name].[contenthash:8].css"]);
  assert.deepEqual(
    names(() => "a.js"),
    ["[id].js", "[id].css"],
  );
});

test('"..." in a resolve list stands for the defaults, and a list without it replaces them', async () => {
  const project = createProject({
    "index.js": 'import a from "./a"; import b from "./b"; console.log(a, b)',
    "a.web.js": 'export default "web"',
    "a.js": 'export default "plain"',
    "b.json": "2",
  });
  await project.build({ resolve: { extensions: [".web.js", "..."] } });
  assert.equal(project.run(), "web 2");
  assert.ok((await project.tryBuild({ resolve: { extensions: [".js"] } })).hasErrors());
});

test("an entry function is asked for each build, and `__proto__` is an ordinary entry name", async () => {
  const project = createProject({ "a.js": 'console.log("a")', "b.js": 'console.log("b")' });
  await project.build({ entry: async () => ({ ["__proto__"]: ["./a.js", "./b.js"], other: { import: "./b.js" } }) });
  assert.deepEqual(project.list(), ["__proto__.js", "other.js"]);
  assert.equal(project.run("dist/__proto__.js"), "a\nb");
  await assert.rejects(project.tryBuild({ entry: () => 5 }), /`entry\(\)` must be/);
});
