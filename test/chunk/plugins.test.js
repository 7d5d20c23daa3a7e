const assert = require("node:assert/strict");
const { test } = require("node:test");
const { optimize } = require("vinyl-pack/webpack");
const { buildChunks, marked, named, printer } = require("../support/chunks");

const files = {
  "shared.js": marked("shared", [], 3000),
  "a.js": marked("a", ["./shared"]),
  "b.js": marked("b", ["./shared"]),
  "c.js": marked("c", [], 100),
  "index.js": printer([], [named("a"), named("b"), named("c")]),
  "one.js": printer(["./a"], [named("c")]),
  "two.js": printer(["./b"]),
};

async function lazyContents(plugin) {
  const project = await buildChunks(files, { plugins: [plugin] });
  assert.equal(project.run(), "<a><shared> <b><shared> <c>");
  return Object.values(project.layout).sort();
}

test("LimitChunkCountPlugin merges the chunks with most in common first", async () => {
  assert.deepEqual(await lazyContents(new optimize.LimitChunkCountPlugin({ maxChunks: 3 })), ["", "a b shared", "c"]);
  assert.deepEqual(await lazyContents(new optimize.LimitChunkCountPlugin({ maxChunks: 1 })), ["a b c shared"]);
});

test("MinChunkSizePlugin merges small chunks only", async () => {
  const contents = await lazyContents(new optimize.MinChunkSizePlugin({ minChunkSize: 140 }));
  assert.equal(contents.length, 3);
  assert.ok(!contents.includes("a b shared"));
});

test("AggressiveMergingPlugin merges chunks that are mostly the same", async () => {
  assert.deepEqual(await lazyContents(new optimize.AggressiveMergingPlugin()), ["", "a b shared", "c"]);
});

test("CommonsChunkPlugin moves what lazy chunks share into their parent, or beside them", async () => {
  const commons = (options) =>
    lazyContents(new optimize.CommonsChunkPlugin({ name: "main", minChunks: 2, ...options }));
  assert.deepEqual(await commons({ children: true }), ["a", "b", "c", "shared"]);
  assert.deepEqual(await commons({ async: true }), ["", "a", "b", "c", "shared"]);
});

async function entryLayout(entry, ...options) {
  const plugins = options.map((own) => new optimize.CommonsChunkPlugin(own));
  const project = await buildChunks(files, { entry: { one: "./one", two: "./two", ...entry }, plugins });
  assert.equal(project.run("dist/one.js"), "<a><shared> <c>");
  assert.equal(project.run("dist/two.js"), "<b><shared>");
  return project.layout;
}

test("CommonsChunkPlugin makes a chunk of what entries share", async () => {
  const layout = await entryLayout({}, { name: "commons", filename: "base.js" });
  assert.deepEqual(layout, { base: "shared", c: "c", one: "a", two: "b" });
});

test("CommonsChunkPlugin takes a vendor entry and a manifest", async () => {
  const layout = await entryLayout({ vendor: ["./shared"] }, { names: ["vendor", "manifest"], minChunks: Infinity });
  assert.deepEqual(layout, { c: "c", manifest: "", one: "a", two: "b", vendor: "shared" });
});

test("CommonsChunkPlugin takes a function for minChunks", async () => {
  const layout = await entryLayout(
    {},
    { name: "picked", minChunks: (module, count) => count > 1 || /a\.js$/.test(module.resource) },
  );
  assert.deepEqual(layout, { c: "c", one: "", picked: "a shared", two: "b" });
});
