const assert = require("node:assert/strict");
const { test } = require("node:test");
const vm = require("node:vm");
const { MODES, createProject } = require("../support/project");

const LIBRARY = {
  // These names must not get in the way of any wrapper.
  "index.js": `import { double } from "./double";
    var module = 1, exports = 2, define = 3, Lib = 4;
    export const four = double(module * exports) + define - Lib + 1;
    export let count = 0;
    export const bump = () => ++count;
    export default { nested: "inside" };`,
  "double.js": `exports.double = (n) => n * 2;`,
};

/** Runs scripts as a page would, and gives its global object. */
function runAsScripts(project, names = ["main.js"], globals = {}) {
  const context = vm.createContext(globals);
  vm.runInContext("var self = this, window = this;", context);
  for (const name of names) vm.runInContext(project.read(`dist/${name}`), context);
  return context;
}

const BOTH_SPELLINGS = [
  (type, name, picked) => ({ mode: "development", output: { library: { type, name, export: picked } } }),
  (type, name, picked) => ({
    mode: "production",
    output: { libraryTarget: type, library: name, libraryExport: picked },
  }),
];

for (const type of ["var", "assign", "assign-properties", "this", "window", "self", "global", "umd"]) {
  test(`${type}: a page finds the library in a global`, async () => {
    const project = createProject(LIBRARY);
    await project.build({ target: "web", ...BOTH_SPELLINGS[0](type, "Lib") });
    const page = runAsScripts(project);
    assert.equal(page.Lib.four, 4);
    assert.deepEqual(Object.keys(page).sort(), ["Lib", "self", "window"]);
    await project.build({ target: "web", ...BOTH_SPELLINGS[1](type, ["Lib", "my-[name]", "part"], "default") });
    const { Lib } = runAsScripts(project, undefined, { Lib: { kept: true } });
    assert.deepEqual([Lib.kept, Lib["my-main"].part.nested], [true, "inside"]);
  });
}

test("without a name, the exports are copied to the object", async () => {
  const project = createProject(LIBRARY);
  for (const type of ["this", "window", "umd"]) {
    await project.build({ target: "web", output: { library: { type } } });
    assert.equal(runAsScripts(project).four, 4);
  }
});

test("a library whose entry waits for other scripts is assigned when the last of them has run", async () => {
  const project = createProject(LIBRARY);
  const splitChunks = { cacheGroups: { double: { test: /double/, name: "double", chunks: "all", enforce: true } } };
  const build = (type, runtimeChunk) =>
    project.build({
      target: "web",
      output: { library: { name: "Lib", type } },
      optimization: { splitChunks, runtimeChunk },
    });
  await build("var", "single");
  assert.equal(runAsScripts(project, ["main.js", "runtime.js", "double.js"]).Lib.four, 4);
  await build("umd", "single");
  assert.equal(runAsScripts(project, ["runtime.js", "double.js", "main.js"]).Lib.four, 4);
  await build("umd", false);
  assert.equal(runAsScripts(project, ["double.js", "main.js"]).Lib.four, 4);
});

test("Node requires each CommonJS type, and imports names from commonjs-static", async () => {
  const project = createProject({
    ...LIBRARY,
    "use.js": `const lib = require("./dist/main.js"); console.log(JSON.stringify(lib), lib.__esModule);`,
    "use.mjs": `import { four } from "./dist/main.js"; console.log(four);`,
  });
  for (const spell of BOTH_SPELLINGS) {
    for (const type of ["commonjs", "commonjs2", "commonjs-module", "umd", "commonjs-static"]) {
      await project.build(spell(type));
      const [json, mark] = project.run("use.js").split(" ");
      assert.deepEqual([JSON.parse(json), mark], [{ four: 4, count: 0, default: { nested: "inside" } }, "true"], type);
    }
    assert.equal(project.run("use.mjs"), "4");
  }
  await project.build({ target: "web", ...BOTH_SPELLINGS[0]("umd", "Lib", ["default", "nested"]) });
  assert.equal(project.run("use.js"), '"inside" undefined');
  await project.build(BOTH_SPELLINGS[0]("commonjs", "Lib", "four"));
  assert.equal(project.run("use.js"), '{"Lib":4} undefined');
});

const WITH_EXTERNALS = {
  "index.js": `import dep from "dep"; import part from "part";
    export const now = dep.value + part;
    export const later = () => import("./lazy").then((lazy) => lazy.default);`,
  "lazy.js": `import other from "other"; export default other.value;`,
};
const EXTERNALS = { dep: "dep", part: ["dep", "part"], other: "other" };

test("RequireJS loads amd, amd-require and umd, and supplies externals to lazy chunks too", async () => {
  const project = createProject({
    ...WITH_EXTERNALS,
    "dist/dep.js": `define({ value: "a", part: "b" });`,
    "dist/other.js": `define({ value: "c" });`,
    "use.js": `const requirejs = require("requirejs").config({ baseUrl: __dirname + "/dist" });
      const load = (name) => require("vm").runInThisContext(require("fs").readFileSync("dist/" + name, "utf8"));
      globalThis.self = globalThis;
      globalThis.importScripts = load;
      requirejs(["main"], (lib) => lib.later().then((later) => console.log(lib.now, later)));`,
  });
  for (const [index, type] of ["amd", "umd"].entries()) {
    const { mode, output } = BOTH_SPELLINGS[index](type, "main");
    await project.build({
      mode,
      target: "webworker",
      externals: EXTERNALS,
      output: { ...output, publicPath: "", umdNamedDefine: true },
    });
    assert.equal(project.run("use.js"), "ab c");
  }
  project.write({
    "index.js": `console.log(require("dep").value);`,
    "use.js": `const requirejs = require("requirejs").config({ baseUrl: __dirname + "/dist" });
      new Function("require", require("fs").readFileSync("dist/main.js", "utf8"))(requirejs);`,
  });
  await project.build({ target: "web", externals: EXTERNALS, output: { library: { type: "amd-require" } } });
  assert.equal(project.run("use.js"), "a");
});

test("umd takes a name and an external for each format, and lets an optional one be missing", async () => {
  const project = createProject({
    "index.js": `try { require("absent"); } catch (error) { exports.code = error.code; } exports.dep = require("dep");`,
    "node_modules/dep-for-node/index.js": `module.exports = "node";`,
    "use.js": `console.log(JSON.stringify(require("./dist/main.js")));`,
  });
  const dep = { root: ["Deps", "one"], commonjs: "dep-for-node", commonjs2: "dep-for-node", amd: "dep" };
  const library = {
    type: "umd",
    name: { root: "Root", amd: "amd-name", commonjs: "cjs" },
    auxiliaryComment: "a note */ here",
  };
  await project.build({ target: "web", externals: { dep, absent: "absent" }, output: { library } });
  assert.equal(project.run("use.js"), '{"code":"MODULE_NOT_FOUND","dep":"node"}');
  assert.equal(runAsScripts(project, undefined, { Deps: { one: "page" } }).Root.dep, "page");
  assert.match(project.read("dist/main.js"), /a note/);
});

test("SystemJS loads system, with live externals and top-level await", async () => {
  const project = createProject({
    "index.js": `import { value, change } from "dep"; await 0; change(); export const seen = value;`,
    "dist/dep.js": `System.register([], (publish) => ({ execute() { publish({ value: 1, change() { publish("value", 2); } }); } }));`,
    "use.js": `require("systemjs").System.import(require("url").pathToFileURL("dist/main.js").href).then((lib) => console.log(lib.seen));`,
  });
  for (const spell of BOTH_SPELLINGS) {
    await project.build({ target: "web", externals: { dep: "./dep.js" }, ...spell("system") });
    assert.equal(project.run("use.js"), "2");
  }
});

test("jsonp calls the named function with the exports", async () => {
  const project = createProject(LIBRARY);
  for (const spell of BOTH_SPELLINGS) {
    await project.build({ target: "web", ...spell("jsonp", "receive") });
    const received = [];
    runAsScripts(project, undefined, { receive: (lib) => received.push(lib.four) });
    assert.deepEqual(received, [4]);
  }
});

const asModule = (config) => ({
  target: "node20",
  experiments: { outputModule: true },
  ...config,
  output: { module: true, library: { type: "module" }, ...config.output },
});

test("module: exports are live, also when a lazy chunk or a cycle imports the entry", async () => {
  const project = createProject({
    ...LIBRARY,
    "cycle.js": `export * from "./index"; export { sep as "path separator" } from "node:path"; export * from "node:os";
      import { back } from "./back"; export let turns = 0; export const turn = () => (turns++, back());
      export const later = () => import("./lazy").then((lazy) => lazy.default());
      const Object = "shadow", URL = "shadow", Promise = "shadow"; export const shadows = Object + URL + Promise;`,
    "back.js": `import { turns } from "./cycle"; export const back = () => turns;`,
    "lazy.js": `import { turns } from "./cycle"; export default () => turns;`,
    "use.mjs": `import * as lib from "./dist/main.mjs"; import * as cycle from "./dist/cycle.mjs";
      lib.bump();
      console.log(lib.four, lib.count, lib.default.nested, cycle.turn(), cycle.turns, await cycle.later(), cycle["path separator"].length, typeof cycle.EOL);`,
  });
  for (const config of [
    { mode: "development", devtool: "eval" },
    { mode: "production", output: { library: undefined, libraryTarget: "module" } },
  ]) {
    await project.build(asModule({ entry: { main: "./index.js", cycle: "./cycle.js" }, ...config }));
    assert.equal(project.run("use.mjs"), "4 1 inside 1 1 1 1 string");
  }
});

test("module: a consumer's bundler drops unused exports, and follows the lazy chunks", async () => {
  const project = createProject({
    "index.js": `export const used = () => import("./lazy"); export function unused() { return "never wanted"; }`,
    "lazy.js": `export default "lazy";`,
    "app.js": `import { used } from "./dist/main.mjs"; used().then((lazy) => console.log(lazy.default));`,
  });
  await project.build(asModule({ mode: "production" }));
  await project.build({ mode: "production", entry: "./app.js", output: { path: project.path("app") } });
  assert.doesNotMatch(project.read("app/main.js"), /never wanted/);
  assert.equal(project.run("app/main.js"), "lazy");
});

test("module: a CommonJS entry is the default export, and library.export picks one", async () => {
  const project = createProject({
    ...LIBRARY,
    "use.mjs": `console.log(JSON.stringify(await import("./dist/main.mjs")));`,
  });
  for (const mode of MODES) {
    await project.build(
      asModule({ mode, entry: "./plain.js", context: project.write({ "plain.js": "module.exports = [1];" }).dir }),
    );
    assert.equal(project.run("use.mjs"), '{"default":[1]}');
    await project.build(asModule({ mode, output: { library: { type: "module", export: "four" } } }));
    assert.equal(project.run("use.mjs"), '{"four":4}');
  }
});

test("a name or an external that does not fit the type is reported", async () => {
  const project = createProject({ "index.js": `export { default } from "dep";` });
  const messageOf = async (config) => (await project.tryBuild({ externals: "dep", ...config })).toString();
  assert.match(await messageOf({ output: { library: { type: "var", name: "my-lib" } } }), /valid variable name/);
  assert.match(await messageOf({ output: { library: { type: "amd", name: ["a", "b"] } } }), /must be a string/);
  assert.match(await messageOf({ externalsType: "amd" }), /Nothing supplies .*dep/);
  const pushed = asModule({ output: { chunkFormat: "array-push" }, optimization: { runtimeChunk: true } });
  assert.match(await messageOf(pushed), /cannot wait for other scripts/);
});

test('globalObject: "this" is the file\'s own this, in strict code and inside wrappers', async () => {
  const project = createProject({
    "index.js": `export const later = () => import(/* webpackChunkName: "lazy" */ "./lazy");`,
    "lazy.js": "export default 1;",
  });
  for (const [type, runtimeChunk] of [
    ["umd", false],
    ["var", "single"],
    ["global", false],
  ]) {
    const output = { globalObject: "this", publicPath: "", library: { name: "Lib", type } };
    await project.build({ target: ["web", "es5"], output, optimization: { runtimeChunk } });
    const { Lib } = runAsScripts(project, [...(runtimeChunk ? ["runtime.js"] : []), "main.js", "lazy.js"]);
    assert.equal((await Lib.later()).default, 1);
  }
});

test("without an IIFE, a library's ES modules are still strict", async () => {
  const project = createProject({ "index.js": "export const isStrict = (function () { return !this; })();" });
  await project.build({ target: "web", output: { iife: false, library: { name: "Lib", type: "var" } } });
  assert.equal(runAsScripts(project).Lib.isStrict, true);
});

test("in Node, a library can depend on another entry that is a library too", async () => {
  const project = createProject({
    ...LIBRARY,
    "more.js": `import { bump } from "./index"; bump();`,
    "use.js": `require("./dist/more.js"); console.log(require("./dist/main.js").count);`,
  });
  for (const type of ["commonjs2", "umd"]) {
    await project.build({
      entry: { main: "./index.js", more: { import: "./more.js", dependOn: "main" } },
      output: { library: { type } },
    });
    assert.equal(project.run("use.js"), "1");
  }
});

test("__proto__ is an ordinary entry name and an ordinary export", async () => {
  const project = createProject({
    "index.js": `const value = { a: 1 }; export { value as __proto__ }; export const later = () => import("./lazy");`,
    "lazy.js": "export default 2;",
    "use.js": `const lib = require("./dist/__proto__.js"); lib.later().then((lazy) => console.log(JSON.stringify(lib), lazy.default));`,
  });
  for (const mode of MODES) {
    await project.build({
      mode,
      entry: { ["__proto__"]: "./index.js" },
      output: { library: { type: "commonjs" } },
      optimization: { runtimeChunk: true },
    });
    assert.equal(project.run("use.js"), '{"__proto__":{"a":1}} 2');
  }
});

test("a library's name may hold the hash of the build, also when it is a minified variable", async () => {
  const project = createProject({ "index.js": "export const answer = 42;" });
  const output = { library: { name: "[name]_[fullhash]_[chunkhash:4]", type: "var" } };
  const { hash } = await project.build({ mode: "production", output });
  const globals = {};
  require("node:vm").runInNewContext(project.read("dist/main.js"), globals);
  assert.equal(globals[`main_${hash}_${hash.slice(0, 4)}`].answer, 42);
});
