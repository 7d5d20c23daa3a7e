const assert = require("node:assert/strict");
const { test } = require("node:test");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { Compilation, sources } = require("vinyl-pack/webpack");
const { compilerFor, onAssets } = require("../support/compiler");
const { createProject } = require("../support/project");

const { RawSource, ConcatSource } = sources;
const hello = () => createProject({ "index.js": '// note\n\nconsole.log("hello");', "other.js": "" });
const prepend = (text) => (compilation) => {
  const [name] = compilation.namedChunks.get("main").files;
  compilation.updateAsset(name, (old) => new ConcatSource(text, old));
};

test("what a plugin emits, renames and deletes shows in the Vinyl files", async (t) => {
  const plugin = onAssets(Compilation.PROCESS_ASSETS_STAGE_REPORT, (compilation) => {
    compilation.emitAsset("extra/bytes.bin", new RawSource(Buffer.from([0xff, 0])));
    compilation.renameAsset("main.js", "app.js");
    compilation.deleteAsset("other.js");
  });
  const config = {
    entry: { main: "./index.js", other: "./other.js" },
    devtool: "hidden-source-map",
    plugins: [plugin],
  };
  const result = await compilerFor(t, hello(), config).build();
  const files = new Map(result.files().map((file) => [file.relative.replaceAll("\\", "/"), file.contents]));
  assert.deepEqual([...files.keys()].sort(), ["app.js", "extra/bytes.bin", "main.js.map"]);
  assert.deepEqual([...files.get("extra/bytes.bin")], [0xff, 0]);
  assert.deepEqual(result.stats.toJson().assetsByChunkName, { main: ["app.js"] });
});

test("stages run in order around the minifier, the maps and the final names", async () => {
  const project = hello();
  const seen = [];
  const look = (stage) =>
    onAssets(stage, (compilation, assets) => {
      const [name] = compilation.namedChunks.get("main").files;
      seen.push([stage, assets[name].source().includes("// gone"), Object.keys(assets).length, compilation.hash]);
    });
  const plugins = [look(Infinity), look(450), look(100), onAssets(-100, prepend("// gone\n"))];
  const { hash } = await project.build({ mode: "production", devtool: "source-map", plugins });
  assert.deepEqual(seen, [
    [100, true, 1, hash],
    [450, false, 1, hash],
    [Infinity, false, 2, hash],
  ]);
});

test("a changed file gets a new content hash and a map that still fits", async () => {
  const project = hello();
  const build = async (text) => {
    const output = { filename: "[contenthash].js" };
    const stats = await project.build({ devtool: "source-map", output, plugins: [onAssets(0, prepend(text))] });
    return stats.toJson().assetsByChunkName.main[0];
  };
  const [one, two] = [await build("console.log(1);\n"), await build("console.log(2);\n\n")];
  assert.notEqual(one, two);
  assert.equal(project.run(`dist/${two}`), "2\nhello");
  const lines = project.read(`dist/${two}`).split("\n");
  const line = lines.findIndex((text) => text.includes('"hello"'));
  const map = new TraceMap(project.read(`dist/${two}.map`));
  const original = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("console") });
  assert.deepEqual([original.source.endsWith("index.js"), original.line], [true, 3]);
});

test("a file that is moved to another key keeps its map", async () => {
  const project = hello();
  const move = onAssets(0, (_, assets) => {
    assets["moved.js"] = assets["main.js"];
    delete assets["main.js"];
  });
  await project.build({ devtool: "source-map", plugins: [move] });
  assert.deepEqual([project.list(), project.run("dist/moved.js")], [["moved.js", "moved.js.map"], "hello"]);
});

test("a tap with additionalAssets also gets the files of later stages", async () => {
  const batches = [];
  const plugins = [
    onAssets(100, (_, assets) => batches.push(Object.keys(assets)), { additionalAssets: true }),
    onAssets(700, (compilation) => compilation.emitAsset("late.txt", new RawSource("late"))),
  ];
  await hello().build({ plugins });
  assert.deepEqual(batches, [["main.js"], ["late.txt"]]);
});

test("two different files under one name are an error, and equal ones are not", async () => {
  const emit = (name, text) => onAssets(0, (compilation) => compilation.emitAsset(name, new RawSource(text)));
  await hello().build({ plugins: [emit("a.txt", "same"), emit("a.txt", "same")] });
  const stats = await hello().tryBuild({ plugins: [emit("main.js", "other")] });
  assert.match(stats.toString(), /Two different outputs claim the name main\.js/);
});

test("a plugin's change is not applied twice in a rebuild", async (t) => {
  const compiler = compilerFor(t, hello(), {
    plugins: [onAssets(0, prepend("/* once */")), onAssets(3000, prepend("/* late */"))],
  });
  const first = (await compiler.build()).files()[0].contents;
  const again = await compiler.build();
  assert.deepEqual(again.changedFiles(), []);
  assert.deepEqual(again.files()[0].contents, first);
});

test("a plugin may put a file beside the output folder", async () => {
  const project = hello();
  await project.build({
    plugins: [onAssets(700, (compilation) => compilation.emitAsset("../page.html", new RawSource("hi")))],
  });
  assert.equal(project.read("page.html"), "hi");
});

test("a name that a plugin derives from a chunk's cannot leave the output folder", async () => {
  const project = createProject({ "index.js": 'import(/* webpackChunkName: "../evil" */ "./a.js")', "a.js": "" });
  const copies = onAssets(3000, (compilation, assets) => {
    for (const [name, source] of Object.entries(assets)) compilation.emitAsset(`${name}.copy`, source);
  });
  const stats = await project.tryBuild({ plugins: [copies], optimization: { emitOnErrors: true } });
  assert.ok(stats.hasErrors());
  assert.deepEqual(
    project.list(".").filter((name) => name.includes("evil")),
    [],
  );
});

test("optimization.minimizer replaces the built-in minifier, or joins it with ...", async () => {
  const project = hello();
  const minimizer = onAssets(Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE, prepend('console.log( "mine" );\n'));
  const build = async (optimization) => {
    await project.build({ mode: "production", optimization });
    return [project.run(), project.read("dist/main.js").includes('( "mine" )')];
  };
  assert.deepEqual(await build({ minimizer: [minimizer] }), ["mine\nhello", true]);
  assert.deepEqual(await build({ minimizer: [minimizer, "..."] }), ["mine\nhello", false]);
  assert.deepEqual(await build({ minimizer: [minimizer], minimize: false }), ["hello", false]);
});
