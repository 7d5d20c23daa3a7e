const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { refusalOf } = require("../support/options");
const { createProject } = require("../support/project");

test("options that cannot change a result share one line, which is no warning", async () => {
  const stats = await createProject({ "index.js": "" }).build({
    resolve: { unsafeCache: true },
    snapshot: { managedPaths: [] },
    optimization: { flagIncludedChunks: true },
    stats: { groupModulesByPath: true, optimizationBailout: false },
    plugins: [new webpack.ProgressPlugin({ handler() {}, percentBy: "entries" })],
  });
  const names =
    "resolve.unsafeCache, snapshot, optimization.flagIncludedChunks, stats.groupModulesByPath, ProgressPlugin.percentBy.";
  assert.ok(stats.toString().includes(`change nothing here, and can go: ${names}`), stats.toString());
  assert.deepEqual([stats.hasWarnings(), stats.toString("errors-warnings")], [false, ""]);
});

test("the settings of a rule are checked against its type", () => {
  const rules = [{ type: "asset/resource", generator: { fileName: "[name][ext]" } }];
  assert.match(refusalOf({ module: { rules } }).message, /generator\.fileName`: did you mean `filename`/);
});
