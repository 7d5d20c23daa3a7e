const assert = require("node:assert/strict");
const { test } = require("node:test");
const { onCompilation } = require("../support/compiler");
const { createProject } = require("../support/project");

const app = () =>
  createProject({
    "index.js":
      'import { a } from "./a.js";\nimport(/* webpackChunkName: "lazy", webpackPrefetch: true */ "./b.js").then(a);',
    "a.js": "export const a = console.log, unused = 1;",
    "b.js": "export default 2;",
  });

const faulty = () =>
  createProject({
    "index.js": 'require("./a");',
    "a.js": 'try { require("./optional"); } catch {}\nrequire("./missing");',
  });

test("the default text is a table of files and sizes, and a last line", async () => {
  const lines = (await app().build()).toString().split("\n");
  assert.equal(lines.length, 3);
  assert.ok(lines.some((line) => /^main\.js +[\d.]+ (B|KiB)$/.test(line)));
  assert.match(lines[2], /^vinyl-pack [\d.]+ compiled successfully in \d+ ms$/);
});

test("a long table is cut, and says what it left out", async () => {
  assert.match((await app().build()).toString({ assetsSpace: 1 }), /^main\.js.*\n1 more file, \d+ B\n/);
});

test("each preset shows what its name says", async () => {
  const stats = await faulty().tryBuild({ stats: "errors-only", optimization: { emitOnErrors: true } });
  const shown = (preset) =>
    ["main.js", "WARNING", "ERROR", "Entrypoint"].filter((part) => stats.toString(preset).includes(part));
  assert.equal(stats.toString("none"), "");
  assert.equal(stats.toString(false), "");
  assert.deepEqual(shown(undefined), ["ERROR"]);
  assert.deepEqual(shown("errors-warnings"), ["WARNING", "ERROR"]);
  assert.deepEqual(shown("minimal"), ["WARNING", "ERROR"]);
  assert.deepEqual(shown("normal"), ["main.js", "WARNING", "ERROR"]);
  assert.deepEqual(shown("detailed"), ["main.js", "WARNING", "ERROR", "Entrypoint"]);
  assert.match(stats.toString("summary"), /^vinyl-pack [\d.]+ compiled with 1 error and 1 warning$/);
  assert.match(stats.toString("verbose"), /\.\/a\.js.*\n(.*\n)*.*cjs require \.\/a \.\/index\.js 1:/);
  assert.ok(stats.toString({ colors: true }).includes("\x1b[31m"));
  assert.throws(() => stats.toString("loud"), /"loud" is not a stats preset/);
});

test("an error has its place, frame and chain, once, as text, JSON and record", async () => {
  const plugins = [onCompilation(({ hooks }) => hooks.finishModules.tap("Test", () => {}))];
  const stats = await faulty().tryBuild({ plugins });
  assert.match(stats.toString(), /ERROR a\.js:2:\d+: .*missing[^]*> 2 \| require[^]*imported by \.\/index\.js/);
  const { errors, errorsCount } = stats.toJson();
  assert.equal(errorsCount, 1);
  assert.equal(errors[0].moduleName, "./a.js");
  assert.equal(stats.compilation.errors[0].module.readableIdentifier(), "./a.js");
  assert.deepEqual(
    stats.diagnostics.map(({ severity, line }) => [severity, line]),
    [
      ["error", 2],
      ["warning", 1],
    ],
  );
});

test("ignoreWarnings takes patterns, objects and functions", async () => {
  const project = createProject({ "index.js": 'try { require("./optional"); } catch {}' });
  const warns = async (filter) => (await project.build({ ignoreWarnings: [filter] })).hasWarnings();
  assert.equal(await warns(/optional/), false);
  assert.equal(await warns({ module: /index\.js/ }), false);
  assert.equal(await warns((warning) => warning.message.includes("optional")), false);
  assert.equal(await warns({ module: /other\.js/ }), true);
});

test("the JSON describes assets, chunks, modules and entrypoints", async () => {
  const project = app();
  const stats = await project.build({ mode: "production", devtool: "source-map", output: { publicPath: "/static/" } });
  const json = JSON.parse(JSON.stringify(stats.toJson()));
  assert.deepEqual([json.publicPath, json.outputPath, json.hash], ["/static/", project.path("dist"), stats.hash]);
  assert.deepEqual(json.assetsByChunkName, { main: ["main.js"], lazy: ["lazy.js"] });
  const main = json.assets.find(({ name }) => name === "main.js");
  assert.equal(main.size, Buffer.byteLength(project.read("dist/main.js")));
  assert.deepEqual(
    main.related.map(({ name }) => name),
    ["main.js.map"],
  );
  assert.deepEqual(json.entrypoints.main.assets, [{ name: "main.js", size: main.size }]);
  assert.deepEqual(json.entrypoints.main.childAssets, { prefetch: ["lazy.js"] });
  const lazy = json.chunks.find(({ initial }) => !initial);
  assert.deepEqual([lazy.files, lazy.parents, lazy.origins[0].request], [["lazy.js"], main.chunks, "./b.js"]);
  assert.deepEqual(
    lazy.modules.map(({ name }) => name),
    ["./b.js"],
  );
  const a = json.modules.find(({ name }) => name === "./a.js");
  assert.deepEqual(
    [a.issuerName, a.depth, a.providedExports.sort(), a.usedExports],
    ["./index.js", 1, ["a", "unused"], ["a"]],
  );
  assert.deepEqual(Object.keys(stats.toJson({ all: false, hash: true })), ["hash"]);
});

test("an error goes into the list that a plugin took earlier", async () => {
  const plugin = onCompilation(({ errors, hooks }) =>
    hooks.afterSeal.tap("Test", () => errors.push(new Error("late"))),
  );
  assert.equal((await faulty().tryBuild({ plugins: [plugin] })).toJson().errorsCount, 2);
});

test("what plugins report and log shows in the stats", async () => {
  const plugin = onCompilation((compilation) => {
    compilation.errors.push(new Error("an error object"), "a string");
    compilation.warnings.push({ message: "a plain object", file: "notes.txt" });
    compilation.getLogger("Test").warn("%d logged", 2);
    compilation.getLogger("Test").debug("hidden");
  });
  const stats = await app().tryBuild({ plugins: [plugin] });
  assert.match(
    stats.toString(),
    /LOG from Test\n {2}2 logged\n\nWARNING notes.txt: a plain object\n\nERROR an error object\n\nERROR a string/,
  );
  assert.match(stats.toString({ loggingDebug: [/Test/] }), /hidden/);
});
