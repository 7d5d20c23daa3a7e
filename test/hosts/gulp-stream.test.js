const assert = require("node:assert/strict");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { Readable, Transform, Writable } = require("node:stream");
const { pipeline } = require("node:stream/promises");
const { describe, test } = require("node:test");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const Vinyl = require("vinyl");
const named = require("vinyl-named");
const pack = require("vinyl-pack");
const { createProject } = require("../support/project");
const { countOf } = require("../support/tools");

const optionsFor = (project, more) => ({
  context: project.dir,
  mode: "development",
  target: "node",
  devtool: false,
  quiet: true,
  ...more,
});

const virtual = (project, name, contents, more) =>
  new Vinyl({
    cwd: project.dir,
    base: project.dir,
    path: project.path(name),
    contents: Buffer.from(contents),
    ...more,
  });

const each = (change) =>
  new Transform({ objectMode: true, transform: (file, _, done) => (change(file), done(null, file)) });

const collect = (files, stream) => Readable.from(files).pipe(stream).toArray();
const textsOf = (files) => files.map((file) => [file.relative.replaceAll(path.sep, "/"), String(file.contents)]);

function positionOf(text, word) {
  const lines = text.slice(0, text.indexOf(word)).split("\n");
  return { line: lines.length, column: lines.at(-1).length };
}

for (const version of ["gulp", "gulp4"]) {
  const gulp = require(version);
  const build = (project, globs, options, { src, dest, through = [] } = {}) =>
    new Promise((resolve, reject) => {
      const source = gulp.src(globs, { cwd: project.dir, ...src });
      [...through, pack(optionsFor(project, options)), gulp.dest(project.path("dist"), dest)]
        .reduce((from, to) => from.pipe(to), source)
        .on("error", reject)
        .on("end", resolve)
        .resume();
    });

  describe(`the stream on ${version}`, () => {
    test("each piped file is an entry named after its relative path", async () => {
      const project = createProject({
        "src/a/index.js": 'console.log("a");',
        "src/b/index.ts": 'const b: string = "b"; console.log(b);',
      });
      await build(project, "src/**/*", {});
      assert.deepEqual(project.list(), ["a/index.js", "b/index.js"]);
      assert.deepEqual([project.run("dist/a/index.js"), project.run("dist/b/index.js")], ["a", "b"]);
    });

    test("piped contents win over the disk, for entries and for what they import", async () => {
      const project = createProject({
        "main.js": 'import word from "./word.js"; console.log("OLD", word);',
        "word.js": 'export default "OLD";',
      });
      const rewrite = each((file) => (file.contents = Buffer.from(String(file.contents).replace("OLD", "new"))));
      await build(project, "*.js", { entry: "./main.js" }, { through: [rewrite] });
      assert.deepEqual(project.list(), ["main.js"]);
      assert.equal(project.run(), "new new");
    });

    test("vinyl-named names and groups entries, also beside `entry`", async () => {
      const project = createProject({ "a.js": "console.log(1)", "b.js": "console.log(2)", "c.js": "console.log(3)" });
      await build(project, "{a,b}.js", { entry: "./c.js" }, { through: [named(() => "both")] });
      assert.deepEqual(project.list(), ["both.js", "main.js"]);
      assert.deepEqual(project.run("dist/both.js").split("\n").sort(), ["1", "2"]);
      assert.equal(project.run(), "3");
    });

    for (const src of [{ buffer: false }, { read: false }]) {
      test(`takes files from src(${JSON.stringify(src)})`, async () => {
        const project = createProject({ "src/deep/main.js": 'console.log("read")' });
        await build(project, "src/**", {}, { src });
        assert.equal(project.run("dist/deep/main.js"), "read");
      });
    }

    test("maps travel on the files, so dest writes one map and one comment", async () => {
      const project = createProject({
        "src/main.js": 'import "./main.css";\n\nconsole.log("marker");',
        "src/main.css": "a { color: red }",
      });
      const options = { mode: "production", target: "web", devtool: "source-map" };
      await build(project, "src/main.js", options, { src: { sourcemaps: true }, dest: { sourcemaps: "." } });
      assert.deepEqual(project.list(), ["main.css", "main.css.map", "main.js", "main.js.map"]);
      for (const name of ["main.js", "main.css"])
        assert.equal(countOf(project.read(`dist/${name}`), "sourceMappingURL"), 1);
      const map = new TraceMap(project.read("dist/main.js.map"));
      const { source, line } = originalPositionFor(map, positionOf(project.read("dist/main.js"), "console"));
      assert.match(source, /src\/main\.js$/);
      assert.equal(line, 3);
    });

    test("an image survives src's decoding", async () => {
      const image = Buffer.from([0x89, 0x50, 0xff, 0xfe, 0x00, 0xc3]);
      const project = createProject({ "main.js": 'import url from "./a.png"; console.log(url);', "a.png": image });
      const module = { rules: [{ test: /\.png$/, type: "asset/resource", generator: { filename: "[name][ext]" } }] };
      await build(project, ["main.js", "a.png"], { entry: "./main.js", module });
      assert.deepEqual(fs.readFileSync(project.path("dist/a.png")), image);
    });

    test("`build` follows the write itself, and no timer", { timeout: 60_000 }, async (t) => {
      const project = createProject({ "a.js": 'console.log("written")' });
      t.mock.timers.enable({ apis: ["setTimeout"] });
      const stream = pack(optionsFor(project, { entry: "./a.js" }));
      const sink = new Writable({ objectMode: true, write: (_file, _, done) => done() });
      stream.pipe(gulp.dest(project.path("dist"))).pipe(sink);
      await once(stream, "build");
      assert.match(project.read("dist/main.js"), /written/);
    });

    test("with `entry` and nothing piped in, it is a source stream", async () => {
      const project = createProject({ "a.js": 'console.log("source")' });
      await once(pack(optionsFor(project, { entry: "./a.js" })).pipe(gulp.dest(project.path("dist"))), "end");
      assert.equal(project.run(), "source");
    });
  });
}

test("a piped file need not exist, and its map is composed into ours", async () => {
  const project = createProject();
  const sourceMap = {
    version: 3,
    sources: ["origin.coffee"],
    sourcesContent: ["\n\n\n\nx"],
    names: [],
    mappings: "AAIA",
  };
  const input = virtual(project, "made/up.js", 'console.log("marker");', { sourceMap });
  const [file] = await collect([input], pack(optionsFor(project)));
  assert.equal(file.relative, path.join("made", "up.js"));
  const { source, line } = originalPositionFor(
    new TraceMap(file.sourceMap),
    positionOf(String(file.contents), "console"),
  );
  assert.match(source, /origin\.coffee$/);
  assert.equal(line, 5);
});

test("a filename with no placeholder puts all piped files in one bundle, in their order", async () => {
  const project = createProject();
  const inputs = ["z", "a"].map((name) => virtual(project, `${name}.js`, `console.log("${name}")`));
  const files = await collect(inputs, pack(optionsFor(project, { output: { filename: "all.js" } })));
  assert.equal(files.length, 1);
  assert.equal(project.write({ [files[0].relative]: files[0].contents }).run("all.js"), "z\na");
});

test("the output does not depend on the order in which entries arrive", async () => {
  const project = createProject({ "shared.js": "exports.n = Math.random();", "lazy.js": "export default 1;" });
  const source = (name) => `console.log("${name}", require("./shared").n, import("./lazy"));`;
  const build = async (names) => {
    const inputs = names.map((name) => virtual(project, `${name}.js`, source(name)));
    return textsOf(await collect(inputs, pack(optionsFor(project, { mode: "production" }))));
  };
  assert.deepEqual(await build(["a", "b", "c"]), await build(["c", "a", "b"]));
});

test("a script and a stylesheet of one name are one entry, and two scripts are an error", async () => {
  const project = createProject();
  const inputs = [virtual(project, "home.js", "console.log(1)"), virtual(project, "home.css", "a { top: 0 }")];
  const files = await collect(inputs, pack(optionsFor(project, { target: "web" })));
  assert.deepEqual(files.map((file) => file.relative).sort(), ["home.css", "home.js"]);

  const twins = ["a", "b"].map((base) => virtual(project, `${base}/index.js`, "1", { base: project.path(base) }));
  await assert.rejects(collect(twins, pack(optionsFor(project))), /a\/index\.js and b\/index\.js[^]*base/);
});

test("a file that is piped twice is one entry, also with an empty `entry`", async () => {
  const project = createProject();
  const inputs = [1, 2].map((count) => virtual(project, "a.js", `console.log(${count})`));
  const files = await collect(inputs, pack(optionsFor(project, { entry: {} })));
  assert.equal(project.write(Object.fromEntries(textsOf(files))).run("a.js"), "2");
});

test("odd file names make entries", async () => {
  const project = createProject();
  const names = ["__proto__", "with space", "é#1", ...(process.platform === "win32" ? [] : ["what?/a"])];
  const inputs = names.map((name, index) =>
    virtual(project, `${name}.js`, `console.log(${index})`, { named: `${index}` }),
  );
  const files = await collect(
    [...inputs, virtual(project, "x/__proto__.js", "console.log(9)", { base: project.path("x") })],
    pack(optionsFor(project)),
  );
  project.write(Object.fromEntries(textsOf(files)));
  assert.deepEqual(
    names.map((_, index) => project.run(`${index}.js`)),
    names.map((_, index) => `${index}`),
  );
  assert.equal(project.run("__proto__.js"), "9");
});

test("files come out fresh, based at the output folder", async () => {
  const project = createProject({ "lazy.js": "" });
  const input = virtual(project, "a.js", 'import("./lazy.js")', { stat: fs.statSync(project.path("lazy.js")) });
  const files = await collect([input], pack(optionsFor(project, { output: { path: project.path("out") } })));
  assert.equal(files.length, 2);
  for (const file of files) {
    assert.ok(Vinyl.isVinyl(file) && file !== input);
    assert.equal(file.base, project.path("out"));
    assert.equal(file.stat, null);
  }
  assert.deepEqual(project.list("out"), []);
});

test("parallel tasks share a configuration, which is never changed", async () => {
  const freeze = (value) => (
    Object.values(value).forEach((member) => Object(member) === member && freeze(member)),
    Object.freeze(value)
  );
  const project = createProject();
  const options = freeze(
    optionsFor(project, { output: { filename: "[name].js" }, resolve: { extensions: [".js"] }, module: { rules: [] } }),
  );
  const results = await Promise.all(
    ["one", "two"].map((word) => collect([virtual(project, "same.js", `console.log("${word}")`)], pack(options))),
  );
  assert.deepEqual(
    results.map(([file]) => project.write({ "out.js": file.contents }).run("out.js")),
    ["one", "two"],
  );
});

test("the configuration may be an array, a function, a promise, a path or { config }", async () => {
  const project = createProject();
  const config = (filename) => optionsFor(project, { output: { filename } });
  project.write({ "my.config.js": `require("webpack"); module.exports = ${JSON.stringify(config("path.js"))};` });
  const namesFrom = async (options) =>
    (await collect([virtual(project, "a.js", "1")], pack(options))).map((file) => file.relative);
  assert.deepEqual(await namesFrom([config("a.js"), config("b.js")]), ["a.js", "b.js"]);
  assert.deepEqual(await namesFrom(() => config("function.js")), ["function.js"]);
  assert.deepEqual(await namesFrom(Promise.resolve(config("promise.js"))), ["promise.js"]);
  assert.deepEqual(await namesFrom(project.path("my.config.js")), ["path.js"]);
  assert.deepEqual(await namesFrom({ config: [config("a.js")], output: { filename: "over.js" } }), ["over.js"]);
  assert.throws(() => pack(42), TypeError);
});

test("of several configurations, none gives files when one fails", async () => {
  const project = createProject({ "good.js": "1", "bad.js": "let let" });
  const configs = ["good", "bad"].map((name) => optionsFor(project, { entry: { [name]: `./${name}.js` } }));
  const files = [];
  const stream = pack(configs).on("data", (file) => files.push(file));
  await new Promise((resolve) => stream.on("error", (_error) => {}).on("end", resolve));
  assert.deepEqual(files, []);
});

test("of several configurations, plugins and dependants find the files written", async () => {
  const project = createProject({ "a.js": "console.log(1)", "b.js": "console.log(2)", "c.js": 'import "./dist/a.js"' });
  const seen = [];
  const spy = (compiler) => compiler.hooks.afterEmit.tap("spy", () => seen.push(project.list().join()));
  const config = (name, more) => optionsFor(project, { name, entry: { [name]: `./${name}.js` }, ...more });
  const configs = [config("a", { plugins: [spy] }), config("b"), config("c", { dependencies: ["a"] })];
  await pipeline(pack(configs), require("gulp").dest(project.path("dist")));
  assert.deepEqual(seen, ["a.js,b.js"]);
  assert.equal(project.run("dist/c.js"), "1");
});

test("of several configurations, none is written or cleaned until the broken one is mended", async (t) => {
  const project = createProject({ "good.js": "1", "bad.js": "let let", "dist/old.js": "" });
  const config = (name, more) => optionsFor(project, { entry: { [name]: `./${name}.js` }, watch: true, ...more });
  const plugins = [(compiler) => compiler.hooks.done.tap("spy", () => {})];
  const stream = pack([
    config("good", { plugins, output: { clean: true, path: project.path("dist") } }),
    config("bad"),
  ]);
  t.after(() => stream.close());
  stream
    .on("compilation-error", () => {})
    .pipe(require("gulp").dest(project.path("dist")))
    .resume();
  await once(stream, "build");
  assert.deepEqual(project.list(), ["old.js"]);
  project.write({ "bad.js": "2" });
  await once(stream, "build");
  assert.deepEqual(project.list(), ["bad.js", "good.js"]);
});

test("the callback and the events get each build", async () => {
  const project = createProject();
  const seen = [];
  const stream = pack(optionsFor(project), null, (error, stats) => seen.push(["callback", error, stats.hasErrors()]))
    .on("compilation-error", (error) => seen.push(["compilation-error", error.plugin]))
    .on("build", (stats) => seen.push(["build", stats.hasErrors()]));
  const error = await collect([virtual(project, "a.js", "let let")], stream).catch((thrown) => thrown);
  assert.ok(error instanceof require("plugin-error"));
  assert.equal(error.fileName, project.path("a.js"));
  assert.deepEqual(seen, [
    ["callback", null, true],
    ["compilation-error", "vinyl-pack"],
    ["build", true],
  ]);
});

test("stream.pipeline may feed it slowly from an iterable", async () => {
  const project = createProject({ "a.js": 'console.log("disk")' });
  async function* slowly() {
    await new Promise((resolve) => setTimeout(resolve, 50));
    yield virtual(project, "a.js", 'console.log("piped")');
  }
  await pipeline(slowly, pack(optionsFor(project, { entry: "./a.js" })), require("gulp").dest(project.path("dist")));
  assert.equal(project.run(), "piped");
});

test("bad input and bad options are errors of the stream", async () => {
  const project = createProject();
  await assert.rejects(collect(["text"], pack(optionsFor(project))), /takes Vinyl files/);
  await assert.rejects(collect([], pack({ outptu: {} })), /outptu[^]*output/);
  await assert.rejects(collect([], pack(Promise.reject(new Error("no config today")))), /no config today/);
});

test("output.clean empties output.path after a good build only, and warns without a path", async () => {
  const project = createProject({ "dist/old.js": "" });
  const build = (source, output, onBuild) =>
    collect([virtual(project, "a.js", source)], pack(optionsFor(project, { output }), null, onBuild));
  await build("1", { clean: true }, (_, stats) => assert.equal(stats.diagnostics[0].code, "clean-needs-path"));
  await assert.rejects(build("let let", { clean: true, path: project.path("dist") }));
  assert.deepEqual(project.list(), ["old.js"]);
  await build("1", { clean: true, path: project.path("dist") });
  assert.deepEqual(project.list(), []);
});

test("built-in plugins hang on pack", async () => {
  const project = createProject();
  const plugins = [new pack.DefinePlugin({ ANSWER: "42" }), new pack.optimize.LimitChunkCountPlugin({ maxChunks: 1 })];
  const [file] = await collect(
    [virtual(project, "a.js", "console.log(ANSWER)")],
    pack(optionsFor(project, { plugins })),
  );
  assert.equal(project.write({ "out.js": file.contents }).run("out.js"), "42");
  const imported = await import("vinyl-pack");
  assert.equal(imported.default, pack);
  for (const name of Object.keys(pack)) if (name !== "webpack") assert.equal(imported[name], pack[name], name);
  assert.equal(pack.webpack, require("vinyl-pack/webpack"));
});
