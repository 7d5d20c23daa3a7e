const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const webpack = require("vinyl-pack/webpack");
const { encode } = require("../../dist/lib/emit/bytes");
const { toVinyl } = require("../../dist/lib/emit/vinyl");
const { createHash } = require("../../dist/lib/naming/hash");
const { createProject } = require("../support/project");

const APP = {
  "index.js": `import(/* webpackChunkName: "a" */ "./a").then((a) => console.log(a.default));
globalThis.later = () => import(/* webpackChunkName: "b" */ "./b");
globalThis.landmark = 1;`,
  "a.js": `export default "a";`,
  "b.js": `export default "b";`,
};

async function namesOf(project, config) {
  fs.rmSync(project.path("dist"), { recursive: true, force: true });
  await project.build({ mode: "production", ...config });
  return project.list();
}

const codesOf = (stats) => stats.diagnostics.map(({ code }) => code);

test("[contenthash] is the hash of the final bytes", async () => {
  const project = createProject(APP);
  const names = await namesOf(project, { output: { filename: "[name].[contenthash].js" } });
  assert.equal(names.length, 3);
  for (const name of names) {
    assert.equal(
      name.split(".")[1],
      createHash("md4")
        .update(project.read(`dist/${name}`))
        .digest("hex")
        .slice(0, 20),
    );
  }
  assert.equal(project.run(`dist/${names[2]}`), "a");
});

const TEMPLATES = {
  "[contenthash]": "[name].[contenthash:8].js",
  "[chunkhash]": "[name].[chunkhash:5].js",
  "a function that cuts the hash": ({ chunk }) => `[name].${chunk.contentHash.javascript.slice(0, 4).toUpperCase()}.js`,
};
for (const [title, filename] of Object.entries(TEMPLATES)) {
  test(`${title}: an edit renames its chunk and the runtime, a comment renames nothing`, async () => {
    const project = createProject(APP);
    const config = { output: { filename, chunkFilename: filename } };
    const first = await namesOf(project, config);
    assert.deepEqual(await namesOf(project.write({ "a.js": `// note\n${APP["a.js"]}` }), config), first);
    const second = await namesOf(project.write({ "a.js": `export default "A";` }), config);
    assert.deepEqual(
      second.map((name) => first.includes(name)),
      [false, true, false],
    );
    assert.equal(project.run(`dist/${second[2]}`), "A");
  });
}

test("[fullhash] is the same in names, in the public path, in the code and in the stats, from any folder", async () => {
  const files = {
    ...APP,
    "index.js": `import("./a").then(() => console.log(__webpack_hash__, __webpack_public_path__));`,
  };
  const config = {
    output: { filename: "[fullhash]/main.js", chunkFilename: "[fullhash:6].[id].js", publicPath: "/[fullhash:4]/" },
  };
  const project = createProject(files);
  const { hash } = await project.build(config);
  assert.equal(project.run(`dist/${hash}/main.js`), `${hash} /${hash.slice(0, 4)}/`);
  assert.equal((await createProject(files).build(config)).hash, hash);
  assert.notEqual((await project.write({ "a.js": "" }).build(config)).hash, hash);
});

test("source maps stay right to the column when a hash is shorter than its placeholder", async () => {
  const project = createProject(APP);
  await project.build({ mode: "production", devtool: "source-map", output: { chunkFilename: "[contenthash:4].js" } });
  const lines = project.read("dist/main.js").split("\n");
  const line = lines.findIndex((text) => text.includes("globalThis.landmark"));
  const map = new TraceMap(project.read("dist/main.js.map"));
  const found = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("globalThis.landmark") });
  assert.deepEqual([found.line, found.column], [3, 0]);
  assert.equal(project.run(), "a");
});

test("workers that start each other get hashes, and each depends on both", async () => {
  const worker = (other) => `import { Worker } from "node:worker_threads";
    globalThis.spawn = () => new Worker(new URL("./${other}.js", import.meta.url));`;
  const project = createProject({ "index.js": worker("a"), "a.js": worker("b"), "b.js": worker("a") });
  const config = { output: { chunkFilename: "w.[contenthash].js" } };
  const [, ...first] = await namesOf(project, config);
  const [, ...second] = await namesOf(project.write({ "b.js": `${worker("a")} console.log(1);` }), config);
  assert.equal(new Set([...first, ...second]).size, 4);
  for (const [index, name] of second.entries())
    assert.ok(project.read(`dist/${name}`).includes(second[1 - index].slice(2, -3)));
});

test("licence comments move to a file of their own, named with the final hash", async () => {
  const project = createProject({ "index.js": `/*! (c) Somebody */\nconsole.log(1);` });
  const [script, licence] = await namesOf(project, { output: { filename: "js/[contenthash].js" } });
  assert.equal(licence, `${script}.LICENSE.txt`);
  assert.ok(project.read(`dist/${script}`).startsWith(`/*! For license information please see ${licence.slice(3)} */`));
  assert.equal(project.read(`dist/${licence}`), "/*! (c) Somebody */\n");
});

test("two outputs that claim one name are an error", async () => {
  const project = createProject(APP);
  const entry = { first: "./index.js", second: "./b.js" };
  const stats = await project.tryBuild({ entry, output: { filename: "all.js" } });
  assert.match(stats.toString(), /"first".*"second".*all\.js/);
  assert.deepEqual(
    codesOf(await project.tryBuild({ entry, output: { filename: "./all.js?[name]", chunkFilename: "[id].js" } })),
    ["output-name-conflict"],
  );
  assert.deepEqual(codesOf(await project.tryBuild({ entry: { c: "./index.js", C: "./b.js" } })), [
    "output-names-differ-in-case",
  ]);
});

test("no name from a source puts a file outside the output folder", async () => {
  const project = createProject({
    "index.js": `import(/* webpackChunkName: "../chunk" */ "./a"); require("./loader!./a");`,
    "loader.js": `module.exports = function (text) { this.emitFile("x/../../emitted.txt", "x"); this.emitFile("..\\\\back.txt", "x"); return text; };`,
    "a.js": "console.log(1);",
  });
  const before = project.list(".");
  assert.deepEqual(codesOf(await project.tryBuild()), Array(3).fill("name-leaves-output"));
  assert.deepEqual(
    project.list(".").filter((name) => !name.startsWith("dist/")),
    before,
  );
  for (const name of ["../a.js", "a/../..", "C:\\a.js", "", "a/"])
    assert.throws(() => toVinyl({ name, contents: "" }, project.dir), /output folder/);
  assert.equal(toVinyl({ name: "/a/b.js?v=1", contents: "" }, project.dir).path, project.path("a", "b.js"));
});

test("performance hints name large files and entries, and leave maps out", async () => {
  const project = createProject({ "index.js": `console.log("${"x".repeat(3000)}");` });
  const build = (performance) =>
    project.tryBuild({
      devtool: "source-map",
      performance: { maxAssetSize: 2000, maxEntrypointSize: 2000, ...performance },
    });
  const { errors } = (await build({ hints: "error" })).toJson();
  assert.equal(errors.length, 2);
  for (const { message } of errors) assert.match(message, /main\.js(?!\.map)/);
  assert.doesNotMatch(errors[0].message, /\.map/);
  assert.deepEqual(codesOf(await build({ hints: "warning", assetFilter: (name) => !name.startsWith("main") })), []);
  assert.deepEqual(codesOf(await build({ hints: "warning", maxAssetSize: 1e6 })), ["entrypoint-size-limit"]);
});

test("a rebuild gives the very same files for the chunks that an edit left alone", async (t) => {
  const project = createProject(APP);
  const compiler = webpack(
    project.config({
      mode: "production",
      cache: true,
      devtool: "source-map",
      output: { filename: "[name].[contenthash].js" },
    }),
  );
  t.after(() => new Promise((resolve) => compiler.close(resolve)));
  const filesOf = async () => [...(await compiler.build()).stats.compilation.outputFiles().values()];
  const first = await filesOf();
  project.write({ "a.js": `export default "edited";` });
  const kept = (await filesOf()).filter((file) => first.includes(file));
  assert.deepEqual(
    kept.map(({ name }) => name.replace(/\.\w{20}/, "")),
    ["b.js", "b.js.map"],
  );
});

test("bytes that are patched from an earlier build equal those of a plain join", () => {
  const fc = require("fast-check");
  const pieces = fc.array(fc.constantFrom("", "a", "é", "😀\n", { text: "ü=1", length: 3 }, { text: "b", length: 1 }), {
    maxLength: 8,
  });
  const property = fc.property(pieces, pieces, (before, after) => {
    assert.equal(encode(after, encode(before)).bytes.toString(), after.map((piece) => piece.text ?? piece).join(""));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the disk cache spares unchanged chunks the minifier, and never gives a stale map", async () => {
  const project = createProject({
    ...APP,
    "build.js": `const minify = require(${JSON.stringify(require.resolve("../../dist/lib/emit/minify"))});
      const { minifyCode } = minify, names = [];
      minify.minifyCode = (code, settings) => (names.push(settings.name), minifyCode(code, settings));
      const cache = { type: "filesystem", cacheDirectory: __dirname + "/cache" };
      const config = { mode: "production", target: "node", entry: "./index.js", devtool: "source-map", cache };
      require(${JSON.stringify(require.resolve("vinyl-pack/webpack"))})(config, (error) => console.log(error ?? names.sort().join()));`,
  });
  assert.equal(project.run("build.js"), "a.js,b.js,main.js");
  assert.equal(project.write({ "a.js": `export  default "a";` }).run("build.js"), "a.js");
  assert.deepEqual(JSON.parse(project.read("dist/a.js.map")).sourcesContent, [project.read("a.js")]);
  assert.equal(project.run(), "a");
});

test("what a late plugin changes is in the hash of that file and of those that name it", async () => {
  const project = createProject(APP);
  const build = (banner) => {
    const plugins = [new webpack.BannerPlugin({ banner, test: /^a\..*js$/, stage: 700 })];
    return namesOf(project, { devtool: "source-map", plugins, output: { filename: "[name].[contenthash].js" } });
  };
  const [first, second] = [await build("one"), await build("two")];
  assert.deepEqual(
    second.filter((name) => first.includes(name)).map((name) => name[0]),
    ["b", "b"],
  );
  assert.ok(project.read(`dist/${second[0]}`).includes(`sourceMappingURL=${second[1]}`));
  assert.equal(project.run(`dist/${second[4]}`), "a");
});

test("a map's own hash in the comment is in the hash of the file", async () => {
  const project = createProject(APP);
  const output = { filename: "[name].[contenthash].js", sourceMapFilename: "maps/[contenthash].map" };
  const [before] = await namesOf(project, { devtool: "source-map", output });
  const [after] = await namesOf(project.write({ "a.js": `${APP["a.js"]} // note` }), { devtool: "source-map", output });
  assert.notEqual(after, before);
});

test("names that need no escape are written as the careful way would write them", () => {
  const fc = require("fast-check");
  const { comment, literal } = require("../../dist/lib/emit/syntax");
  const unit = fc.constantFrom(...'a/*"\\ ~[]!#\n\0\x7fé\u2028');
  const property = fc.property(fc.string({ unit, maxLength: 4 }), (text) => {
    assert.equal(`[${literal(text)}]`, literal([text]));
    assert.equal(new Function(`return ${comment(text)} 1;`)(), 1);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
