const assert = require("node:assert/strict");
const { test } = require("node:test");
const { browserTest, serveFolder } = require("../support/browser");
const { MODES, createProject } = require("../support/project");

const GLOBALS = `globalThis.window = globalThis.self = globalThis; globalThis.Lib = { inner: "global" }; require("./dist/main.js");`;

for (const mode of MODES) {
  test(`every form and synchronous type of external works, in ${mode}`, async () => {
    const names = [
      "str",
      "re/x",
      "var",
      "window",
      "self",
      "global",
      "array",
      "formats",
      "callback",
      "promised",
      "old",
      "kept",
    ];
    const project = createProject({
      "index.js": `console.log([${names.map((name) => `require("${name}")`)}].join());`,
      "start.js": GLOBALS,
      "dist/node_modules/str.js": `module.exports = "outside";`,
      "dist/node_modules/re/x.js": `module.exports = "regexp";`,
      "node_modules/kept.js": `module.exports = "bundled";`,
    });
    const externals = [
      "str",
      /^re\//g,
      { var: "var Lib.inner", array: ["path", "sep"], formats: { commonjs: "str", root: "Nope" }, kept: false },
      Object.fromEntries(["window", "self", "global"].map((type) => [type, [`${type} Lib`, "inner"]])),
      ({ request }, done) => (request === "callback" ? done(null, "1 + 1", "var") : done()),
      async ({ request, contextInfo }) =>
        request === "promised" ? `var ${contextInfo.issuer.endsWith("index.js")}` : undefined,
      (_context, request, done) => done(null, request === "old" ? "var 3" : undefined),
      /^kept$/,
    ];
    await project.build({ mode, externals, externalsType: "commonjs" });
    assert.equal(project.run("start.js"), "outside,regexp,global,global,global,global,/,outside,2,true,3,bundled");
  });

  test(`asynchronous externals are awaited, in ${mode}`, async () => {
    const project = createProject({
      "index.js": `import value from "promised"; import name, { other } from "imported"; console.log(value, name, other);`,
      "dist/lib.mjs": `export default "default"; export const other = "named";`,
    });
    await project.build({ mode, externals: { promised: "promise Promise.resolve(7)", imported: "import ./lib.mjs" } });
    assert.equal(project.run(), "7 default named");
  });

  test(`module externals and built-ins are imported by an ES module bundle, in ${mode}`, async () => {
    const project = createProject({
      "index.js": `
        import name, { count, add } from "lib";
        import path, { sep } from "node:path";
        add();
        import("lazy").then((lazy) => console.log(name, count, path.sep, sep, require("os").EOL.length > 0, lazy.default));`,
      "dist/lib.mjs": `export default "default"; export let count = 0; export const add = () => count++;`,
    });
    await project.build({
      mode,
      externals: { lib: "./lib.mjs", lazy: "./lib.mjs" },
      output: { module: true },
      experiments: { outputModule: true },
    });
    assert.equal(project.run("dist/main.mjs"), "default 1 / / true default");
  });
}

test("an optional external that is absent throws like a missing module", async () => {
  const project = createProject({
    "index.js": `try { require("absent"); } catch (error) { console.log(error.code); }`,
  });
  await project.build({ externals: { absent: "var Absent" } });
  assert.equal(project.run(), "MODULE_NOT_FOUND");
});

test("externals differ by layer, and functions can resolve", async () => {
  const project = createProject({ "index.js": `console.log(require("which"), require("./a"));`, "a.js": "" });
  const resolving = async ({ context, request, getResolve }) =>
    request === "./a" ? `var ${JSON.stringify(await getResolve()(context, request))}` : undefined;
  await project.build({
    entry: { main: "./index.js", other: { import: "./index.js", layer: "other" } },
    externals: [{ which: "var 1", byLayer: { other: { which: "var 2" } } }, resolving],
  });
  assert.equal(project.run(), `1 ${project.path("a.js")}`);
  assert.equal(project.run("dist/other.js"), `2 ${project.path("a.js")}`);
});

test("the Electron presets leave Electron's modules out", async () => {
  const project = createProject({
    "index.js": `console.log(require("electron"));`,
    "dist/node_modules/electron.js": `module.exports = "electron";`,
  });
  await project.build({ target: "electron-main" });
  assert.equal(project.run(), "electron");
});

test("a bad external is an error at its request", async () => {
  const project = createProject({ "index.js": `require("formats");\nrequire("throws");\nrequire("script");` });
  const throwing = ({ request }, done) => done(request === "throws" ? new Error("no way") : null);
  const stats = await project.tryBuild({ externals: [{ formats: { amd: "x" }, script: "script x.js" }, throwing] });
  const found = stats.diagnostics.map(({ code, line }) => `${line} ${code}`);
  assert.deepEqual(found, ["1 external-type-missing", "2 external-function-failed", "3 bad-script-external"]);
});

test("a function that never calls back is an error, not a hang", () => {
  const project = createProject({
    "index.js": "",
    "build.js": `require(${JSON.stringify(require.resolve("vinyl-pack/webpack"))})(
      { mode: "none", entry: "./index.js", externals: (data, callback) => {} },
      (error, stats) => console.log(stats.toString("errors-only")),
    );`,
  });
  assert.match(project.run("build.js"), /never called back/);
});

test("a UMD library takes its externals in each format", async () => {
  const project = createProject({
    "index.js": `import one from "one"; import { two } from "two"; console.log(one, two);`,
    "dist/node_modules/lib.js": `module.exports = { inner: "required", two: 2 };`,
    "page.js": `Lib = { inner: "global", two: 3 }; require("vm").runInThisContext(require("fs").readFileSync("dist/main.js", "utf8"));`,
  });
  const externals = {
    one: { commonjs: ["lib", "inner"], commonjs2: ["lib", "inner"], amd: "lib", root: ["Lib", "inner"] },
    two: { commonjs: "lib", commonjs2: "lib", amd: "lib", root: "Lib" },
  };
  await project.build({ externals, output: { library: { name: "Mine", type: "umd" }, globalObject: "globalThis" } });
  assert.deepEqual([project.run(), project.run("page.js")], ["required 2", "global 3"]);
});

browserTest("a script external is loaded by a tag, and a failed one rejects", async (page, t) => {
  const project = createProject({
    "index.js": `window.result = Promise.all([import("lib").then((lib) => lib.default), import("gone").catch((error) => error.name)]);`,
    "dist/lib.js": `window.Lib = { name: "loaded" };`,
    "dist/index.html": `<script src="main.js"></script>`,
  });
  await project.build({
    target: "web",
    externalsType: "script",
    externals: { lib: ["lib.js", "Lib", "name"], gone: "Gone@gone.js" },
  });
  await page.goto(await serveFolder(t, project.path("dist")));
  assert.deepEqual(await page.evaluate("window.result"), ["loaded", "ScriptExternalLoadError"]);
});
