const assert = require("node:assert/strict");
const { execFile } = require("node:child_process");
const fs = require("node:fs");
const { test } = require("node:test");
const { promisify } = require("node:util");
const { ROOT, createProject } = require("../support/project");
const { COUNTING_LOADER, takeRuns } = require("../support/rebuilds");

// Each build is a process of its own, which never closes its compiler.
const BUILD = `
const { cache, loaderOptions = {}, closesOver, exported, showModules, ...more } = JSON.parse(process.argv[2]);
if (closesOver) loaderOptions.suffix = () => closesOver;
if (exported) loaderOptions.suffix = require("./node_modules/pkg/suffix");
const compiler = require(${JSON.stringify(`${ROOT}/dist/lib/compat/webpack.js`)})({
  mode: "development", devtool: false, target: "node", entry: "./index.js",
  cache: { type: "filesystem", cacheDirectory: __dirname + "/.cache", ...cache },
  module: { rules: [{ test: /\\.txt$/, loader: "./loader.js", options: loaderOptions }] },
  ...more,
});
compiler.run((error, stats) => {
  if (error) throw error;
  const uses = (name) => Object.keys(require.cache).some((file) => file.includes(name));
  const used = { parser: uses("acorn"), minifier: uses("oxc-minify"), linker: uses("shake.js") };
  const modules = showModules && stats.toJson({ all: false, modules: true }).modules.map(({ name }) => name).sort();
  console.log(JSON.stringify({ ...used, modules, problems: stats.diagnostics.map(({ code }) => code) }));
});`;

const sample = () =>
  createProject({
    "build.js": BUILD,
    "index.js": `console.log(require("./a.txt") + require("./b.txt") + require("pkg"));`,
    "loader.js": `require("./loader-part"); ${COUNTING_LOADER}`,
    "loader-part.js": "",
    "a.txt": "a",
    "b.txt": "@inner.txt",
    "inner.txt": "b",
    "node_modules/pkg/index.js": `module.exports = "c";`,
  });

async function build(project, settings = {}) {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ["build.js", JSON.stringify(settings)], {
    cwd: project.dir,
  });
  return { ...JSON.parse(stdout), stderr, runs: takeRuns(project) };
}

const cacheFiles = (project) => project.list(".cache").map((name) => project.path(".cache", name));
const BOTH = ["a.txt", "b.txt"];

test("a warm start parses nothing, and an edit redoes only its own work, also inside node_modules", async () => {
  const project = sample();
  assert.deepEqual((await build(project)).runs, BOTH);
  fs.rmSync(project.path("dist"), { recursive: true });
  const warm = await build(project, { showModules: true });
  assert.deepEqual([warm.runs, warm.parser], [[], false]);
  assert.deepEqual(warm.modules, ["./a.txt", "./b.txt", "./index.js", "./node_modules/pkg/index.js"]);
  assert.equal(project.run(), "abc");
  project.write({ "inner.txt": "B", "node_modules/pkg/index.js": `module.exports = "C";` });
  assert.deepEqual((await build(project)).runs, ["b.txt"]);
  assert.equal(project.run(), "aBC");
});

test("loader results and minified chunks still hit in a copy of the project", async () => {
  const project = sample();
  const settings = { mode: "production", cache: { compression: "gzip" } };
  assert.ok((await build(project, settings)).minifier);
  const copy = createProject();
  fs.cpSync(project.dir, copy.dir, { recursive: true });
  const moved = await build(copy, settings);
  assert.deepEqual([moved.runs, moved.minifier], [[], false]);
  assert.equal(copy.read("dist/main.js"), project.read("dist/main.js"));
  copy.write({ "inner.txt": "B" });
  await build(copy, settings);
  assert.equal(copy.run(), "aBc");
});

test("options, `version`, a loader's code and `buildDependencies` are all part of the key", async () => {
  const project = sample().write({ "settings.js": "" });
  const settings = { cache: { buildDependencies: { config: ["./settings.js"] } } };
  await build(project, settings);
  const changes = [
    () => (settings.loaderOptions = { suffix: "!" }),
    () => (settings.cache.version = "2"),
    () => project.write({ "loader-part.js": "// edited" }),
    () => project.write({ "settings.js": "// edited" }),
  ];
  for (const change of changes) {
    change();
    assert.deepEqual((await build(project, settings)).runs, BOTH, String(change));
  }
  assert.deepEqual((await build(project, { ...settings, output: { filename: "other.js" } })).runs, []);
  assert.equal(project.run("dist/other.js"), "a!b!c");
});

test("a closure in a loader's options is trusted only under a `version`, and a package's export always", async () => {
  const project = sample().write({ "node_modules/pkg/suffix.js": `module.exports = () => "+";` });
  await build(project, { closesOver: "!" });
  await build(project, { closesOver: "?" });
  assert.equal(project.run(), "a?b?c");
  for (const settings of [{ closesOver: "?", cache: { version: "1" } }, { exported: true }]) {
    await build(project, settings);
    assert.deepEqual((await build(project, settings)).runs, []);
  }
});

test("loaders run again for new browser lists, tool settings and package versions", async () => {
  const project = sample();
  await build(project);
  for (const change of [{ ".babelrc": {} }, { "package.json": { browserslist: "ie 11" } }, { "yarn.lock": "#" }]) {
    assert.deepEqual((await build(project.write(change))).runs, BOTH);
  }
  project.write({ "package.json": { browserslist: "ie 11", version: "2.0.0" } });
  assert.deepEqual((await build(project)).runs, []);
});

test("a loader that is edited while a process runs leaves no result of its old code in the cache", async () => {
  const project = sample();
  await build(project);
  const edited = `require("./loader-part"); ${COUNTING_LOADER.replace("(text +", "(text.toUpperCase() +")}`;
  const editAndBuild = `
    const fs = require("fs");
    fs.writeFileSync("loader.js", ${JSON.stringify(edited)});
    fs.writeFileSync("a.txt", "x");
    compiler.run(() => {});`;
  project.write({ "build.js": BUILD.replace("if (error) throw error;", () => editAndBuild) });
  await build(project);
  await build(project.write({ "build.js": BUILD }));
  assert.equal(project.run(), "XBc");
});

test("a start that finds all that it needs does not write the cache again", async () => {
  const project = sample();
  // Records keep the stored output from being used whole.
  const settings = { recordsPath: project.path("records.json") };
  await build(project, settings);
  const inodes = () => cacheFiles(project).map((file) => fs.statSync(file).ino);
  const before = inodes();
  await build(project, settings);
  assert.deepEqual(inodes(), before);
});

test("`cacheable(false)` is honoured", async () => {
  const project = sample();
  await build(project, { loaderOptions: { cacheable: false } });
  assert.deepEqual((await build(project, { loaderOptions: { cacheable: false } })).runs, BOTH);
});

test("a half-written, damaged or foreign cache is rebuilt with a notice", async () => {
  const project = sample();
  await build(project);
  const harms = [
    (bytes) => bytes.subarray(0, bytes.length / 2),
    (bytes) => Buffer.from(bytes.toString("latin1").replaceAll('"c"', '"x"'), "latin1"),
    (bytes) => Buffer.from(bytes.toString("latin1").replace("vinyl-pack ", "vinyl-pack 9"), "latin1"),
  ];
  for (const harm of harms) {
    for (const file of cacheFiles(project)) fs.writeFileSync(file, harm(fs.readFileSync(file)));
    const { problems, runs } = await build(project);
    assert.deepEqual([problems, runs], [["cache-discarded"], BOTH]);
  }
  assert.equal(project.run(), "abc");
  assert.deepEqual((await build(project)).problems, []);
});

test("two processes share a cache, and its unused files expire", async () => {
  const project = sample().write({ "other.js": "" });
  await Promise.all(
    [build(project), build(project), build(project, { entry: "./other.js" })].map((each) => each.catch(() => {})),
  );
  assert.deepEqual((await build(project)).runs, []);
  assert.equal(cacheFiles(project).length, 2);
  project.write({ ".cache/default-development/users-own.txt": "", "a.txt": "A" });
  for (const file of cacheFiles(project)) fs.utimesSync(file, 1000, 1000);
  await build(project);
  assert.deepEqual(
    cacheFiles(project)
      .map((file) => file.split(".").at(-1))
      .sort(),
    ["pack", "txt"],
  );
});

test("a cache that cannot be written costs a notice and no more, and `readonly` writes none", async () => {
  const project = sample().write({ blocked: "a file" });
  const { stderr } = await build(project, { cache: { cacheDirectory: project.path("blocked/cache") } });
  assert.match(stderr, /could not be saved/);
  assert.equal(project.run(), "abc");
  await build(project, { cache: { readonly: true } });
  assert.deepEqual(cacheFiles(project), []);
});

test("a start with nothing changed writes its files without linking", async () => {
  const project = sample();
  assert.equal((await build(project)).linker, true);
  assert.equal((await build(project)).linker, false);
  fs.rmSync(project.path("dist"), { recursive: true });
  assert.equal((await build(project)).linker, false);
  assert.equal(project.run(), "abc");
});
