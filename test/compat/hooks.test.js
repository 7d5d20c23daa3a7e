const assert = require("node:assert/strict");
const { test } = require("node:test");
const webpack = require("vinyl-pack/webpack");
const { compilerFor, onAssets, onCompilation, run } = require("../support/compiler");
const { createProject } = require("../support/project");

const { RawSource } = webpack.sources;
const hello = (files) => createProject({ "index.js": 'console.log("hello")', ...files });

test("hooks run in webpack's order", async () => {
  const expected = `environment afterEnvironment entryOption afterPlugins afterResolvers initialize beforeRun run
    normalModuleFactory contextModuleFactory beforeCompile compile thisCompilation compilation make .addEntry finishMake
    .buildModule .succeedModule .finishModules .seal .afterChunks .optimizeModules .optimizeChunks .optimizeTree .afterHash
    .chunkAsset .additionalAssets .processAssets .optimizeChunkAssets .afterProcessAssets .afterSeal afterCompile
    shouldEmit emit assetEmitted afterEmit done shutdown`.split(/\s+/);
  const seen = [];
  const listen = ({ hooks }, names) =>
    names.forEach((name) => hooks[name.replace(".", "")].tap("Test", () => void seen.push(name)));
  const plugins = [
    (compiler) =>
      listen(
        compiler,
        expected.filter((name) => name[0] !== "."),
      ),
    onCompilation((compilation) =>
      listen(
        compilation,
        expected.filter((name) => name[0] === "."),
      ),
    ),
  ];
  await hello().build({ plugins });
  assert.deepEqual(seen, expected);
});

test("tapping a hook that we do not run names the plugin and the hook", async () => {
  const refuses = (tap, hook) =>
    assert.rejects(
      hello().tryBuild({ plugins: [onCompilation(tap)] }),
      ({ message }) => message.includes("MyPlugin") && message.includes(hook),
    );
  await refuses(({ hooks }) => hooks.renderManifest.tap("MyPlugin", () => {}), "compilation.hooks.renderManifest");
  await refuses(
    ({ hooks }) => hooks.runtimeRequirementInTree.for("x").tap({ name: "MyPlugin" }, () => {}),
    "runtimeRequirementInTree",
  );
  await refuses(
    (_, { normalModuleFactory }) => normalModuleFactory.hooks.parser.for("javascript/auto").tap("MyPlugin", () => {}),
    "hooks.parser",
  );
  await refuses(
    ({ mainTemplate }) => mainTemplate.hooks.startup.tap("MyPlugin", () => {}),
    "mainTemplate.hooks.startup",
  );
  await refuses(
    ({ compiler }) => compiler.resolvers.normal.plugin("module", function MyPlugin() {}),
    "compiler.resolvers.normal",
  );
  const { getCompilationHooks } = webpack.javascript.JavascriptModulesPlugin;
  await refuses((compilation) => getCompilationHooks(compilation).renderMain.tap("MyPlugin", () => {}), "renderMain");
});

test("changing a chunk is refused, not ignored", async () => {
  const plugin = onCompilation(({ hooks }) => hooks.optimizeChunks.tap("Test", ([chunk]) => void (chunk.id = 7)));
  await assert.rejects(hello().tryBuild({ plugins: [plugin] }), /an assignment to chunk\.id/);
});

test("what a plugin throws reaches `failed` and the callback, and the compiler recovers", async (t) => {
  const project = hello();
  let throws = true;
  const compiler = compilerFor(t, project, { plugins: [onAssets(0, () => assert.ok(!throws, "boom"))] });
  const failures = [];
  compiler.hooks.failed.tap("Test", ({ message }) => failures.push(message));
  await assert.rejects(run(compiler), /boom/);
  assert.deepEqual([failures, project.list()], [["boom"], []]);
  throws = false;
  await run(compiler);
  assert.equal(project.run(), "hello");
});

test("a plugin that never calls back is an error, not a silent exit", () => {
  const project = hello();
  project.write({
    "build.js": `const plugins = [({ hooks }) => hooks.emit.tapAsync("Forgetful", () => {})];
      require(${JSON.stringify(require.resolve("vinyl-pack/webpack"))})({ ...${JSON.stringify(project.config())}, plugins }, (error) => console.log(error.message));`,
  });
  assert.match(project.run("build.js"), /Forgetful never finished its work in compiler\.hooks\.emit/);
});

test("shouldEmit, and an error added while emitting, stop the write", async () => {
  const project = hello();
  await project.build({ plugins: [({ hooks }) => hooks.shouldEmit.tap("Test", () => false)] });
  const objects = ({ hooks }) => hooks.emit.tap("Test", ({ errors }) => errors.push(new Error("no")));
  await project.tryBuild({ plugins: [objects], optimization: { emitOnErrors: false } });
  assert.deepEqual(project.list(), []);
});

test("compiler.plugin takes webpack 1's names, callbacks and `this`", async () => {
  const project = hello({ "index.js": 'console.log(require("old"))', "new.js": 'module.exports = "new"' });
  const seen = [];
  function OldPlugin() {
    this.plugin("normal-module-factory", (factory) => {
      factory.plugin("before-resolve", (data, done) =>
        done(null, { ...data, request: data.request.replace(/^old$/, "./new") }),
      );
    });
    this.plugin("compilation", (compilation) => {
      compilation.plugin("optimize-chunk-assets", function (chunks, done) {
        seen.push(chunks[0].files[0], this === compilation);
        done();
      });
    });
    this.plugin("emit", (compilation, done) => {
      compilation.assets["list.txt"] = {
        source: () => compilation.chunks.map(({ name }) => name).join(),
        size: () => 4,
      };
      setTimeout(done, 1);
    });
    this.plugin("done", (stats) => seen.push(stats.hasErrors()));
  }
  const stats = await project.build({ plugins: [OldPlugin] });
  assert.deepEqual([project.run(), project.read("dist/list.txt"), seen], ["new", "main", ["main.js", true, false]]);
  assert.match(stats.toString(), /compiler\.hooks\.emit/);
  await assert.rejects(project.tryBuild({ plugins: [(compiler) => compiler.plugin("made-up", () => {})] }), /made-up/);
});

test("the factories' hooks redirect and drop requests, add loaders and narrow contexts", async () => {
  const project = createProject({
    "index.js": `let dropped; try { require("./dropped"); } catch (error) { dropped = error.code; }
      console.log(require("./a"), require("./b"), dropped, require.context("./all").keys().join());`,
    "a.js": 'module.exports = "a"',
    "b.js": 'module.exports = "b"',
    "c.js": 'module.exports = "c"',
    "all/x.js": "",
    "all/y.js": "",
    "shout.js": `module.exports = (source) => source.replace('"b"', '"B"')`,
  });
  const plugin = onCompilation((_, { normalModuleFactory: { hooks }, contextModuleFactory }) => {
    hooks.beforeResolve.tapPromise("Test", async ({ request }) => (request === "./dropped" ? false : undefined));
    hooks.afterResolve.tap("Test", ({ request, createData }) => {
      if (request === "./a") createData.resource = project.path("c.js");
      if (request === "./b") createData.loaders.push({ loader: project.path("shout.js") });
    });
    contextModuleFactory.hooks.afterResolve.tap("Test", (data) => ({ ...data, regExp: /y\.js$/ }));
  });
  await project.build({ plugins: [plugin] });
  assert.equal(project.run(), "c B MODULE_NOT_FOUND ./y.js");
});

test("resolverFactory changes how requests resolve, and resolves for plugins", async (t) => {
  const project = hello({ "index.js": 'console.log(require("nick"))', "real.js": "module.exports = 1" });
  const compiler = compilerFor(t, project);
  const { hooks } = compiler.resolverFactory;
  const seen = new Set();
  hooks.resolveOptions
    .for("normal")
    .tap("Test", (options) => ({ ...options, alias: { nick: project.path("real.js") } }));
  hooks.resolver
    .for("normal")
    .tap("Test", (resolver) => resolver.hooks.result.tap("Test", ({ path }) => void seen.add(path)));
  await run(compiler);
  assert.equal(project.run(), "1");
  assert.ok(seen.has(project.path("real.js")));
  const resolver = compiler.resolverFactory.get("normal", { dependencyType: "esm" });
  const found = await new Promise((resolve) =>
    resolver.resolve({}, project.dir, "./real", {}, (_, path) => resolve(path)),
  );
  assert.equal(found, project.path("real.js"));
});

test("entries can be added in make and in finishMake", async () => {
  const project = hello({ "early.js": 'console.log("early")', "late.js": 'console.log("late")' });
  const add = (name) => (compilation, done) =>
    compilation.addEntry(project.dir, webpack.EntryPlugin.createDependency(`./${name}.js`), { name }, done);
  const plugin = ({ hooks }) => {
    hooks.make.tapAsync("Test", add("early"));
    hooks.finishMake.tapAsync("Test", add("late"));
  };
  await project.build({ plugins: [plugin] });
  assert.deepEqual(
    ["main", "early", "late"].map((name) => project.run(`dist/${name}.js`)),
    ["hello", "early", "late"],
  );
});

test("modules and chunks can be walked", async () => {
  const project = hello({
    "index.js": 'import "./a.js"; import(/* webpackChunkName: "b" */ "./b.js");',
    "a.js": "",
    "b.js": "",
  });
  const { compilation } = await project.build({ optimization: { runtimeChunk: "single" } });
  const { moduleGraph, chunkGraph, entrypoints, namedChunks, modules } = compilation;
  const index = modules.find(({ resource }) => resource === project.path("index.js"));
  const [a, b] = [index.dependencies[0], index.blocks[0].dependencies[0]].map((dependency) =>
    moduleGraph.getModule(dependency),
  );
  assert.ok(a instanceof webpack.NormalModule);
  assert.equal(new Set(modules.map(({ debugId }) => debugId)).size, 3);
  assert.deepEqual([a.rawRequest, b.readableIdentifier(), moduleGraph.getIssuer(b)], ["./a.js", "./b.js", index]);
  assert.deepEqual(chunkGraph.getModuleChunks(b), [namedChunks.get("b")]);
  assert.deepEqual(entrypoints.get("main").getFiles(), ["runtime.js", "main.js"]);
  assert.equal(entrypoints.get("main").getRuntimeChunk().name, "runtime");
  assert.deepEqual([...namedChunks.get("main").getAllAsyncChunks()], [namedChunks.get("b")]);
  assert.ok(compilation.fileDependencies.has(project.path("b.js")));
});

test("a loader reaches the compiler, the compilation and its module, and may tap hooks in mid-build", async () => {
  const project = hello({
    "loader.js": `const { sources, WebpackError } = require("webpack");
      module.exports = function (source) {
        const { _compilation: compilation, _module: module } = this;
        module.addWarning(new WebpackError("from " + module.type));
        compilation.hooks.processAssets.tap("Loader", () => {
          compilation.emitAsset("seen.txt", new sources.RawSource([compilation.modules.has(module), this._compiler.options.mode].join()));
        });
        return source;
      };`,
  });
  const stats = await project.build({ module: { rules: [{ loader: "./loader.js" }] } });
  assert.equal(project.read("dist/seen.txt"), "true,development");
  assert.match(stats.toString("errors-warnings"), /from javascript\/auto/);
});

test("a child compiler builds its own entry with the parent's rules and definitions", async () => {
  const project = hello({ "child.js": "module.exports = FLAG + require('./word.txt')", "word.txt": "!" });
  let names;
  const plugin = ({ hooks }) =>
    hooks.make.tapAsync("Test", (compilation, done) => {
      const output = { filename: "child/[name].js", library: { type: "commonjs2" } };
      const child = compilation.createChildCompiler("kid", output, [
        new webpack.EntryPlugin(project.dir, "./child.js", "kid"),
      ]);
      child.runAsChild((error, entries) => done(error, (names = entries?.map(({ name }) => name))));
    });
  const config = {
    module: { rules: [{ test: /\.txt$/, type: "asset/source" }] },
    optimization: { runtimeChunk: "single" },
    plugins: [new webpack.DefinePlugin({ FLAG: '"on"' }), plugin],
  };
  const stats = await project.build(config);
  assert.equal(require(project.path("dist/child/kid.js")), "on!");
  assert.deepEqual([names, stats.toJson().children[0].name], [["kid"], "kid"]);
  assert.ok(stats.compilation.fileDependencies.has(project.path("word.txt")));
  const failed = await project.write({ "child.js": "let let" }).tryBuild(config);
  assert.match(failed.toString("errors-only"), /child\.js:1:5/);
});

test("a plugin's cache lasts between builds, and between compilers with the disk cache", async (t) => {
  const project = hello();
  let computed = 0;
  const plugin = onCompilation((compilation) =>
    compilation.hooks.processAssets.tapPromise("Test", async (assets) => {
      const cache = compilation.getCache("Test");
      const item = cache.getItemCache("copy", cache.getLazyHashedEtag(assets["main.js"]));
      const { source } = await item.providePromise(() => ({ source: new RawSource(`made ${++computed}`) }));
      compilation.emitAsset("copy.txt", source);
    }),
  );
  const config = { plugins: [plugin], cache: { type: "filesystem", cacheDirectory: project.path("cache") } };
  await project.build(config);
  const compiler = compilerFor(t, project, config);
  await run(compiler);
  await run(compiler);
  assert.equal(project.read("dist/copy.txt"), "made 1");
  project.write({ "index.js": "edited()" });
  await run(compiler);
  assert.equal(project.read("dist/copy.txt"), "made 2");
});

test("a snapshot goes stale when a file, a folder's contents or a missing file changes", async () => {
  const project = hello({ "data/deep/a.txt": "a", "file.txt": "1" });
  const { fileSystemInfo } = (await project.build()).compilation;
  const { promisify } = require("node:util");
  const [create, isValid] = ["createSnapshot", "checkSnapshotValid"].map((name) =>
    promisify(fileSystemInfo[name].bind(fileSystemInfo)),
  );
  for (const edit of [{ "file.txt": "22" }, { "data/deep/b.txt": "" }, { "absent.txt": "" }]) {
    const snapshot = await create(
      null,
      [project.path("file.txt")],
      [project.path("data")],
      [project.path("absent.txt")],
      null,
    );
    assert.equal(await isValid(snapshot), true);
    project.write(edit);
    assert.equal(await isValid(snapshot), false);
  }
  assert.equal(await isValid(await create(0, [project.path("file.txt")], [], [], null)), false);
});

test("the infrastructure logger follows infrastructureLogging", (t) => {
  const lines = [];
  const infrastructureLogging = { level: "warn", debug: /Loud/, stream: { write: (line) => lines.push(line) } };
  const compiler = compilerFor(t, hello(), { infrastructureLogging });
  compiler.getInfrastructureLogger("Quiet").info("hidden");
  compiler.getInfrastructureLogger("Quiet").getChildLogger("child").warn("shown %d", 1);
  compiler.getInfrastructureLogger("Loud").debug("shown");
  assert.deepEqual(lines, ["[Quiet/child] shown 1\n", "[Loud] shown\n"]);
});
