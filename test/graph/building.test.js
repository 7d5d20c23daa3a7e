const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { createProject } = require("../support/project");
const { run } = require("../support/rebuilds");

test("every error has its place, a frame and the shortest import chain, in a stable order", async () => {
  const project = createProject({
    "index.js": `import "./z"; import "./a";`,
    "a.js": `import "./b"; import "./z";`,
    "b.js": `\nimport "./absent";\ntry { require("./optional"); } catch {}`,
    "z.js": "let x = (;",
  });
  const { diagnostics } = await project.tryBuild();
  assert.deepEqual(
    diagnostics.map(({ severity, file, line, chain }) => [severity, file, line, chain]),
    [
      ["error", project.path("b.js"), 2, ["./a.js", "./index.js"]],
      ["error", project.path("z.js"), 1, ["./index.js"]],
      ["warning", project.path("b.js"), 3, ["./a.js", "./index.js"]],
    ],
  );
  assert.match(diagnostics[0].frame, /> 2 \| import "\.\/absent"/);
});

test("an error in compiled code is shown in the source that the user wrote", async () => {
  const project = createProject({ "index.ts": `type A = 1;\ninterface B {\n  a: A;\n}\nimport "./absent";` });
  const [error] = (await project.tryBuild({ entry: "./index.ts", devtool: "source-map" })).diagnostics;
  assert.equal(error.line, 5);
});

test("the fast way of reading agrees with the careful one", async () => {
  const code = `module.exports = "é\ufffd".length;`;
  const project = createProject({
    "index.js": `console.log(require("./plain"), require("./marked"), require("./wide"), require("./marked.json"));`,
    "plain.js": code,
    "marked.js": `\ufeff${code}`,
    "marked.json": "\ufeff2",
    "wide.js": Buffer.from(`\ufeff${code}`, "utf16le"),
    "latin.js": Buffer.from(`"é"`, "latin1"),
    "unmarked.js": Buffer.from("1 + 1", "utf16le"),
  });
  await project.build();
  assert.equal(project.run(), "2 2 2 2");
  const { diagnostics } = await project.tryBuild({ entry: ["./latin.js", "./unmarked.js"] });
  assert.deepEqual(
    diagnostics.map(({ message }) => /UTF-(?:8|16)/.test(message)),
    [true, true],
  );
});

test("`bail` rejects with the first error and writes nothing", async () => {
  const project = createProject({ "index.js": `require("./one"); require("./two");` });
  await assert.rejects(
    project.tryBuild({ bail: true }),
    ({ message }) => /\.\/one/.test(message) && !/two/.test(message),
  );
  assert.deepEqual(project.list(), []);
});

test("a chain of 20,000 imports builds, and an error at its end is traced to the entry", async () => {
  const project = createProject();
  const length = 20_000;
  const piped = Array.from({ length }, (_, id) => ({
    path: project.path(id === 0 ? "index.js" : `m${id}.js`),
    contents: Buffer.from(`import "./m${id + 1}.js";`),
  }));
  const { stats } = await webpack(project.config()).build({ piped });
  assert.deepEqual(
    stats.diagnostics.map(({ chain }) => chain.length),
    [length - 1],
  );
});

test("computed definitions are asked for each module, and again when their files change", async () => {
  const project = createProject({
    "index.js": `console.log(NAME, VERSION, require("./a"));`,
    "a.js": "module.exports = NAME;",
    version: "1",
  });
  const { runtimeValue } = webpack.DefinePlugin;
  const plugin = new webpack.DefinePlugin({
    NAME: runtimeValue(({ module }) => JSON.stringify(module.resource.slice(project.dir.length + 1))),
    VERSION: runtimeValue(() => project.read("version"), [project.path("version")]),
  });
  const compiler = webpack(project.config({ plugins: [plugin] }));
  await run(compiler);
  assert.equal(project.run(), "index.js 1 a.js");
  project.write({ version: "2" });
  await run(compiler);
  assert.equal(project.run(), "index.js 2 a.js");
});

test("importModule runs a module with its imports and assets, and depends on them", async () => {
  const project = createProject({
    "index.js": `console.log(require("./loader!./page"));`,
    "loader.js": `module.exports = async function () {
      const { text } = await this.importModule(this.resourcePath, { publicPath: "/static/" });
      return "module.exports = " + JSON.stringify(text);
    };`,
    "page.js": `import { color } from "./colors"; import image from "./dot.png"; export const text = (await color) + " " + image;`,
    "colors.js": `export const color = "red";`,
    "dot.png": Buffer.alloc(10_000, 255),
  });
  const compiler = webpack(project.config({ output: { assetModuleFilename: "[name][ext]" }, parallelism: 1 }));
  await run(compiler);
  assert.equal(project.run(), "red /static/dot.png");
  assert.deepEqual(project.list(), ["dot.png", "main.js"]);
  project.write({ "colors.js": `export const color = "blue";` });
  await run(compiler);
  assert.equal(project.run(), "blue /static/dot.png");
});

test("a module that importModule failed on is still a dependency", async () => {
  const project = createProject({
    "index.js": `console.log(require("./loader!"));`,
    "loader.js": `module.exports = async function () { return "module.exports = " + (await this.importModule("./value")); };`,
    "value.js": "throw new Error('not yet');",
  });
  const stats = await project.tryBuild();
  assert.match(stats.toString("errors-only"), /not yet/);
  assert.ok(stats.compilation.fileDependencies.has(project.path("value.js")));
});

test("loaders that load each other's modules get an error, not a hang", async () => {
  const project = createProject({
    "index.js": `require("./a.txt"); require("./b.txt");`,
    "loader.js": `module.exports = function (request) { this.loadModule(request, this.async()); };`,
    "a.txt": "./b.txt",
    "b.txt": "./a.txt",
  });
  const stats = await project.tryBuild({ module: { rules: [{ test: /\.txt$/, loader: "./loader.js" }] } });
  assert.match(stats.toString("errors-only"), /\.\/a\.txt -> \.\/b\.txt -> \.\/a\.txt/);
});

test("a computed definition is told its module's layer", async () => {
  const { DefinePlugin } = require("vinyl-pack/webpack");
  const project = createProject({ "index.js": "console.log(LAYER);" });
  const LAYER = DefinePlugin.runtimeValue(({ module }) => JSON.stringify(module.layer));
  await project.build({
    entry: { main: { import: "./index.js", layer: "server" } },
    plugins: [new DefinePlugin({ LAYER })],
  });
  assert.equal(project.run(), "server");
});
