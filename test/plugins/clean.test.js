const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { createProject } = require("../support/project");

const STALE = { "index.js": "console.log(1)", "dist/old.js": "", "dist/gone/deep/a.txt": "", "dist/images/a.png": "" };

test("output.clean removes what the build did not make, and spares `keep` and .git", async () => {
  const project = createProject({ ...STALE, "dist/.git/HEAD": "", "elsewhere/a.txt": "" });
  fs.symlinkSync(project.path("elsewhere"), project.path("dist/link"), "junction");
  await project.build({ output: { filename: "main.js?v=1", clean: { keep: /^images\// } } });
  assert.deepEqual(fs.readdirSync(project.path("dist")).sort(), [".git", "images", "main.js"]);
  assert.deepEqual([project.list("elsewhere"), project.list("dist/images")], [["a.txt"], ["a.png"]]);
});

test("a dry run only tells", async () => {
  const project = createProject(STALE);
  const told = [];
  await project.build({
    output: { clean: { dry: true } },
    infrastructureLogging: { console: { info: (line) => told.push(line) } },
  });
  assert.equal(told.length, 3);
  assert.equal(project.list().length, 4);
});

test("a failed build deletes nothing, even when it emits", async () => {
  const project = createProject({ ...STALE, "index.js": 'require("./absent")' });
  await project.tryBuild({ output: { clean: true }, optimization: { emitOnErrors: true } });
  assert.ok(project.list().includes("old.js"));
});

test("it refuses a folder that holds a loader, or a source that the output would replace", async () => {
  const project = createProject({ "src/main.js": "", "tools/loader.js": "module.exports = (source) => source" });
  const config = (folder) => ({
    entry: "./src/main.js",
    output: { path: project.path(folder), clean: true },
    module: { rules: [{ use: project.path("tools/loader.js") }] },
  });
  for (const folder of ["src", "tools"]) await assert.rejects(project.build(config(folder)), /the build reads/);
  assert.deepEqual([project.read("src/main.js"), project.list("tools")], ["", ["loader.js"]]);
});

test("it refuses the project's folder, and a folder that the build reads from", async () => {
  const project = createProject({
    "app/index.js": 'require("../public/library")',
    "public/library.js": "",
    "public/a.txt": "",
  });
  fs.symlinkSync(project.path("app"), project.path("alias"), "junction");
  const before = project.list(".");
  const cleaning = (folder, clean = true) =>
    project.build({ context: project.path("app"), output: { path: project.path(folder), clean } });
  for (const folder of ["app", ".", "alias"]) await assert.rejects(cleaning(folder), /the project's folder/);
  await assert.rejects(cleaning("public"), /the build reads .*library\.js/);
  assert.deepEqual(project.list("."), before);
  await cleaning("public", { keep: "library" });
  assert.deepEqual(project.list("public"), ["library.js", "main.js"]);
});

test("the code of the build counts as read, and a bundle that the process has run does not", async () => {
  const project = createProject({ "index.js": "", "build/settings.js": "" });
  require(project.path("build/settings.js"));
  await assert.rejects(project.build({ output: { path: project.path("build"), clean: true } }), /reads .*settings\.js/);
  for (const filename of ["one.js", "two.js"]) {
    await project.build({ output: { filename, clean: true } });
    require(project.path("dist", filename));
  }
  assert.deepEqual([project.list("build"), project.list()], [["settings.js"], ["two.js"]]);
});

test("a plugin can spare files", async () => {
  const project = createProject(STALE);
  const plugin = ({ hooks, webpack }) =>
    hooks.compilation.tap("Test", (compilation) => {
      webpack.CleanPlugin.getCompilationHooks(compilation).keep.tap("Test", (name) => name === "old.js" || undefined);
    });
  await project.build({ output: { clean: true }, plugins: [plugin] });
  assert.deepEqual(project.list(), ["main.js", "old.js"]);
});
