const assert = require("node:assert/strict");
const { test } = require("node:test");
const { eachMapping, originalPositionFor, TraceMap } = require("@jridgewell/trace-mapping");
const { MODES, createProject } = require("../support/project");

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/;

// Every `spot…` is a global that occurs once, so no minifier renames or moves it.
const files = {
  "index.js": `import { value as renamed, act } from "./lib/first";
import second from "./lib/second.cjs";
const value = "😀 é"; globalThis.run = () => [value, renamed, spotA, act(spotB), second(spotC)];
/* a comment
   of two lines */ globalThis.more = () => { if (process.env.NODE_ENV === "none") gone(); return spotD; };
globalThis.lazy = () => import("./lib/lazy").then(() => spotE);`,
  "lib/first.js": `export const value = globalThis.input;\r\n\r\nexport function act(parameter) {\r\n\treturn [parameter, "\u2028", spotF, parameter];\r\n}`,
  "lib/second.cjs": "module.exports = function () { return require('./first').value + spotG; };",
  "lib/lazy.js": "export default () => spotH;",
};

function spotsIn(text) {
  return text
    .split(LINE_BREAK)
    .flatMap((row, index) =>
      [...row.matchAll(/spot[A-Z]/g)].map((match) => ({ spot: match[0], line: index + 1, column: match.index })),
    );
}

function assertSpots(project, sources, { columns = true } = {}) {
  const found = {};
  for (const file of project.list().filter((name) => name.endsWith(".js"))) {
    const map = new TraceMap(project.read(`dist/${file}.map`));
    for (const { spot, ...generated } of spotsIn(project.read(`dist/${file}`))) {
      const { source, line, column } = originalPositionFor(map, generated);
      found[spot] = `${source?.replace(/^webpack:\/\/[^/]*\/(\.\/)?/, "")}:${line}:${column}`;
    }
  }
  const expected = Object.entries(sources).flatMap(([name, text]) =>
    spotsIn(text).map(({ spot, line, column }) => [spot, `${name}:${line}:${columns ? column : 0}`]),
  );
  assert.deepEqual(found, Object.fromEntries(expected));
}

for (const [title, config] of [
  ["in development", {}],
  ["hoisted", { mode: "production", optimization: { minimize: false } }],
  ["minified", { mode: "production" }],
  ["minified for ES5", { mode: "production", target: ["node", "es5"] }],
]) {
  test(`a map is right to the column ${title}`, async () => {
    const project = createProject(files);
    await project.build({ ...config, devtool: "source-map" });
    assertSpots(project, files);
  });
}

test("a cheap map is right to the line", async () => {
  const project = createProject(files);
  await project.build({ devtool: "cheap-source-map" });
  assertSpots(project, files, { columns: false });
});

test("a map stays right behind a banner and a licence notice", async () => {
  const { BannerPlugin } = require("vinyl-pack/webpack");
  const sources = { ...files, "lib/second.cjs": `/*! licensed */\n${files["lib/second.cjs"]}` };
  const project = createProject(sources);
  await project.build({ mode: "production", devtool: "source-map", plugins: [new BannerPlugin("two\nlines")] });
  assertSpots(project, sources);
});

for (const mode of MODES) {
  test(`a map leads through a loader's to the original file in ${mode}`, async () => {
    const sources = {
      "index.ts":
        "interface Unused { a: 1 }\n\nconst list: Array<number> = [spotA as number];\n\nuse<string>(list, spotB!);",
    };
    const project = createProject(sources);
    await project.build({ mode, entry: "./index.ts", devtool: "source-map" });
    assertSpots(project, sources);
    assert.deepEqual(JSON.parse(project.read("dist/main.js.map")).sourcesContent, [sources["index.ts"]]);
  });
}

test("the names in a minified map are those written at its positions", async () => {
  const project = createProject(files);
  await project.build({ mode: "production", devtool: "source-map" });
  const map = new TraceMap(project.read("dist/main.js.map"));
  const names = new Set();
  eachMapping(map, ({ source, originalLine, originalColumn, name }) => {
    if (name === null) return;
    const row = map.sourcesContent[map.resolvedSources.indexOf(source)].split(LINE_BREAK)[originalLine - 1];
    assert.equal(row.slice(originalColumn, originalColumn + name.length), name);
    names.add(name);
  });
  assert.ok(names.has("parameter"));
});

test("Node's own stack traces name the original place", async () => {
  const project = createProject({
    "index.js": 'import { fail } from "./fail";\ntry { fail(); fail(); } catch (error) { console.log(error.stack); }',
    "fail.js": 'export function fail() {\n  if (process.pid) throw new Error("no");\n}',
  });
  for (const mode of MODES) {
    await project.build({ mode, devtool: "source-map" });
    assert.match(project.run("--enable-source-maps", "dist/main.js"), /fail\.js:2:(26|30)\)?\n.*index\.js:2:7/);
  }
});
