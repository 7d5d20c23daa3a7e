const assert = require("node:assert/strict");
const { test } = require("node:test");
const { assertBuildFails, buildChunks, marked, named, printer } = require("../support/chunks");

const files = {
  "node_modules/big/index.js": marked("big", [], 30_000),
  "small.js": marked("small"),
  "pair.js": marked("pair", [], 2000),
  "a.js": marked("a", ["big", "./small", "./pair"]),
  "b.js": marked("b", ["big", "./small", "./pair"]),
  "c.js": marked("c", ["./small"]),
  "index.js": printer([], [named("a"), named("b"), named("c")]),
};
const PRINTED = "<a><big><small><pair> <b><big><small><pair> <c><small>";

/** The contents of the chunks besides the entry's, whatever they are called. */
async function split(splitChunks) {
  const project = await buildChunks(files, { optimization: { splitChunks } });
  assert.equal(project.run(), PRINTED);
  const { main: _, ...layout } = project.layout;
  return { layout, contents: Object.values(layout).sort() };
}

const only = (group) => ({ minSize: 0, cacheGroups: { default: false, defaultVendors: false, group } });

test("by default a large package gets a chunk, and small shared modules are copied", async () => {
  const { layout } = await split(undefined);
  assert.deepEqual(layout, {
    a: "a pair small",
    b: "b pair small",
    c: "c small",
    "vendors-node_modules_big_index_js": "big",
  });
});

test("with no least size, no module is in two chunks", async () => {
  assert.deepEqual((await split({ minSize: 0 })).contents, ["a", "b", "big", "c", "pair", "small"]);
});

test("a module too small for a chunk of its own joins one that some of its chunks share", async () => {
  assert.deepEqual((await split({ minSize: 1000 })).contents, ["a", "b", "big", "c small", "pair small"]);
});

test("minChunks, minSizeReduction and the request limits hold modules back", async () => {
  assert.deepEqual((await split(only({ minChunks: 3 }))).contents, ["a big pair", "b big pair", "c", "small"]);
  const unsplit = ["a big pair small", "b big pair small", "c small"];
  assert.deepEqual((await split(only({ minChunks: 2, minSizeReduction: 100_000 }))).contents, unsplit);
  assert.deepEqual((await split({ minSize: 0, maxAsyncRequests: 1, enforceSizeThreshold: 50_000 })).contents, unsplit);
  const enforced = await split({ minSize: 0, maxAsyncRequests: 1, enforceSizeThreshold: 20_000 });
  assert.deepEqual(enforced.contents, ["a pair small", "b pair small", "big", "c small"]);
});

test("the higher priority takes a module that two groups want, and enforce ignores minSize", async () => {
  const low = { test: /small|pair/, name: "low", enforce: true };
  const high = { test: /pair/, name: "high", enforce: true, priority: 1, filename: "first-[name].js" };
  const { layout } = await split({ cacheGroups: { low, high } });
  assert.equal(layout.low, "small");
  assert.equal(layout["first-high"], "pair");
});

test("reuseExistingChunk keeps a chunk that is just the shared modules", async () => {
  const sources = { ...files, "index.js": printer([], [named("c"), named("small")]) };
  const layoutWith = async (reuseExistingChunk) => {
    const splitChunks = only({ minChunks: 2, reuseExistingChunk });
    return (await buildChunks(sources, { optimization: { splitChunks } })).layout;
  };
  assert.deepEqual(await layoutWith(true), { c: "c", main: "", small: "small" });
  assert.deepEqual(await layoutWith(false), { c: "c", main: "", "group-small_js": "small" });
});

test("functions see modules and chunks as webpack shows them", async () => {
  const { layout } = await split(
    only({
      chunks: (chunk) => chunk.name !== "c" && !chunk.canBeInitial(),
      test: (module, { chunkGraph, moduleGraph }) =>
        module.size() < 5000 &&
        chunkGraph.getNumberOfModuleChunks(module) > 1 &&
        moduleGraph.getIssuer(module) !== null,
      name: (module, chunks, key) =>
        `${key}-${module.identifier().match(/(\w+)\.js/)[1]}-${chunks.map(({ name }) => name).join("")}`,
    }),
  );
  assert.deepEqual(layout, {
    a: "a big",
    b: "b big",
    c: "c small",
    "group-pair-ab": "pair",
    "group-small-ab": "small",
  });
});

test("a function can stand for a cache group", async () => {
  const { layout } = await split(only((module) => (/small|pair/.test(module.resource) ? { name: "made" } : undefined)));
  assert.equal(layout.made, "pair small");
});

test('chunks: "all" shares code between entries', async () => {
  const sources = { ...files, "one.js": printer(["./a"]), "two.js": printer(["./b"], [named("c")]) };
  const optimization = { splitChunks: { chunks: "all", minSize: 0 } };
  const project = await buildChunks(sources, { entry: { one: "./one", two: "./two" }, optimization });
  assert.deepEqual(Object.values(project.layout).sort(), ["a", "b", "big", "c", "pair small"]);
  assert.equal(project.run("dist/two.js"), "<b><big><small><pair> <c><small>");
});

test("maxSize cuts a chunk between folders", async () => {
  const names = ["x/1", "x/2", "y/1", "y/2"];
  const parts = Object.fromEntries(names.map((name) => [`${name}.js`, marked(name.replace("/", ""), [], 1000)]));
  const all = marked(
    "z",
    names.map((name) => `./${name}`),
  );
  const sources = {
    ...parts,
    "y/z.js": all.replaceAll('"./', '"../'),
    "index.js": printer([], [named("all", "./y/z")]),
  };
  const project = await buildChunks(sources, { optimization: { splitChunks: { minSize: 500, maxSize: 2500 } } });
  assert.deepEqual(Object.values(project.layout), ["x1 x2", "y1 y2 z", ""]);
  assert.match(Object.keys(project.layout)[0], /^all-x_1_js-[\da-f]{8}$/);
  assert.equal(project.run(), "<z><x1><x2><y1><y2>");
});

test("a cache group cannot move modules into an entry that others do not load", async () => {
  const splitChunks = only({ test: /small/, name: "other" });
  const config = { entry: { main: "./index", other: "./c" }, optimization: { splitChunks } };
  await assertBuildFails(files, config, /"group" moves modules into "other".*dependOn/s);
});
