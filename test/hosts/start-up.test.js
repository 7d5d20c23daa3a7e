// The entries load one joined script, and keep its compiled code beside it.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { ROOT, createProject } = require("../support/project");
const { run } = require("../support/tools");

const joined = (word) => `({ "lib/word.js": function (exports) { exports.word = () => "${word}"; } })`;

/** The real loader, over a script of one module. */
function install() {
  const project = createProject({
    "dist/joined/modules.js": joined("one"),
    "dist/lib/word.js": 'exports.word = () => "separate";',
    "main.js": 'console.log(require("./dist/entries/joined").load("lib/word.js").word());',
  });
  fs.cpSync(path.join(ROOT, "dist/entries"), project.path("dist/entries"), { recursive: true });
  return project;
}

const cachesOf = (project) => project.list("dist/joined").filter((name) => name !== "modules.js");

test("processes that start together leave one cache, which the next one uses", async () => {
  const project = install();
  const results = await Promise.all([1, 2, 3].map(() => run(project, project.path("main.js"))));
  assert.deepEqual(new Set(results.map(({ output }) => output)), new Set(["one\n"]));
  assert.equal(cachesOf(project).length, 1);
  const identity = () => fs.statSync(project.path("dist/joined", cachesOf(project)[0])).ino;
  const before = identity();
  assert.equal(project.run("main.js"), "one");
  assert.equal(identity(), before);
});

test("a stale, damaged or cut cache is replaced", () => {
  const project = install();
  project.run("main.js");
  assert.equal(project.write({ "dist/joined/modules.js": joined("two") }).run("main.js"), "two");
  const cache = project.path("dist/joined", cachesOf(project)[0]);
  const good = fs.readFileSync(cache);
  for (const bad of [Buffer.from(good).fill(0xff, 80), good.subarray(0, 100), Buffer.alloc(0)]) {
    fs.writeFileSync(cache, bad);
    assert.equal(project.run("main.js"), "two");
    assert.ok(!fs.readFileSync(cache).equals(bad));
  }
});

test("a cache that cannot be written is no error, and leaves nothing behind", () => {
  const project = install();
  project.run("main.js");
  // Permissions would not stop root, but a folder in its place does.
  const cache = project.path("dist/joined", cachesOf(project)[0]);
  fs.rmSync(cache);
  fs.mkdirSync(cache);
  assert.equal(project.run("main.js"), "one");
  assert.deepEqual(cachesOf(project), []);
});

test("a module loader other than Node's, as Jest has, gets the separate files", () => {
  const project = install().write({
    "sandbox.js": `
      const ownRequire = Object.assign(require("node:module").createRequire(__dirname + "/dist/entries/"), { cache: {} });
      const exported = {};
      const text = require("node:fs").readFileSync("dist/entries/joined.js", "utf8");
      new Function("exports", "require", "__dirname", text)(exported, ownRequire, __dirname + "/dist/entries");
      console.log(exported.load("lib/word.js").word());`,
  });
  assert.equal(project.run("sandbox.js"), "separate");
});
