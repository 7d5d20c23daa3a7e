const assert = require("node:assert/strict");
const { test } = require("node:test");
const { findConfig, resolveConfig } = require("../../dist/lib/config/resolve-config");
const { createProject } = require("../support/project");

const load = (project, name, env) => resolveConfig(name, env, { mode: "none" }, project.dir);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("a configuration loads from every kind of file, however it was saved", async () => {
  const files = {
    "a.js": 'module.exports = { name: "café" }',
    "b.cjs": '\ufeffmodule.exports = Promise.resolve({\r\n name: "café" })',
    "c.mjs": 'export default await Promise.resolve({ name: "café" })',
    "d.js": 'export default () => ({ name: "café" })',
    "e.json": '\ufeff{ "name": "café" }',
    "f.js": utf16('module.exports = { name: "café" }'),
    "g.mjs": utf16('import path from "node:path"; export default { name: path.basename("/café") }'),
    "h.ts": 'const name: string = "café"; export = { name }',
    "i.cts": '#!/usr/bin/env node\nmodule.exports = { name: "café" as string }',
    "j.mts": 'import type { X } from "nowhere"; export default { name: "café" } satisfies X',
  };
  const project = createProject(files);
  for (const name of Object.keys(files)) assert.deepEqual({ ...(await load(project, name)) }, { name: "café" }, name);
});

test("a TypeScript configuration has `__dirname` and `import.meta`, and imports other TypeScript", async () => {
  const project = createProject({
    "pack.config.ts": `import * as path from "path"; import { Kind } from "./parts/kind.js";
      export default (env: { a: string }, argv: any) =>
        [{ context: path.join(__dirname, Kind.Web), name: path.basename(import.meta.url) + env.a + argv.mode }];`,
    "parts/kind.ts": 'export enum Kind { Web = "web" }',
    "webpack.config.js": "",
  });
  assert.equal(findConfig(project.dir), project.path("pack.config.ts"));
  assert.deepEqual(await load(project, "pack.config", { a: "-" }), [
    { context: project.path("web"), name: "pack.config.ts-none" },
  ]);
});

test("`extends` lays a configuration over others", async () => {
  const project = createProject({
    "base/a.js": 'module.exports = { extends: "./b.js", plugins: ["a"], output: { path: "/a", filename: "a.js" } }',
    "base/b.js": 'module.exports = () => ({ mode: "none", plugins: ["b"] })',
    "top.js": 'module.exports = { extends: "./base/a.js", plugins: ["top"], output: { filename: "top.js" } }',
    "loop.js": 'module.exports = { extends: "./loop.js" }',
  });
  const merged = { mode: "none", plugins: ["b", "a", "top"], output: { path: "/a", filename: "top.js" } };
  assert.deepEqual(await load(project, "top.js"), merged);
  await assert.rejects(load(project, "loop.js"), /extends itself/);
});

test("a file that cannot be loaded is named, with the line", async () => {
  const project = createProject({
    "throws.js": "\n\nnothing.here;",
    "syntax.ts": "export default {\n  a: ,\n}",
    "latin.js": Buffer.from('\nmodule.exports = { name: "café" }', "latin1"),
    "empty.js": "module.exports = () => {}",
  });
  const expected = {
    "throws.js": ["config-failed", 3],
    "syntax.ts": ["config-failed", 2],
    "latin.js": ["invalid-encoding", 2],
    "empty.js": ["invalid-option", undefined],
  };
  for (const [name, [code, line]] of Object.entries(expected)) {
    const [found] = await load(project, name).then(assert.fail, (error) => error.diagnostics);
    assert.deepEqual([found.file, found.code, found.line], [project.path(name), code, line]);
  }
  await assert.rejects(load(project, "absent.js"), /no configuration file/);
});
