const assert = require("node:assert/strict");
const fs = require("node:fs");
const { Readable } = require("node:stream");
const { test } = require("node:test");
const { promisify } = require("node:util");
const Vinyl = require("vinyl");
const { createFiles } = require("../../dist/lib/input/files");
const { readPiped } = require("../../dist/lib/input/piped");
const { createProject } = require("../support/project");

const piped = (path, text) => ({ path, contents: Buffer.from(text) });

test("piped files lie over the disk, with their folders, until they are taken away", async () => {
  const project = createProject({ "a.js": "stored" });
  const [a, b] = [project.path("a.js"), project.path("new/deep/b.js")];
  const files = createFiles();
  assert.equal(files.list(project.path("new")), undefined);
  assert.deepEqual([...files.layOver([piped(a, "piped"), piped(b, "b")])], [a, b]);
  assert.equal(files.list(project.dir).get("new"), "directory");
  assert.deepEqual([...files.list(project.path("new"))], [["deep", "directory"]]);

  const { readFile, statSync, readdirSync, realpathSync } = files.fileSystem;
  assert.equal(await promisify(readFile)(a, "utf8"), "piped");
  assert.deepEqual([statSync(b).size, statSync(project.path("new")).isDirectory(), realpathSync(b)], [1, true, b]);
  assert.deepEqual(readdirSync(project.dir), ["a.js", "new", "package.json"]);
  await assert.rejects(promisify(readFile)(project.path("absent")), { code: "ENOENT" });

  assert.deepEqual([...files.layOver([piped(a, "piped")])], [b]);
  assert.equal(files.list(project.dir).has("new"), false);
  files.layOver([]);
  assert.equal(files.read(a).toString(), "stored");
});

test("a piped file is also found under its real path", () => {
  const project = createProject({ "real/a.js": "stored" });
  fs.symlinkSync(project.path("real"), project.path("link"), "junction");
  const files = createFiles();
  files.layOver([piped(project.path("link/a.js"), "piped")]);
  assert.equal(files.read(project.path("real/a.js")).toString(), "piped");
});

test("a Vinyl file may hold a buffer, a stream or nothing", async () => {
  const project = createProject({ "src/a.js": "stored" });
  const vinyl = (name, more) => new Vinyl({ base: project.path("src"), path: project.path("src", name), ...more });
  assert.equal(String((await readPiped(vinyl("a.js"))).contents), "stored");
  assert.equal(
    String((await readPiped(vinyl("b.js", { contents: Readable.from(["one", "two"]) }))).contents),
    "onetwo",
  );
  assert.equal(await readPiped(vinyl("")), undefined);
  await assert.rejects(readPiped(vinyl("absent.js")), /cannot be read/);
  const failing = new Readable({ read: () => failing.destroy(new Error("cut off")) });
  await assert.rejects(readPiped(vinyl("c.js", { contents: failing })), /cut off/);

  const sourceMap = { version: 3, sources: ["lib/a.coffee"], names: [], mappings: "AAAA" };
  assert.deepEqual((await readPiped(vinyl("a.js", { sourceMap }))).map.sources, [project.path("src/lib/a.coffee")]);
  assert.equal((await readPiped(vinyl("a.js", { sourceMap: { ...sourceMap, mappings: "" } }))).map, undefined);
});
