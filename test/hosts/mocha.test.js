const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { createUserProject, run, start } = require("../support/tools");

const mocha = (project, line, options) =>
  run(project, "vinyl-pack", ["mocha", ...line.split(" ").filter(Boolean)], options);
const spec = (title, body = "", imports = "") =>
  `import assert from "node:assert";${imports}\nit(${JSON.stringify(title)}, async () => {\n${body}\n});`;
const titlesOf = (stdout, list = "passes") => JSON.parse(stdout)[list].map(({ title }) => title);

test("runs ./test with the project's configuration, and leaves no temporary files", async () => {
  const project = createUserProject({
    "webpack.config.js": `module.exports = {
      entry: "./absent.js",
      output: { filename: "[contenthash].js", library: "App", path: __dirname + "/dist" },
      optimization: { runtimeChunk: "single", splitChunks: { chunks: "all", minSize: 0 } },
      externals: { outside: "commonjs outside", maths: "Math" },
      plugins: [new (require("clean-webpack-plugin").CleanWebpackPlugin)({ cleanOnceBeforeBuildPatterns: [__dirname + "/src"] })],
      resolve: { alias: { "@": __dirname + "/src" } },
    };`,
    "node_modules/outside/index.js": "module.exports = __filename;",
    "src/state.ts": "export const seen: string[] = [];",
    "src/lazy.js": 'export default "lazy";',
    "test/a.js": spec(
      "aliases",
      'seen.push("a"); assert.equal((await import("@/lazy")).default, "lazy");',
      'import { seen } from "@/state";',
    ),
    "test/b.mjs": spec("sharing", 'assert.deepEqual(seen, ["a"]);', 'import { seen } from "@/state.ts"; await 0;'),
    "test/c.js": spec(
      "paths",
      "console.error(__dirname, __filename, outside); assert.equal(import.meta.dirname, __dirname); assert.equal(maths, Math);",
      'import outside from "outside"; import maths from "maths"; import { it } from "mocha";',
    ),
    "test/deep/skipped.js": "const = 1;",
    "tmp/.keep": "",
  });
  const { stdout, output } = await mocha(project, "--reporter json", { env: { TMPDIR: project.path("tmp") } });
  assert.deepEqual(titlesOf(stdout), ["aliases", "sharing", "paths"]);
  assert.equal(JSON.parse(stdout).passes[0].file, project.path("test/a.js"));
  assert.ok(
    output.includes(["test", "test/c.js", "node_modules/outside/index.js"].map((name) => project.path(name)).join(" ")),
    output,
  );
  assert.deepEqual([fs.readdirSync(project.path("tmp")), project.list()], [[".keep"], []]);
  assert.ok(fs.existsSync(project.path("node_modules/outside/index.js")));
});

test("the exit code counts failures, and stack traces name the original lines", async () => {
  const project = createUserProject({
    "src/boom.ts": 'type A = 1;\n\nexport function boom(): A {\n  throw new Error("boom");\n}',
    "test/a.js": spec("one", "boom();", 'import { boom } from "../src/boom";'),
    "test/b.js": spec("two", "assert.equal(1, 2);"),
  });
  const { output } = await mocha(project, "", { code: 2 });
  for (const place of [/src.boom\.ts:4:9/, /test.a\.js:3:1/, /test.b\.js:3:\d+/]) assert.match(output, place);
});

test("a build error fails the run, and no spec runs", async () => {
  const project = createUserProject({ "test/a.js": spec("fine"), "test/b.js": 'import "./nowhere";' });
  const { output } = await mocha(project, "", { code: 1 });
  assert.match(output, /test\/b\.js:1:\d+.*nowhere/);
  assert.doesNotMatch(output, /fine|passing/);
  assert.match((await mocha(project, "none/*.js", { code: 1 })).output, /No test files found/);
});

for (const flags of ["", "--parallel --jobs 2"]) {
  test(`.mocharc, Mocha's flags, root hooks and mochapack's flags work ${flags}`, async () => {
    const body =
      'assert.deepEqual([WORD, process.env.NODE_ENV, global.required, global.included, global.packaged], ["hello", "production", 1, 1, 1]);';
    const project = createUserProject({
      ".mocharc.json": {
        spec: "checks",
        extension: ["ts"],
        recursive: true,
        ignore: "checks/ignored.ts",
        require: "./hooks.js",
      },
      "hooks.js": "exports.mochaHooks = { beforeEach() { global.required = 1; } };",
      "include.ts": "export const mochaHooks = { beforeEach(): void { global.included = 1; } };",
      "node_modules/set-up/index.js": "global.packaged = 1;",
      "test.config.js":
        'module.exports = (env) => ({ plugins: [new (require("webpack").DefinePlugin)({ WORD: `"${env.word}"` })] });',
      "checks/a.ts": spec("chosen a", body),
      "checks/deep/b.ts": spec("chosen b", body),
      "checks/c.ts": spec("left out", "assert.fail();"),
      "checks/ignored.ts": "const = 1;",
    });
    const own =
      "--webpack-config test.config.js --webpack-env.word=hello --mode production --include include --include set-up";
    const { stdout } = await mocha(project, `${own} -R json --grep chosen ${flags}`);
    assert.deepEqual(titlesOf(stdout).sort(), ["chosen a", "chosen b"]);
  });
}

test("--watch runs what an edit affects and what last failed, with root hooks, and finds new specs", async (t) => {
  const project = createUserProject({
    "src/a.js": "export default 1;",
    "src/b.js": "export default 1;",
    "data/rows.csv": "1",
    "test/0-hooks.js": "beforeEach(() => { global.hooked = true; }); it('spec-hooks', () => {});",
    "test/a.js": spec("spec-a", "assert.ok(global.hooked); assert.equal(a, 1);", 'import a from "../src/a";'),
    "test/b.js": spec("spec-b", "assert.ok(global.hooked && b);", 'import b from "../src/b";'),
  });
  const running = start(t, project, "vinyl-pack", "mocha --watch --watch-files data -R tap".split(" "));
  const nextRun = async () =>
    [...(await running.next(/waiting for changes/)).matchAll(/^(ok|not ok) \d+ spec-(\w+)/gm)].map(
      ([, outcome, name]) => `${name} ${outcome}`,
    );
  assert.deepEqual(await nextRun(), ["hooks ok", "a ok", "b ok"]);
  project.write({ "src/a.js": "export default 2;" });
  assert.deepEqual(await nextRun(), ["a not ok"]);
  project.write({ "src/b.js": "export default 2;" });
  assert.deepEqual(await nextRun(), ["a not ok", "b ok"]);
  project.write({ "src/a.js": "export default ;" });
  await running.next(/src\/a\.js:1:16[^]*no spec runs/);
  project.write({ "src/a.js": "export default 1;" });
  assert.deepEqual(await nextRun(), ["a ok"]);
  project.write({ "test/c.js": spec("spec-c", "assert.ok(global.hooked);") });
  assert.deepEqual(await nextRun(), ["c ok"]);
  fs.rmSync(project.path("test/c.js"));
  project.write({ "src/b.js": "export default 3;" });
  assert.deepEqual(await nextRun(), ["b ok"]);
  project.write({ "data/rows.csv": "2" });
  assert.deepEqual(await nextRun(), ["hooks ok", "a ok", "b ok"]);
  assert.equal((await running.interrupt()).code, 0);
});

test("Ctrl-C fails a single run, and leaves no temporary files", async (t) => {
  const project = createUserProject({
    "test/a.js": 'it("hangs", () => new Promise(() => console.log("STARTED"))).timeout(100000);',
    "tmp/.keep": "",
  });
  const running = start(t, project, "vinyl-pack", ["mocha", "--node-option", "stack-size=900"], {
    TMPDIR: project.path("tmp"),
  });
  await running.next(/STARTED/);
  assert.equal((await running.interrupt()).code, 130);
  assert.deepEqual(fs.readdirSync(project.path("tmp")), [".keep"]);
});
