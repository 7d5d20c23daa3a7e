const assert = require("node:assert/strict");
const { test } = require("node:test");
const { browserTest, serveFolder } = require("../support/browser");
const { createProject } = require("../support/project");

const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>`;
const codesOf = (stats) => stats.diagnostics.map(({ code }) => code);

browserTest("configured names may lead to neighbouring folders, and their addresses are right", async (page, t) => {
  const project = createProject({
    "index.js": `/*! licence */ import "./a.css"; window.load = () => import("./lazy").then((lazy) => lazy.default);`,
    "lazy.js": `import "./b.css"; export default new URL("./out.svg", import.meta.url).pathname;`,
    "a.css": `body { background: url(./in.svg), url(./out.svg) }`,
    "b.css": `body { color: rgb(1, 2, 3) }`,
    "in.svg": SVG,
    "out.svg": SVG,
    "site/index.html": `<link rel="stylesheet" href="css/app.css"><body><script src="js/app.js"></script>`,
  });
  const asset = (test, filename) => ({ test, type: "asset/resource", generator: { filename } });
  await project.build({
    mode: "production",
    target: "web",
    devtool: "source-map",
    entry: { app: "./index.js" },
    module: { rules: [asset(/in\.svg/, "[base]"), asset(/out\.svg/, "../img/[base]")] },
    output: {
      path: project.path("site/c#"),
      filename: "../js/[name].js",
      chunkFilename: "[id].[contenthash].js",
      cssFilename: "../css/[name].css",
      sourceMapFilename: "../maps/[base].map",
    },
  });
  assert.match(project.read("site/js/app.js"), /sourceMappingURL=\.\.\/maps\/app\.js\.map$/);
  assert.match(project.read("site/js/app.js.LICENSE.txt"), /licence/);
  const url = await serveFolder(t, project.path("site"));
  await page.goto(url);
  assert.equal(await page.evaluate("load()"), "/img/out.svg");
  const [color, images] = await page.evaluate(
    "['color', 'backgroundImage'].map((key) => getComputedStyle(document.body)[key])",
  );
  assert.equal(color, "rgb(1, 2, 3)");
  assert.equal(images, `url("${url}/c%23/in.svg"), url("${url}/img/out.svg")`);
});

for (const module of [false, true]) {
  test(`an entry named ../bin/app finds its chunks in Node, as ${module ? "an ES module" : "CommonJS"}`, async () => {
    const project = createProject({
      "index.js": `import("./lazy").then((lazy) => console.log(lazy.default));`,
      "lazy.js": `export default "lazy";`,
    });
    await project.build({
      entry: { "../bin/app": "./index.js" },
      experiments: { outputModule: module },
      output: { module },
      optimization: { runtimeChunk: module ? "single" : false },
    });
    assert.equal(project.run(`bin/app.${module ? "mjs" : "js"}`), "lazy");
  });
}

test("a source cannot stretch a configured name that leaves the folder", async () => {
  const project = createProject({
    "index.js": `import(/* webpackChunkName: "../index" */ "./a"); new URL("./a.svg#/../../b.svg", import.meta.url);`,
    "a.js": "console.log(1);",
    "a.svg": SVG,
  });
  const before = project.list(".");
  const stats = await project.tryBuild({
    output: { chunkFilename: "../js/[name].js", assetModuleFilename: "../img/[name][fragment]" },
    module: { rules: [{ test: /svg/, type: "asset/resource" }] },
  });
  assert.deepEqual(codesOf(stats), Array(2).fill("name-leaves-output"));
  assert.deepEqual(
    project.list(".").filter((name) => !name.startsWith("dist/")),
    before,
  );
});

test("a bundle never replaces its own entry", async () => {
  const project = createProject({ "index.js": "console.log(1);" });
  await assert.rejects(project.tryBuild({ output: { filename: "../index.js" } }), /its own entry/);
  assert.equal(project.read("index.js"), "console.log(1);");
});

test("a map lies beside a file that has a # in its path", async () => {
  const project = createProject({ "index.js": "console.log(1);" });
  await project.build({ entry: { "c#/a#b": "./index.js" }, devtool: "source-map" });
  assert.deepEqual(project.list(), ["c#/a#b.js", "c#/a#b.js.map"]);
  assert.match(project.read("dist/c#/a#b.js"), /sourceMappingURL=a%23b\.js\.map$/);
});
