const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { test } = require("node:test");
const { buildPiped, errorsOf, printed, printRequired, selfNamed } = require("../support/outcomes");
const { createProject, ROOT } = require("../support/project");

/** A loader whose module exports the value of `body`, the body of an async function. */
const exporting = (body) => `module.exports = async function (source) {
  return "module.exports = " + JSON.stringify(await (async () => { ${body} })());
};`;

test("pitching hands on data and may skip the rest", async () => {
  const files = {
    "outer.js": `${exporting("return this.data.rest + source;")}
      module.exports.pitch = function (rest, before, data) { data.rest = this.utils.contextify(this.context, rest); };`,
    "early.js": 'module.exports = () => "late"; module.exports.pitch = () => " early";',
    "inner.js": 'module.exports = () => { throw new Error("ran"); };',
    "index.js": printRequired("./outer!./early!./inner?a!./index?b"),
  };
  assert.equal(await printed(files), "./early.js!./inner.js?a!./index.js?b early");
});

test("raw, callback and ES module loaders, with maps and meta handed along", async () => {
  const files = {
    "raw.mjs": `export const raw = true;
      export default function (bytes) { const done = this.async(); setTimeout(done, 1, null, bytes.toString("hex"), { m: 1 }, { n: 2 }); }`,
    "esm/package.json": { type: "module" },
    "esm/last.js": "await 0; export default (...all) => `module.exports = ${JSON.stringify(JSON.stringify(all))}`;",
    "a.bin": Buffer.from([0xff, 0]),
    "wide.txt": Buffer.from("\ufeffé", "utf16le"),
    "index.js": printRequired("./esm/last!./raw.mjs!./a.bin", "./esm/last!./wide.txt"),
  };
  assert.equal(await printed(files), '["ff00",{"m":1},{"n":2}] ["é",null]');
});

test("the context has its settings as own members, and methods that work detached", async () => {
  const files = {
    ...selfNamed("a.js", "b.odd"),
    "loader.js":
      exporting(`const { getOptions, getResolve, mode, target, sourceMap, custom, resourceQuery, utils } = { ...this };
      const found = await getResolve({ extensions: [".odd", "..."] })(this.context, "./b");
      const hash = utils.createHash("md5").update("a").digest("hex").slice(0, 4);
      return [getOptions().n, mode, target, sourceMap, custom, resourceQuery, utils.contextify(this.rootContext, found), hash].join();`),
    "index.js": printRequired("./loader?{n:1}!./a?q"),
  };
  assert.equal(await printed(files, { loader: { custom: "x" } }), "1,development,node,false,x,?q,./b.odd,0cc1");
});

test("old loaders get this.options and LoaderOptionsPlugin's values", async () => {
  const { LoaderOptionsPlugin } = require("vinyl-pack/webpack");
  const files = {
    ...selfNamed("a.js", "b.js"),
    "loader.js": exporting("return [this.minimize, this.options.flavour ?? this.options.mode].join();"),
    "index.js": printRequired("./loader!./a", "./loader!./b"),
  };
  const plugins = [new LoaderOptionsPlugin({ test: /a\.js$/, minimize: true, options: { flavour: "mint" } })];
  assert.equal(await printed(files, { plugins }), "true,mint ,development");
});

test("loadModule, importModule, emitFile, warnings and dependencies", async () => {
  const project = createProject({
    "text.js": exporting("return source;"),
    "a.txt": "A",
    "sum.js": 'import { two } from "./two"; export default two + 1;',
    "two.js": "export const two = 2;",
    "loader.js": exporting(`const loaded = await require("util").promisify(this.loadModule)("./text!./a.txt");
      this.emitFile("made/by.txt", "loader");
      this.emitWarning(new Error("careful"));
      this.addDependency(__filename); this.addMissingDependency(__dirname + "/later"); this.addContextDependency(__dirname + "/made");
      return [loaded, (await this.importModule("./sum")).default].join();`),
    "index.js": printRequired("./loader!./index"),
  });
  const { compilation, diagnostics } = await project.build();
  assert.equal(project.run(), 'module.exports = "A",3');
  assert.equal(project.read("dist/made/by.txt"), "loader");
  assert.match(diagnostics[0].message, /from loader\.js\):\ncareful/);
  for (const name of ["a.txt", "two.js", "loader.js"])
    assert.ok(compilation.fileDependencies.has(project.path(name)), name);
  assert.ok(compilation.missingDependencies.has(project.path("later")));
  assert.ok(compilation.contextDependencies.has(project.path("made")));
});

test("a loader sees piped files through this.fs, and gets the piped map", async () => {
  const project = createProject({
    "loader.js": `module.exports = function (source, map) {
      return "console.log(" + JSON.stringify([source, map.names, String(this.fs.readFileSync(this.context + "/other.txt"))].join()) + ")";
    };`,
  });
  const map = { version: 3, sources: [project.path("index.src")], names: ["mapped"], mappings: "AAAAA" };
  const piped = [
    { path: project.path("index.js"), contents: Buffer.from("piped"), map },
    { path: project.path("other.txt"), contents: Buffer.from("beside") },
  ];
  await buildPiped(project, { module: { rules: [{ test: /index/, use: "./loader" }] } }, piped);
  assert.equal(project.run(), "piped,mapped,beside");
});

test("a failing loader is named, with the file", async () => {
  const loaders = {
    "a.js": 'module.exports = () => { throw new Error("no good"); };',
    "b.js": 'module.exports = async () => { throw "a string"; };',
    "c.js": "module.exports = () => {};",
    "d.js": "module.exports = {};",
    "e.js": 'require("absent-peer");',
    "f.js":
      'module.exports = function () { this.getOptions({ title: "F options", additionalProperties: false, type: "object" }); };',
  };
  const names = Object.keys(loaders);
  const files = { ...loaders, ...selfNamed(...names.map((name) => `for-${name}`)) };
  const errors = await errorsOf({
    ...files,
    "index.js": printRequired(...names.map((name) => `./${name}?x=1!./for-${name}`)),
  });
  const causes = [
    /no good/,
    /a string/,
    /gave undefined/,
    /not a loader/,
    /--save-dev absent-peer/,
    /unknown property 'x'/,
  ];
  for (const [index, name] of names.entries()) {
    assert.ok(errors[index].file.endsWith(`for-${name}`) && errors[index].message.includes(name), errors[index].text);
    assert.match(errors[index].text, causes[index]);
  }
});

function buildWithSilentLoader(before, env) {
  const project = createProject({
    ...selfNamed("a.js", "b.js"),
    "silent.js": "module.exports = function () { this.async(); };",
    "waits.js": 'module.exports = function () { this.loadModule("./silent!./b", this.async()); };',
    "index.js": printRequired("./silent!./a", "./waits!./a"),
  });
  const script = `${before}; require("vinyl-pack/webpack")(${JSON.stringify(project.config())}, (error, stats) => {
    console.log(stats.toString("errors-only"));
    process.exit(3);
  });`;
  const options = { cwd: ROOT, encoding: "utf8", timeout: 120_000, env: { ...process.env, ...env } };
  const { status, stdout } = spawnSync(process.execPath, ["-e", script], options);
  assert.equal(status, 3);
  return stdout;
}

test("a loader that never calls back is an error, not a silent exit", () => {
  const output = buildWithSilentLoader("");
  assert.match(output, /a\.js.*silent\.js never called back/s);
  assert.doesNotMatch(output, /waits\.js never/);
});

test("a loader that never calls back is an error, not a hang, while a server keeps the process alive", () => {
  const output = buildWithSilentLoader("setInterval(() => {}, 1000)", { VINYL_PACK_LOADER_TIMEOUT: "0.2" });
  assert.match(output, /silent\.js has not called back.*VINYL_PACK_LOADER_TIMEOUT/s);
});
