const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { compilerFor, run } = require("../support/compiler");
const { ROOT, createProject } = require("../support/project");

const hello = () => createProject({ "index.js": 'console.log("hello")' });
const call = (config) => new Promise((resolve) => webpack(config, (error, stats) => resolve({ error, stats })));
const API = JSON.stringify(require.resolve("vinyl-pack/webpack"));

test("webpack(config, callback) builds, writes and closes", async () => {
  const project = hello();
  let closed = false;
  const plugin = (compiler) => compiler.hooks.shutdown.tap("Test", () => (closed = true));
  const { error, stats } = await call(project.config({ plugins: [plugin] }));
  assert.equal(error, null);
  assert.equal(stats.hasErrors(), false);
  assert.equal(project.run(), "hello");
  assert.ok(closed);
});

test("a bad configuration throws, or goes to the callback", async () => {
  assert.throws(() => webpack({ ouput: {} }), /output/);
  assert.match((await call({ ouput: {} })).error.message, /output/);
});

test("import gives the same function, and every member by name", async () => {
  const { default: imported, ...named } = await import("vinyl-pack/webpack");
  assert.equal(imported, webpack);
  assert.deepEqual(Object.keys(named).sort(), Object.keys(webpack).sort());
  assert.equal(named.DefinePlugin, webpack.DefinePlugin);
});

test("a build without plugins or loaders loads none of the plugin API", () => {
  const project = hello();
  project.write({
    "build.js": `require(${API})(${JSON.stringify(project.config())}, (error, stats) => {
      stats.toString();
      const api = /tapable|webpack-sources|schema-utils|compat.(views|assets|alias|errors|services.(?!params))/;
      console.log(error, Object.keys(require.cache).filter((file) => api.test(file.slice(${ROOT.length}))));
    });`,
  });
  assert.equal(project.run("build.js"), "null []");
});

test("a compiler runs again on the edited sources, and refuses to run twice at once", async (t) => {
  const project = hello();
  const compiler = compilerFor(t, project);
  const first = run(compiler);
  await assert.rejects(run(compiler), /already running/);
  await first;
  project.write({ "index.js": 'console.log("edited")' });
  await run(compiler);
  assert.equal(project.run(), "edited");
});

test("a failed build keeps the last output, unless emitOnErrors is on", async () => {
  const project = hello();
  await project.build();
  project.write({ "index.js": 'console.log("new"); if (process.env.NEVER) require("./missing");' });
  assert.ok((await project.tryBuild({ optimization: { emitOnErrors: false } })).hasErrors());
  assert.equal(project.run(), "hello");
  await project.tryBuild({ optimization: { emitOnErrors: true } });
  assert.equal(project.run(), "new");
});

test("bail turns a build error into the callback's error", async () => {
  const project = createProject({ "index.js": 'require("./missing")' });
  await assert.rejects(project.tryBuild({ bail: true }), /missing/);
  assert.deepEqual(project.list(), []);
});

test("unchanged files are not written again, and a deleted one comes back", async (t) => {
  const project = createProject({ "index.js": 'import("./lazy")', "lazy.js": 'console.log("lazy")' });
  await project.build();
  const { ino } = fs.statSync(project.path("dist/main.js"));
  const compiler = compilerFor(t, project);
  assert.deepEqual([...(await run(compiler)).compilation.emittedAssets], []);
  assert.equal(fs.statSync(project.path("dist/main.js")).ino, ino);
  fs.rmSync(project.path("dist/main.js"));
  assert.deepEqual([...(await run(compiler)).compilation.emittedAssets], ["main.js"]);
  assert.equal(project.run(), "lazy");
});

test("a full disk leaves the whole of the last output and no temporary file", async (t) => {
  const project = createProject({ "a.js": 'console.log("a1")', "b.js": 'console.log("b1")' });
  const config = { entry: { a: "./a.js", b: "./b.js" } };
  await project.build(config);
  project.write({ "a.js": 'console.log("a2")', "b.js": 'console.log("b2")' });
  const { writeFileSync } = fs;
  let writes = 0;
  t.mock.method(fs, "writeFileSync", (file, contents) => {
    writeFileSync(file, ++writes === 2 ? contents.subarray(0, 3) : contents);
    if (writes === 2) throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });
  });
  await assert.rejects(project.tryBuild(config), /Cannot write .*\.js: ENOSPC[^]*Free some disk space/);
  assert.deepEqual(project.list(), ["a.js", "b.js"]);
  assert.deepEqual([project.run("dist/a.js"), project.run("dist/b.js")], ["a1", "b1"]);
});

test("a kill in mid-write leaves the last output whole", async () => {
  const project = hello();
  await project.build();
  project.write({
    "index.js": 'console.log("edited")',
    "build.js": `const fs = require("fs"), write = fs.writeFileSync;
      fs.writeFileSync = (file, contents) => { write(file, contents.subarray(0, 5)); process.reallyExit(0); };
      require(${API})(${JSON.stringify(project.config())}, () => console.log("not killed"));`,
  });
  assert.equal(project.run("build.js"), "");
  assert.equal(project.run(), "hello");
});

test("a rewritten file keeps its mode, and a link stays a link", { skip: process.platform === "win32" }, async () => {
  const project = hello().write({ "real.js": "old", "dist/.keep": "" });
  fs.chmodSync(project.path("real.js"), 0o755);
  fs.symlinkSync(project.path("real.js"), project.path("dist/main.js"));
  await project.build();
  assert.equal(project.run("real.js"), "hello");
  assert.equal(fs.statSync(project.path("real.js")).mode & 0o777, 0o755);
  assert.ok(fs.lstatSync(project.path("dist/main.js")).isSymbolicLink());
});

test("a file that cannot be replaced by renaming is written in place", async (t) => {
  const project = hello();
  t.mock.method(fs, "renameSync", () => assert.fail(Object.assign(new Error("busy"), { code: "EBUSY" })));
  await project.build();
  assert.deepEqual([project.list(), project.run()], [["main.js"], "hello"]);
});

test("a folder in the way of a file is a clear error", async () => {
  await assert.rejects(
    hello().write({ "dist/main.js/x": "" }).tryBuild(),
    /Cannot write .*main\.js[^]*A folder has that name/,
  );
});

test("output.path may hold the build's hash", async () => {
  const project = hello();
  const { hash } = await project.build({ output: { path: project.path("dist/[fullhash]") } });
  assert.equal(project.run(`dist/${hash}/main.js`), "hello");
});

test("the input and output file systems can be replaced", async (t) => {
  const { Volume, createFsFromVolume } = require("memfs");
  const project = createProject();
  const memory = createFsFromVolume(
    Volume.fromJSON({ "index.js": 'console.log(require("./b"))', "b.js": "exports.b = 1" }, project.dir),
  );
  const compiler = compilerFor(t, project);
  compiler.inputFileSystem = compiler.outputFileSystem = memory;
  assert.equal((await run(compiler)).toString("errors-only"), "");
  assert.deepEqual(project.list(), []);
  assert.equal(
    project.write({ "out.js": memory.readFileSync(project.path("dist/main.js")) }).run("out.js"),
    "{ b: 1 }",
  );
});

test("a host gets Vinyl files, then only the changed ones, and nothing is written", async (t) => {
  const project = createProject({ "a.js": "console.log(1)", "b.js": "console.log(2)" });
  const compiler = compilerFor(t, project, { entry: { a: "./a.js", b: "./b.js" } });
  const names = (files) => files.map((file) => file.relative).sort();
  assert.deepEqual(names((await compiler.build()).changedFiles()), ["a.js", "b.js"]);
  const result = await compiler.build({
    piped: [{ path: project.path("b.js"), contents: Buffer.from("console.log(3)") }],
  });
  assert.deepEqual(names(result.changedFiles()), ["b.js"]);
  assert.deepEqual(names(result.files()), ["a.js", "b.js"]);
  assert.deepEqual(project.list(), []);
});

test("a host delivers its files before the plugins that look for them", async (t) => {
  const seen = [];
  const compiler = compilerFor(t, hello(), {
    plugins: [({ hooks }) => hooks.done.tap("Test", () => seen.push("done"))],
  });
  const result = await compiler.build({ deliver: (files) => void seen.push(...files.map((file) => file.relative)) });
  assert.deepEqual([seen, result.changedFiles()], [["main.js", "done"], []]);
});

test("a configuration is built after its dependencies, and can read their output", async (t) => {
  const project = createProject({
    "lib.js": "module.exports = 42",
    "index.js": 'console.log(require("./dist/lib.js"))',
  });
  const compiler = compilerFor(t, project, [
    { name: "app", dependencies: ["lib"] },
    { name: "lib", entry: { lib: "./lib.js" }, output: { library: { type: "commonjs2" } } },
  ]);
  const finished = [];
  compiler.hooks.done.tap("Test", ({ stats }) => finished.push(stats.length));
  const stats = await run(compiler);
  assert.deepEqual(
    stats.toJson().children.map(({ name }) => name),
    ["app", "lib"],
  );
  assert.match(stats.toString(), /app: vinyl-pack [^]*lib: vinyl-pack /);
  assert.equal(project.run(), "42");
  await run(compiler);
  assert.deepEqual(finished, [2, 2]);
});

test("an unknown or circular dependency is a clear error", async (t) => {
  const build = (configs) => run(compilerFor(t, hello(), configs));
  await assert.rejects(build([{ name: "vendor" }, { name: "app", dependencies: ["vendr"] }]), /Did you mean "vendor"/);
  const cycle = [
    { name: "a", dependencies: ["b"] },
    { name: "b", dependencies: ["a"] },
  ];
  await assert.rejects(build(cycle), /wait for each other: "a", "b"/);
});
