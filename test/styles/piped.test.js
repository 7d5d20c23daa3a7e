const assert = require("node:assert/strict");
const { Transform } = require("node:stream");
const { test } = require("node:test");
const gulp = require("gulp");
const pack = require("vinyl-pack");
const { createProject } = require("../support/project");
const { PNG, webConfig } = require("../support/styles");

const FILES = { "a.css": "a { b: url(a.png) }", "a.png": PNG };

/** Pipes both files, which gulp 5 decodes as text, and gives the emitted files by name. */
function bundle(project, change = (file) => file) {
  const config = project.config(
    webConfig({ entry: "./a.css", stats: "none", output: { assetModuleFilename: "[base]" } }),
  );
  const files = {};
  return new Promise((resolve, reject) => {
    gulp
      .src(Object.keys(FILES), { cwd: project.dir })
      .pipe(new Transform({ objectMode: true, transform: (file, _, done) => done(null, change(file)) }))
      .pipe(pack(config))
      .on("data", (file) => (files[file.relative] = file.contents))
      .on("error", reject)
      .on("end", () => resolve(files));
  });
}

test("a piped image that gulp has decoded comes out with the bytes on disk", async () => {
  const files = await bundle(createProject(FILES));
  assert.deepEqual(Object.keys(files).sort(), ["a.png", "main.css"]);
  assert.deepEqual(files["a.png"], PNG);
});

test("a decoded image that was changed afterwards fails, and names the remedy", async () => {
  const append = (file) => Object.assign(file, { contents: Buffer.concat([file.contents, Buffer.from(" ")]) });
  await assert.rejects(bundle(createProject(FILES), append), /encoding: false/);
});
