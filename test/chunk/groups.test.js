const assert = require("node:assert/strict");
const { test } = require("node:test");
const { assertBuildFails, buildChunks, marked, named, printer } = require("../support/chunks");
const { createProject } = require("../support/project");

const shared = { "shared.js": marked("shared"), "a.js": marked("a", ["./shared"]), "b.js": marked("b", ["./shared"]) };

test("a lazy chunk leaves out what its parent has, and goes if that is all", async () => {
  const project = await buildChunks({ ...shared, "index.js": printer(["./shared"], [named("a"), named("shared")]) });
  assert.deepEqual(project.layout, { a: "a", main: "shared" });
  assert.equal(project.run(), "<shared> <a><shared> <shared>");
});

test("a lazy chunk keeps what only some of its parents have", async () => {
  const files = {
    ...shared,
    "load.js": `export default "";\nsetTimeout(async () => console.log((await import(${named("a")})).default), 1);`,
    "one.js": 'import text from "./shared";\nimport "./load";\nconsole.log(text);',
    "two.js": 'import "./load";',
  };
  const project = await buildChunks(files, { entry: { one: "./one", two: "./two" } });
  assert.deepEqual(project.layout, { a: "a shared", one: "shared", two: "" });
  assert.equal(project.run("dist/two.js"), "<a><shared>");
});

test("split points with one name share a chunk, and equal chunks become one", async () => {
  const lazy = [named("both", "./a"), named("both", "./b"), '"./c"', '"./c"'];
  const project = await buildChunks({ ...shared, "c.js": marked("c"), "index.js": printer([], lazy) });
  assert.deepEqual(project.layout, { both: "a b shared", c_js: "c", main: "" });
  assert.equal(project.run(), "<a><shared> <b><shared> <c> <c>");
});

test("dependOn shares modules, and runtimeChunk a runtime", async () => {
  const files = { ...shared, "one.js": printer(["./a"], [named("b")]) };
  const entry = { one: { import: "./one", dependOn: "base" }, base: "./shared" };
  const project = await buildChunks(files, { entry, optimization: { runtimeChunk: "single" } });
  assert.deepEqual(project.layout, { b: "b", base: "shared", one: "a", runtime: "" });
  assert.equal(project.run("dist/one.js"), "<a><shared> <b><shared>");
});

for (const setting of [{ asyncChunks: false }, { chunkLoading: false }]) {
  test(`an entry with ${JSON.stringify(setting)} is one file, beside another that is not`, async () => {
    const files = { ...shared, "one.js": printer([], [named("a")]), "two.js": printer([], [named("b")]) };
    const project = await buildChunks(files, { entry: { one: { import: "./one", ...setting }, two: "./two" } });
    assert.deepEqual(project.layout, { b: "b shared", one: "a shared", two: "" });
    assert.equal(project.run("dist/one.js"), "<a><shared>");
  });
}

test("a worker has its own copy of what its page has, and one file however often it is made", async () => {
  const start = 'new Worker(new URL("./worker.js", import.meta.url))';
  const project = await buildChunks({
    ...shared,
    "worker.js": printer(["./a"]),
    "index.js": `import { Worker } from "node:worker_threads";\nimport text from "./shared";\n${start};\n${start};\nglobalThis.text = text;`,
  });
  assert.deepEqual(project.layout, { main: "shared", worker_js: "a shared" });
  assert.equal(project.run(), "<a><shared>\n<a><shared>");
});

test("a long chain of split points builds and runs", async () => {
  const link = (id) => [`${id}.js`, id < 300 ? `import("./${id + 1}");` : 'console.log("end");'];
  const project = createProject(Object.fromEntries(Array.from({ length: 301 }, (_, id) => link(id))));
  await project.build({ entry: "./0.js" });
  assert.equal(project.run(), "end");
});

test("entries that cannot work are errors with a remedy", async () => {
  const after = (dependOn, more) => ({ import: "./a", dependOn, ...more });
  const fails = (entry, message) => assertBuildFails(shared, { entry }, message);
  await fails({ one: after("vendors"), vendor: "./b" }, /Did you mean "vendor"/);
  await fails({ one: after("two"), two: after("one") }, /circle: one, two/);
  await fails({ one: after("two", { runtime: "boot" }), two: "./b" }, /both `dependOn` and `runtime`/);
  await fails({ one: { import: "./a", runtime: "two" }, two: "./b" }, /name of another entry/);
  await assertBuildFails(
    { ...shared, "index.js": printer([], [named("main", "./a")]) },
    {},
    /index\.js:2.*"main" is taken/s,
  );
});
