// What gulp.watch does: a new compiler for each run of a task.
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { test } = require("node:test");
const { ROOT, createProject } = require("../support/project");
const { COUNTING_LOADER, close, run, sleep, takeRuns, webpack } = require("../support/rebuilds");

const sample = () =>
  createProject({
    "index.js": `console.log(require("./a.txt") + require("./b.txt"), FLAG);`,
    "loader.js": COUNTING_LOADER,
    "a.txt": "a",
    "b.txt": "b",
  });

const configOf = (options, more) => ({
  module: { rules: [{ test: /\.txt$/, loader: "./loader.js", options }] },
  plugins: [new webpack.DefinePlugin({ FLAG: 1 })],
  ...more,
});

test("a new compiler with an equal configuration runs loaders only for what changed", async () => {
  const project = sample();
  await project.build(configOf({}));
  assert.deepEqual(takeRuns(project), ["a.txt", "b.txt"]);
  project.write({ "b.txt": "c" });
  await project.build(configOf({}));
  assert.deepEqual(takeRuns(project), ["b.txt"]);
  assert.equal(project.run(), "ac 1");
});

test("fresh closures outside a loader's options leave its results in use", async () => {
  const project = sample();
  for (const flag of [1, 2]) {
    const plugins = [new webpack.DefinePlugin({ FLAG: flag })];
    await project.build(configOf({}, { plugins, externals: [(_, done) => done()] }));
    assert.equal(project.run(), `ab ${flag}`);
  }
  assert.deepEqual(takeRuns(project), ["a.txt", "b.txt"]);
});

test("a closure in a loader's options is never taken for another with the same text", async () => {
  const project = sample();
  for (const mark of ["!", "?"]) {
    await project.build(configOf({ suffix: () => mark }));
    assert.equal(project.run(), `a${mark}b${mark} 1`);
  }
});

test("an environment variable that is set between runs reaches the loaders", async () => {
  const project = sample().write({ "loader.js": "module.exports = () => `module.exports = ${process.env.THEME}`;" });
  for (const theme of [1, 2]) {
    process.env.THEME = theme;
    await project.build(configOf({}));
    assert.equal(project.run(), `${2 * theme} 1`);
  }
});

test("options that the user changes between runs count", async () => {
  const project = sample();
  const options = { suffix: "!" };
  await project.build(configOf(options));
  options.suffix = "?";
  await project.build(configOf(options));
  assert.equal(project.run(), "a?b? 1");
});

test("uncacheable loaders, and all loaders with `cache: false`, run in every build", async () => {
  for (const config of [configOf({ cacheable: false }), configOf({}, { cache: false })]) {
    const project = sample();
    const compiler = webpack(project.config(config));
    await run(compiler);
    await run(compiler);
    await close(compiler);
    await project.build(config);
    assert.equal(takeRuns(project).length, 6);
  }
});

test("piped contents are never served stale, also to tasks that run side by side", async () => {
  const project = createProject({ "index.js": `console.log(require("./a"));`, "a.js": `module.exports = "disk";` });
  const bundleWith = async (text) => {
    const compiler = webpack(project.config());
    const piped = text ? [{ path: project.path("a.js"), contents: Buffer.from(`module.exports = "${text}";`) }] : [];
    const [file] = (await compiler.build({ piped })).files();
    await close(compiler);
    return /exports = "(\w+)"/.exec(file.contents)[1];
  };
  const texts = [undefined, "one", "two", "two", undefined, "one"];
  const expected = texts.map((text) => text ?? "disk");
  const inTurn = [];
  for (const text of texts) inTurn.push(await bundleWith(text));
  assert.deepEqual(inTurn, expected);
  assert.deepEqual(await Promise.all(texts.map(bundleWith)), expected);
});

test("an edit that keeps a file's size and time is seen", async () => {
  const project = createProject({ "index.js": "console.log(1);" });
  const compiler = webpack(project.config());
  for (const digit of [1, 2, 3]) {
    project.write({ "index.js": `console.log(${digit});` });
    fs.utimesSync(project.path("index.js"), 1000, 1000);
    await run(compiler);
    await run(compiler);
    assert.match(project.read("dist/main.js"), new RegExp(`log\\(${digit}\\)`));
  }
});

test("a package that a link replaces finds its dependencies in the new place", async () => {
  const linked = `module.exports = require("dep");`;
  const project = createProject({
    "index.js": `console.log(require("pkg"));`,
    "node_modules/pkg/index.js": linked,
    "node_modules/dep/index.js": `module.exports = "installed";`,
    "checkout/index.js": linked,
    "checkout/node_modules/dep/index.js": `module.exports = "linked";`,
  });
  await project.build();
  fs.rmSync(project.path("node_modules/pkg"), { recursive: true });
  fs.symlinkSync(project.path("checkout"), project.path("node_modules/pkg"), "junction");
  await project.build();
  assert.equal(project.run(), "linked");
});

test("a dependency that is dropped, edited and taken up again is not judged by its old contents", async () => {
  const project = sample().write({ "a.txt": "@inner.txt", "inner.txt": "1" });
  const compiler = webpack(project.config(configOf({})));
  const request = (changed) => ({ entries: [{ name: "main", import: ["./index.js"] }], changed: new Set(changed) });
  await compiler.engine.build(request([]));
  // A watcher would report only the first file of each step.
  for (const step of [{ "a.txt": "a" }, { "a.txt": "@inner.txt", "inner.txt": "2" }, { "inner.txt": "1" }]) {
    project.write(step);
    await compiler.engine.build(request([project.path(Object.keys(step)[0])]));
  }
  await run(compiler);
  assert.equal(project.run(), "1b 1");
});

test("a file that a build finds before the watcher reports it still reaches all who wait for it", async () => {
  const project = createProject({
    "index.js": `require("./other/user"); console.log(require("./late"));`,
    "late/index.js": `module.exports = "fallback";`,
    "other/user.js": "",
  });
  const compiler = webpack(project.config());
  const entries = [{ name: "main", import: ["./index.js"] }];
  const build = (...names) =>
    compiler.engine.build({ entries, changed: new Set(names.map((name) => project.path(name))) });
  await build();
  project.write({ "late.js": `module.exports = "late";` });
  await sleep(20);
  project.write({ "other/user.js": `require("../late");` });
  await build("other/user.js");
  const { graph } = await build("late.js");
  assert.deepEqual(
    graph.modules.map(({ recipe }) => recipe.name),
    ["./index.js", "./other/user.js", "./late.js"],
  );
});

test("memory stays level over 500 runs", () => {
  const project = createProject({
    "index.js": `import("./lazy"); require("./part");`,
    "lazy.js": "export default 1;",
    "runs.js": `
      const fs = require("fs");
      const webpack = require(${JSON.stringify(`${ROOT}/dist/lib/compat/webpack.js`)});
      const heap = () => (gc(), process.memoryUsage().heapUsed);
      (async () => {
        let early;
        for (let turn = 0; turn < 500; turn++) {
          fs.rmSync("extra" + (turn - 1) + ".js", { force: true });
          fs.writeFileSync("extra" + turn + ".js", "/*" + "x".repeat(40000) + "*/");
          fs.writeFileSync("part.js", "require('./extra" + turn + "');");
          // Runs with a fresh closure take single results over, the others the whole graph.
          const externals = turn % 50 < 10 ? [(_, done) => done()] : [];
          const compiler = webpack({ mode: "development", devtool: false, entry: "./index.js", externals });
          if ((await compiler.build()).stats.hasErrors()) throw new Error("failed in turn " + turn);
          await new Promise((resolve) => compiler.close(resolve));
          if (turn === 149) early = heap();
        }
        console.log(heap() - early);
      })();`,
  });
  const result = spawnSync(process.execPath, ["--expose-gc", "runs.js"], { cwd: project.dir, encoding: "utf8" });
  assert.equal(result.status, 0, result.stderr);
  // Keeping each run's sources would take 14 MB.
  assert.ok(Number(result.stdout) < 4e6, `grew by ${result.stdout}`);
});
