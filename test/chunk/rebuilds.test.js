const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { marked, named, printer } = require("../support/chunks");
const { createProject } = require("../support/project");

test("a rebuild keeps the chunk graph until an edit would change it", async (t) => {
  const project = createProject({
    "shared.js": marked("shared"),
    "a.js": marked("a", ["./shared"]),
    "b.js": marked("b", ["./shared"]),
    "index.js": printer([], [named("a"), named("b")]),
  });
  const compiler = webpack(project.config({ output: { filename: "[name].js" } }));
  t.after(() => compiler.close(() => {}));
  const chunkGraphAfter = (edit) =>
    new Promise((resolve, reject) => {
      project.write(edit);
      compiler.run((error, stats) => (error ? reject(error) : resolve(stats.compilation.engineChunkGraph)));
    });
  const idsOf = ({ chunks }) => chunks.map(({ id }) => id).sort();

  const first = await chunkGraphAfter({});
  assert.ok((await chunkGraphAfter({ "a.js": marked("a", ["./shared"], 50_000) })) === first);
  assert.ok((await chunkGraphAfter({ "shared.js": marked("shared", [], 100) })) === first);
  const grown = await chunkGraphAfter({ "shared.js": marked("shared", [], 50_000) });
  assert.deepEqual(idsOf(grown), ["a", "b", "main", "shared_js"]);
  const renamed = await chunkGraphAfter({ "index.js": printer([], [named("other", "./a"), named("b")]) });
  assert.deepEqual(idsOf(renamed), ["b", "main", "other", "shared_js"]);
  assert.equal(project.run(), "<a><shared> <b><shared>");
});
