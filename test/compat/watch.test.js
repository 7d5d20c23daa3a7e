const assert = require("node:assert/strict");
const { test } = require("node:test");
const { sources } = require("vinyl-pack/webpack");
const { compilerFor, eventually, onAssets, run, watch } = require("../support/compiler");
const { createProject } = require("../support/project");

const says = (word) => ({ "index.js": `console.log("${word}")` });

test("watch rebuilds through errors, tells plugins what changed, and closes", async (t) => {
  const project = createProject(says("one"));
  const compiler = compilerFor(t, project);
  const seen = [];
  for (const name of ["invalid", "watchClose"]) compiler.hooks[name].tap("Test", () => seen.push(name));
  compiler.hooks.watchRun.tap("Test", ({ modifiedFiles }) => seen.push(modifiedFiles?.has(project.path("index.js"))));
  const { watching, until } = watch(compiler);
  await until();
  await assert.rejects(run(compiler), /already running/);
  project.write({ "index.js": "let let" });
  await until((stats) => stats.hasErrors());
  assert.deepEqual(seen.slice(0, 3), [undefined, "invalid", true]);
  project.write(says("two"));
  await until(() => project.read("dist/main.js").includes("two"));
  await new Promise((resolve) => watching.close(resolve));
  assert.equal(seen.at(-1), "watchClose");
  await run(compiler);
  assert.equal(project.run(), "two");
});

test("a plugin's own dependencies are watched, and a crash does not end the watching", async (t) => {
  const project = createProject({ ...says("one"), "data.txt": "first" });
  const plugin = onAssets(0, (compilation) => {
    compilation.fileDependencies.add(project.path("data.txt"));
    assert.notEqual(project.read("data.txt"), "crash");
    compilation.emitAsset("data.txt", new sources.RawSource(project.read("data.txt")));
  });
  const { until } = watch(compilerFor(t, project, { plugins: [plugin] }));
  await until();
  project.write({ "data.txt": "crash" });
  await until((outcome) => outcome instanceof Error);
  project.write({ "data.txt": "mended" });
  await until(() => project.read("dist/data.txt") === "mended");
});

test("an edit made during a build gets a build of its own", async (t) => {
  const project = createProject(says("one"));
  let edits = 0;
  const { until } = watch(
    compilerFor(t, project, { plugins: [onAssets(0, () => edits++ || project.write(says("two")))] }),
  );
  await until(() => project.read("dist/main.js").includes("two"));
});

test("invalidate sees even an ignored file, and suspend holds builds back", async (t) => {
  const project = createProject(says("one"));
  const { watching, until, builds } = watch(compilerFor(t, project), { ignored: /index/ });
  await until();
  project.write(says("two"));
  watching.suspend();
  const rebuilt = new Promise((resolve) => watching.invalidate(resolve));
  await new Promise((resolve) => setTimeout(resolve, 100));
  assert.equal(builds.length, 1);
  watching.resume();
  await rebuilt;
  assert.equal(project.run(), "two");
});

test("a rebuilt configuration rebuilds those that depend on it, and no others", async (t) => {
  const project = createProject({ "a.js": "", "b.js": "", "c.js": "" });
  const config = (name, dependencies) => ({ name, dependencies, entry: { [name]: `./${name}.js` } });
  const compiler = compilerFor(t, project, [config("b", ["a"]), config("a"), config("c")]);
  const built = [];
  for (const { hooks, name } of compiler.compilers) hooks.done.tap("Test", () => built.push(name));
  const { until } = watch(compiler);
  await until();
  assert.equal(built.splice(0).length, 3);
  project.write({ "a.js": 'console.log("new")' });
  const { stats } = await until(() => project.read("dist/a.js").includes("new"));
  await eventually(() => assert.deepEqual(built.slice(-2), ["a", "b"]));
  assert.deepEqual([stats.length, built.includes("c")], [3, false]);
});
