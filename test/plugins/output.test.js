const assert = require("node:assert/strict");
const { test } = require("node:test");
const { originalPositionFor, TraceMap } = require("@jridgewell/trace-mapping");
const webpack = require("vinyl-pack/webpack");
const { compilerFor, watch } = require("../support/compiler");
const { createProject } = require("../support/project");

const LAZY = {
  "index.js": 'Promise.all([import("./a"), import("./b")]).then(([a, b]) => console.log(a.default + b.default))',
  "a.js": 'import big from "./big"; export default "a" + big.length',
  "b.js": 'import big from "./big"; export default "b" + big.length',
  "big.js": `export default "${"x".repeat(2000)}"`,
};

test("BannerPlugin's text stays a comment, and the source map moves with it", async () => {
  const project = createProject({ "index.js": '\nconsole.log("ran")' });
  const plugins = [
    new webpack.BannerPlugin("[file]\n*/ throw 1 /*"),
    new webpack.BannerPlugin({ banner: ({ chunk }) => `console.log("${chunk.name}")`, raw: true, footer: true }),
    new webpack.BannerPlugin({ banner: "unwanted", exclude: /main/ }),
  ];
  await project.build({ devtool: "source-map", plugins });
  const lines = project.read("dist/main.js").split("\n");
  assert.deepEqual(lines.slice(0, 4), ["/*!", " * main.js", " * * / throw 1 /*", " */"]);
  assert.doesNotMatch(lines.join(), /unwanted/);
  assert.equal(project.run(), "ran\nmain");
  const line = lines.findIndex((text) => text.includes('"ran"'));
  const position = { line: line + 1, column: lines[line].indexOf("console") };
  assert.equal(originalPositionFor(new TraceMap(project.read("dist/main.js.map")), position).line, 2);
});

test("a banner leaves a stylesheet's @charset in front, and may hold hashes", async () => {
  const project = createProject({ "index.js": 'import "./a.css"', "a.css": 'a::after { content: "é" }' });
  await project.build({ target: "web", plugins: [new webpack.BannerPlugin("[name] [fullhash] [chunkhash]")] });
  assert.match(project.read("dist/main.css"), /^@charset "UTF-8";\s*\/\*! main [\da-f]{20} [\da-f]{20} \*\//);
});

test("a hashbang banner survives minifying", async () => {
  const project = createProject(LAZY);
  await project.build({
    mode: "production",
    plugins: [new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, entryOnly: true })],
  });
  assert.deepEqual(
    project.list().filter((name) => project.read(`dist/${name}`).startsWith("#!")),
    ["main.js"],
  );
  assert.equal(project.run(), "a2000b2000");
});

test("the optimize plugins merge and split chunks", async () => {
  const { optimize } = webpack;
  const cases = [
    [undefined, 3],
    [new optimize.LimitChunkCountPlugin({ maxChunks: 1 }), 1],
    [new optimize.MinChunkSizePlugin({ minChunkSize: 100_000 }), 1],
    [new optimize.AggressiveMergingPlugin(), 2],
    [new optimize.RuntimeChunkPlugin({ name: "runtime" }), 4],
    [new optimize.SplitChunksPlugin({ cacheGroups: { big: { test: /big\.js/, name: "big" } } }), 4],
  ];
  for (const [plugin, count] of cases) {
    const project = createProject(LAZY);
    await project.build({ plugins: [plugin] });
    assert.equal(project.list().length, count, plugin?.constructor.name);
    assert.equal(project.run(), "a2000b2000");
  }
});

test("the source map plugins take the place of `devtool`", async () => {
  const build = async (plugin) => {
    const project = createProject({ "index.js": "console.log(1)" });
    await project.build({ devtool: undefined, plugins: [plugin] });
    assert.equal(project.run(), "1");
    return project;
  };
  const mapped = await build(
    new webpack.SourceMapDevToolPlugin({ filename: "maps/[file].map", publicPath: "https://example.test/" }),
  );
  assert.deepEqual(mapped.list(), ["main.js", "maps/main.js.map"]);
  assert.match(mapped.read("dist/main.js"), /sourceMappingURL=https:\/\/example.test\/maps\/main.js.map/);
  assert.match(
    (await build(new webpack.EvalSourceMapDevToolPlugin())).read("dist/main.js"),
    /eval\(.*sourceMappingURL=data:/,
  );
  const named = await build(new webpack.EvalDevToolModulePlugin({ moduleFilenameTemplate: "app:///[resource-path]" }));
  assert.match(named.read("dist/main.js"), /eval\(.*sourceURL=app:\/\/\/.\/index.js/);
});

test("ProgressPlugin reports from 0 to 1, never going back", async () => {
  const fractions = [];
  await createProject(LAZY).build({ plugins: [new webpack.ProgressPlugin((fraction) => fractions.push(fraction))] });
  assert.deepEqual([fractions[0], fractions.indexOf(1)], [0, fractions.length - 1]);
  assert.deepEqual(
    fractions,
    fractions.toSorted((a, b) => a - b),
  );
  assert.ok(fractions.length > 3);
});

test("WatchIgnorePlugin keeps an edit from starting a build", async (t) => {
  const project = createProject({ "index.js": 'require("./quiet"); require("./loud")', "quiet.js": "", "loud.js": "" });
  const plugins = [new webpack.WatchIgnorePlugin({ paths: [/quiet/] })];
  const compiler = compilerFor(t, project, { plugins });
  const changed = [];
  compiler.hooks.watchRun.tap("Test", () => changed.push(...(compiler.modifiedFiles ?? [])));
  const { until } = watch(compiler);
  await until();
  project.write({ "quiet.js": "// edited", "loud.js": 'console.log("loud")' });
  await until(() => project.read("dist/main.js").includes('log("loud")'));
  assert.ok(changed.includes(project.path("loud.js")) && !changed.includes(project.path("quiet.js")), String(changed));
});

test("a plugin may add plugins, and change `devtool` and `minimizer` in the environment hooks", async () => {
  const project = createProject({ "index.js": "console.log(A)" });
  const plugin = ({ options, hooks }) => {
    options.plugins.push(new webpack.DefinePlugin({ A: 1 }));
    hooks.afterEnvironment.tap("Test", () => {
      options.devtool = "source-map";
      const minimizer = [new webpack.BannerPlugin({ banner: "console.log(0);", raw: true })];
      Object.assign(options.optimization, { minimize: true, minimizer });
    });
  };
  await project.build({ plugins: [plugin] });
  assert.deepEqual([project.run(), project.list()], ["0\n1", ["main.js", "main.js.map"]]);
});
