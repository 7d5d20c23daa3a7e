const assert = require("node:assert/strict");
const fs = require("node:fs");
const { Readable } = require("node:stream");
const { pipeline } = require("node:stream/promises");
const { test } = require("node:test");
const gulp = require("gulp");
const Vinyl = require("vinyl");
const pack = require("vinyl-pack");
const { createProject } = require("../support/project");

const SOURCES = {
  "index.js":
    '#!/usr/bin/env node\nimport data from "./data.json";\nimport "./look.css";\nconsole.log(`naïve\n😀`, data.name);\n',
  "data.json": '{\n"name": "café"\n}\n',
  "look.css": 'a::after {\n  content: "é";\n}\n',
};

const SAVINGS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16, little-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

const saved = (save) => Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [name, save(text)]));
const outputOf = (project) => project.list().map((name) => [name, project.read(`dist/${name}`)]);
const CONFIG = { mode: "production", target: "web" };

function throughGulp(project, options) {
  const source = gulp.src(["*.js", "*.json", "*.css"], { cwd: project.dir, ...options });
  return pipeline(source, pack({ ...project.config(CONFIG), quiet: true }), gulp.dest(project.path("dist")));
}

test("files give the same bundle however they were saved, from the disk or piped", async () => {
  const clean = createProject(SOURCES);
  await clean.build(CONFIG);
  assert.equal(clean.run(), "naïve\n😀 café");
  for (const [name, save] of Object.entries(SAVINGS)) {
    for (const options of [undefined, {}, { encoding: false }, { buffer: false }]) {
      const project = createProject(saved(save));
      await (options ? throughGulp(project, options) : project.build(CONFIG));
      assert.deepEqual(outputOf(project), outputOf(clean), `${name}, ${JSON.stringify(options)}`);
    }
  }
});

test("text that is not UTF-8 is named with its line, also after gulp has decoded it", async () => {
  for (const name of Object.keys(SOURCES)) {
    const project = createProject({ ...SOURCES, [name]: Buffer.from(SOURCES[name], "latin1") });
    const place = new RegExp(`${name}:${name === "index.js" ? 4 : 2}:\\d+[^]*not valid UTF-8`);
    assert.match((await project.tryBuild(CONFIG)).toString({ preset: "errors-only", colors: false }), place);
    await assert.rejects(throughGulp(project, {}), place);
    assert.deepEqual(project.list(), []);
  }
});

test("an earlier plugin that changes a damaged file does not hide the damage", async () => {
  const project = createProject({ "index.js": Buffer.from('console.log("café")', "latin1") });
  async function* addHeader(files) {
    for await (const file of files) yield Object.assign(file, { contents: Buffer.from(`// header\n${file.contents}`) });
  }
  const config = { ...project.config(), quiet: true };
  await assert.rejects(
    pipeline(gulp.src(project.path("index.js")), addHeader, pack(config), gulp.dest(project.path("dist"))),
    /index\.js[^]*UTF-8/,
  );
});

test("a picture that gulp has decoded comes out byte for byte, also under a new name", async () => {
  const picture = Buffer.from("89504e470d0a1a0aff00fe", "hex");
  const project = createProject({ "index.js": 'require("./new.png")', "old.png": picture });
  async function* rename(files) {
    for await (const file of files) yield Object.assign(file, { stem: "new" });
  }
  const config = project.config({
    quiet: true,
    module: { rules: [{ test: /png$/, type: "asset/resource", generator: { filename: "[base]" } }] },
  });
  await pipeline(
    gulp.src(project.path("old.png")),
    rename,
    pack(config),
    gulp.dest(project.path("dist"), { encoding: false }),
  );
  assert.deepEqual(fs.readFileSync(project.path("dist/new.png")), picture);

  const orphan = new Vinyl({ base: project.dir, path: project.path("new.png"), contents: Buffer.from(`${picture}`) });
  await assert.rejects(
    pipeline(Readable.from([orphan]), pack(config), gulp.dest(project.path("dist"))),
    /encoding: false/,
  );
});

test("a replacement character that the file itself holds is ordinary text", async () => {
  const project = createProject({ "index.js": 'console.log("\ufffd".codePointAt(0))' });
  await throughGulp(project, {});
  assert.equal(project.run(), "65533");
});

test("encodings that would have to be guessed are refused", async () => {
  const cases = [
    [Buffer.from("let a", "utf16le"), /no byte-order mark/],
    [Buffer.from("fffe00006100000", "hex"), /UTF-32/],
    [Buffer.from("fffe610062", "hex"), /not valid UTF-16/],
  ];
  for (const [bytes, expected] of cases) {
    assert.match((await createProject({ "index.js": bytes }).tryBuild()).toString("errors-only"), expected);
  }
});
