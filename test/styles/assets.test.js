const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { MODES, createProject } = require("../support/project");
const { PNG, buildStyles, errorsOf } = require("../support/styles");

/** Builds a program that prints the default export of `request`. */
async function exportOf(request, files, rule, config) {
  const project = createProject({
    "index.js": `import value from ${JSON.stringify(request)}; console.log(String(value));`,
    ...files,
  });
  await project.build({ module: { rules: rule ? [{ test: /\.(?:png|txt|odd)$/, ...rule }] : [] }, ...config });
  return { project, value: project.run() };
}

for (const mode of MODES) {
  test(`an image needs no rule, and keeps its bytes, in ${mode}`, async () => {
    const project = createProject({
      "a.png": PNG,
      "index.js": `import name from "./a.png"; import fs from "node:fs";
        console.log(name, name === require("./a.png"), fs.readFileSync(new URL("./a.png", import.meta.url), "base64"));`,
    });
    await project.build({ mode });
    const [name, isSame, bytes] = project.run().split(" ");
    assert.match(name, /^[\da-f]{20}\.png$/);
    assert.deepEqual([isSame, bytes], ["true", PNG.toString("base64")]);
    assert.deepEqual(fs.readFileSync(project.path("dist", name)), PNG);
  });
}

test("each type exports what it should", async () => {
  const text = "</script>`${a}`\u2028é\\";
  const files = { "a.png": PNG, "a.txt": text };
  const inline = `data:image/png;base64,${PNG.toString("base64")}`;
  const valueOf = async (request, rule) => (await exportOf(request, files, rule)).value;
  assert.equal(await valueOf("./a.png", { type: "asset/inline" }), inline);
  assert.equal(await valueOf("./a.png", { type: "asset" }), inline);
  assert.match(await valueOf("./a.png", { type: "asset", parser: { dataUrlCondition: { maxSize: 10 } } }), /\.png$/);
  assert.match(
    await valueOf("./a.png", {
      type: "asset",
      parser: { dataUrlCondition: (_, { filename }) => !filename.endsWith("a.png") },
    }),
    /\.png$/,
  );
  assert.equal(await valueOf("./a.txt", { type: "asset/source" }), text);
  assert.equal(await valueOf("./a.png", { type: "asset/bytes" }), [...PNG].join());
  assert.equal(
    await valueOf("./a.png", { type: "asset/inline", generator: { dataUrl: (bytes) => `x:${bytes.length}` } }),
    `x:${PNG.length}`,
  );
  const plain = await valueOf("./a.png", {
    type: "asset/inline",
    generator: { dataUrl: { encoding: false, mimetype: "a/b" } },
  });
  assert.match(plain, /^data:a\/b,%89PNG%0D%0A/);
});

test("generator options place the file and its address apart", async () => {
  const generator = {
    filename: "[name].[contenthash:4][ext][query]",
    outputPath: "files/",
    publicPath: "https://cdn.test/",
  };
  const { project, value } = await exportOf("./a.png?v=2", { "a.png": PNG }, { type: "asset/resource", generator });
  const [, name] = /^https:\/\/cdn\.test\/(a\.\w{4}\.png)\?v=2$/.exec(value);
  assert.deepEqual(project.list(), [`files/${name}`, "main.js"]);
  const silent = await exportOf("./a.png", { "a.png": PNG }, { type: "asset/resource", generator: { emit: false } });
  assert.deepEqual(silent.project.list(), ["main.js"]);
});

test("a public path with the build's hash is the same in scripts and sheets", async () => {
  const { project, css } = await buildStyles(
    {
      "index.js": 'import "./a.css"; console.log(require("./a.png"));',
      "a.css": "a[hash] { b: url(a.png) }",
      "a.png": PNG,
    },
    { module: { generator: { asset: { publicPath: "/[fullhash]/" } } } },
  );
  assert.match(project.run(), /^\/[\da-f]{20}\//);
  assert.equal(css, `a[hash] { b: url("${project.run()}") }`);
});

test("a name takes the unique name, and a hash longer than the usual", async () => {
  const output = { uniqueName: "app", assetModuleFilename: "[uniqueName].[contenthash:32][ext]" };
  assert.match((await exportOf("./a.png", { "a.png": PNG }, undefined, { output })).value, /^app\.\w{32}\.png$/);
});

test("[path] of a file above the context stays inside the output folder", async () => {
  const project = createProject({ "app/index.js": 'console.log(require("../a.png"))', "a.png": PNG });
  await project.build({ context: project.path("app"), output: { assetModuleFilename: "[path][name][ext]" } });
  assert.deepEqual(project.list(), ["_/a.png", "main.js"]);
});

test("data: requests are modules and assets", async () => {
  const project = createProject({
    "index.js": `import value from "data:text/javascript,export default 7";
      console.log(value, new URL("data:text/plain,a%20b", import.meta.url).href);`,
  });
  await project.build();
  assert.equal(project.run(), "7 data:text/plain,a%20b");
});

test("a file with no known media type cannot be inlined", async () => {
  const config = { entry: "./a.odd", module: { rules: [{ test: /\.odd$/, type: "asset/inline" }] } };
  assert.match(await errorsOf({ "a.odd": "x" }, config), /a\.odd.*mimetype/s);
});

test("each importer gets a file the way that its own rule says", async () => {
  const project = createProject({
    "a.png": PNG,
    "other.js": 'module.exports = require("./a.png");',
    "index.js": 'console.log(require("./a.png"), require("./other"));',
  });
  const oneOf = [{ issuer: /other/, generator: { filename: "other/[base]" } }, { generator: { filename: "[base]" } }];
  await project.build({ module: { rules: [{ test: /\.png$/, type: "asset/resource", oneOf }] } });
  assert.equal(project.run(), "a.png other/a.png");
});

test("an address that an alias turns off is an empty data: URL", async () => {
  const project = createProject({ "index.js": 'console.log(new URL("a.png", import.meta.url).href);' });
  await project.build({ resolve: { alias: { "a.png": false } } });
  assert.equal(project.run(), "data:,");
});

test("a file that a loader has compiled keeps its map", async () => {
  const rules = [{ test: /\.less$/, loader: "less-loader", type: "asset/resource", generator: { filename: "a.css" } }];
  const files = { "index.js": 'console.log(require("./a.less"));', "a.less": "@c: red;\na { color: @c }" };
  const { project } = await buildStyles(files, { devtool: "source-map", module: { rules } });
  assert.match(project.read("dist/a.css"), /color: red[^]*sourceMappingURL=a\.css\.map/);
  assert.deepEqual(JSON.parse(project.read("dist/a.css.map")).sourcesContent, [files["a.less"]]);
});

test("a missing address is not taken for a package or a path of the disk", async () => {
  const errors = await errorsOf({ "index.js": 'import "./a.css";', "a.css": "a { b: url(/img/x.png) url(qq.png) }" });
  assert.match(errors, /webpackIgnore/);
  assert.doesNotMatch(errors, /npm install/);
});

test("[hash] in a file's own name is no placeholder", async () => {
  const files = { "index.js": 'import "./a.css";', "a.css": "a { b: url(a[hash].png) }", "a[hash].png": PNG };
  const { project, css } = await buildStyles(files, { output: { assetModuleFilename: "[base]" } });
  assert.ok(project.list().includes(decodeURIComponent(/url\("(.*)"\)/.exec(css)[1])), css);
});

test("a loader's script in place of an image, and an import that a loader garbled, get warnings", async () => {
  const files = {
    "index.js": 'import "./a.less";',
    "a.less": '@import "old"; a { b: url(i.svg) }',
    "old.less": Buffer.from('b { content: "é" }', "latin1"),
    "i.svg": "<svg/>",
  };
  const rules = [
    { test: /\.svg$/, loader: "raw-loader" },
    { test: /\.less$/, loader: "less-loader", type: "css" },
  ];
  const { warnings } = await buildStyles(files, { module: { rules } });
  assert.equal(warnings.length, 2);
  assert.match(warnings.join(), /raw-loader turned this file into a script/);
  assert.match(warnings.join(), /not valid UTF-8/);
});
