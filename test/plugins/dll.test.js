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
