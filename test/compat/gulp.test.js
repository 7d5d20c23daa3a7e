const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createUserProject, run } = require("../support/tools");

test("under gulp, plugins' files reach gulp.dest before the plugins that read them from the disk", async () => {
  const project = createUserProject({
    "src/index.js": `console.log("${"x".repeat(500)}".length);`,
    "dist/old.js": "",
    "gulpfile.js": `require("vinyl-pack/register");
      const gulp = require("gulp"), pack = require("vinyl-pack");
      const plugins = [
        new (require("clean-webpack-plugin").CleanWebpackPlugin)(),
        new (require("html-webpack-plugin"))(),
        new (require("zip-webpack-plugin"))({ filename: "all.zip" }),
        new (require("webpack-bundle-analyzer").BundleAnalyzerPlugin)({ analyzerMode: "json" }),
      ];
      exports.default = () =>
        gulp.src("src/index.js").pipe(pack({ mode: "development", devtool: false, output: { path: __dirname + "/dist" }, plugins })).pipe(gulp.dest("dist"));`,
  });
  await run(project, "gulp");
  assert.deepEqual(project.list(), ["all.zip", "index.html", "index.js", "report.json"]);
  assert.match(project.read("dist/index.html"), /src="index\.js"/);
  assert.equal(project.run("dist/index.js"), "500");
  assert.equal(JSON.parse(project.read("dist/report.json"))[0].parsedSize, project.read("dist/index.js").length);
});
