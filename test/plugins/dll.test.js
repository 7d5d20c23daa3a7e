const assert = require("node:assert/strict");
const { test } = require("node:test");
const { promisify } = require("node:util");
const webpack = require("vinyl-pack/webpack");
const { messagesOf } = require("../support/options");
const { createProject, MODES } = require("../support/project");

const { DllPlugin, DllReferencePlugin } = webpack;

const LIBRARY = {
  "lib/counter.js":
    'import { step } from "./step"; export let count = 0; export default function IN_DLL() { count += step; }',
  "lib/step.js": "export const step = 2;",
  "lib/old.js": 'module.exports = { name: "IN_DLL" };',
  "lib/data.json": { answer: 42 },
  "lib/noisy.js": 'console.log("never asked for");',
};

function buildDll(project, mode, options) {
  return project.build({
    mode,
    entry: { vendor: ["./lib/counter", "./lib/old", project.path("lib/data.json"), "./lib/noisy"] },
    output: { library: { type: "commonjs2" }, clean: true },
    plugins: [
      new DllPlugin({ path: project.path("dist/[name].json"), name: "./[name].js", type: "commonjs2", ...options }),
    ],
  });
}

test("a bundle takes its modules from a DLL, with live bindings", async () => {
  for (const mode of MODES) {
    const project = createProject({
      ...LIBRARY,
      "index.mjs": `import add, { count } from "./lib/counter.js"; import old from "./lib/old.js"; import data from "./lib/data.json";
        add(); console.log(count, old.name, data.answer)`,
    });
    await buildDll(project, mode);
    const keys = Object.keys(JSON.parse(project.read("dist/vendor.json")).content);
    assert.deepEqual(keys, ["./lib/counter.js", "./lib/old.js", "./lib/data.json", "./lib/noisy.js"]);
    await project.build({
      mode,
      entry: "./index.mjs",
      plugins: [new DllReferencePlugin({ manifest: project.path("dist/vendor.json") })],
    });
    assert.doesNotMatch(project.read("dist/main.js"), /IN_DLL/);
    assert.equal(project.run(), "2 IN_DLL 42");
  }
});

test("with `entryOnly: false` and a scope, every module is reached by name", async () => {
  const project = createProject({
    ...LIBRARY,
    "index.js": 'console.log(require("dll/lib/step").step, require("dll/lib/data").answer)',
  });
  await buildDll(project, "production", { entryOnly: false });
  await project.build({
    plugins: [new DllReferencePlugin({ manifest: JSON.parse(project.read("dist/vendor.json")), scope: "dll" })],
  });
  assert.equal(project.run(), "2 42");
});

test("one run builds the DLL and then its user, and a second run sees the new manifest", async () => {
  const project = createProject({ ...LIBRARY, "index.js": 'console.log(require("./lib/old").name)' });
  const manifest = project.path("dist/vendor.json");
  const build = (entry, moduleIds) => {
    const dll = project.config({
      name: "dll",
      entry: { vendor: entry },
      output: { library: { type: "commonjs2" } },
      optimization: { moduleIds },
      plugins: [new DllPlugin({ path: manifest, name: "./vendor.js", type: "commonjs2" })],
    });
    const cache = { type: "filesystem", cacheDirectory: project.path("cache") };
    return promisify(webpack)([
      project.config({ cache, dependencies: ["dll"], plugins: [new DllReferencePlugin({ manifest })] }),
      dll,
    ]);
  };
  for (const moduleIds of ["named", "natural"]) {
    assert.equal((await build(["./lib/old"], moduleIds)).hasErrors(), false);
    assert.doesNotMatch(project.read("dist/main.js"), /IN_DLL/);
    assert.equal(project.run(), "IN_DLL");
  }
});

test("a missing or damaged manifest fails the build", async () => {
  const project = createProject({ "index.js": "", "damaged.json": "{" });
  for (const name of ["absent.json", "damaged.json"]) {
    const stats = await project.tryBuild({ plugins: [new DllReferencePlugin({ manifest: project.path(name) })] });
    assert.match(messagesOf(stats, "errors").join(), /DLL manifest cannot be read/);
  }
});

test("a file has one module for each chain of inline loaders, and a module may be async", async () => {
  const project = createProject({
    "a.txt": "text",
    "upper.js": "module.exports = (text) => `module.exports = 'IN_DLL ${text.toUpperCase()}'`",
    "plain.js": "module.exports = (text) => `module.exports = '${text}'`",
    "late.js": "export const late = await Promise.resolve('IN_DLL late');",
    "index.js": `import { late } from "./late"; console.log(require("./upper!./a.txt"), require("./plain!./a.txt"), late)`,
  });
  const manifest = project.path("manifest.json");
  await project.build({
    entry: { vendor: ["./upper!./a.txt", "./late"] },
    output: { library: { type: "commonjs2" } },
    plugins: [new DllPlugin({ path: manifest, name: "./[name].js", type: "commonjs2" })],
  });
  assert.deepEqual(Object.keys(JSON.parse(project.read("manifest.json")).content), ["./upper.js!./a.txt", "./late.js"]);
  await project.build({ plugins: [new DllReferencePlugin({ manifest })] });
  assert.doesNotMatch(project.read("dist/main.js"), /IN_DLL/);
  assert.equal(project.run(), "IN_DLL TEXT text IN_DLL late");
});

// Users keep these files. Add a sample for a new form, and never edit one.
const STORED_MANIFESTS = {
  "our first release": `{"name":"./vendor.js","type":"commonjs2","content":{"./old.js":{"id":1,"buildMeta":{}},"./new.js":{"id":"new","buildMeta":{"exportsType":"namespace"},"exports":["default","b"]}}}`,
  "webpack 1": `{"name":"./vendor.js","content":{"./old.js":1,"./new.js":"new"}}`,
  "webpack 3": `{"name":"./vendor.js","content":{"./old.js":{"id":1,"meta":{}},"./new.js":{"id":"new","meta":{"harmonyModule":true},"exports":["default","b"]}}}`,
  "webpack 4": `{"name":"./vendor.js","content":{"./old.js":{"id":1,"buildMeta":{"providedExports":true}},"./new.js":{"id":"new","buildMeta":{"exportsType":"namespace","providedExports":["default","b"]}}}}`,
};

for (const [writer, manifest] of Object.entries(STORED_MANIFESTS)) {
  test(`a manifest of ${writer} opens`, async () => {
    const project = createProject({
      "manifest.json": manifest,
      "dist/vendor.js": 'module.exports = (id) => ({ 1: "old", new: { __esModule: true, default: "a", b: "b" } })[id]',
      "old.js": "",
      "new.js": "",
      "index.js": 'import old from "./old"; import a, { b } from "./new"; console.log(old, a, b)',
    });
    const plugin = new DllReferencePlugin({ manifest: project.path("manifest.json"), sourceType: "commonjs2" });
    await project.build({ mode: "production", plugins: [plugin] });
    assert.equal(project.run(), "old a b");
  });
}

test("the name of a DLL may hold a hash", async () => {
  for (const name of ["[name]_[hash]", "[name]_[chunkhash:8]"]) {
    const project = createProject({ ...LIBRARY, "index.js": 'console.log(require("./lib/old").name)' });
    const manifest = project.path("manifest.json");
    const plugins = [new DllPlugin({ path: manifest, name })];
    await project.build({ entry: { vendor: ["./lib/old"] }, output: { library: name }, plugins });
    await project.build({ plugins: [new DllReferencePlugin({ manifest })] });
    project.write({ "page.js": `${project.read("dist/vendor.js")}\n${project.read("dist/main.js")}` });
    assert.equal(project.run("page.js"), "IN_DLL");
  }
});
