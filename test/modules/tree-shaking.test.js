const assert = require("node:assert/strict");
const { test } = require("node:test");
const { shaken } = require("./support");

test("unused statements go, effects stay, and a program that needs no runtime gets none", async () => {
  const { project, code } = await shaken({
    "index.js": `import * as lib from "./lib"; import data from "./data.json"; import { sep } from "node:path";
      console.log(lib.used(), data.kept, sep.length);`,
    "lib.js": `/*! a licence */
      export const unused = () => import("./lazy") + "DROPPED";
      export const used = () => "used";
      export const annotated = /*#__PURE__*/ used("DROPPED");
      /*#__NO_SIDE_EFFECTS__*/ function make() {}
      export const made = make("DROPPED");
      export class Unused { static field = "DROPPED"; }
      export const getter = { get x() { console.log("getter"); } }.x;
      export const converted = \`\${{ toString: () => console.log("converted") }}\`;`,
    "lazy.js": "",
    "data.json": { kept: 1, other: "DROPPED" },
  });
  assert.equal(project.run(), "getter\nconverted\nused 1 1");
  assert.doesNotMatch(code, /DROPPED|__webpack_/);
  assert.match(code, /a licence/);
  assert.deepEqual(project.list(), ["main.js"]);
});

test("a package without side effects gives only what is used", async () => {
  const { project, code } = await shaken({
    "index.js": `import { a } from "kit"; console.log(a());`,
    "node_modules/kit/package.json": { sideEffects: ["./setup.js"] },
    "node_modules/kit/index.js": `export { a } from "./setup"; export * from "./b"; console.log("DROPPED");`,
    "node_modules/kit/setup.js": `export { a } from "./a"; console.log("setup");`,
    "node_modules/kit/a.js": `export const a = () => "a";`,
    "node_modules/kit/b.js": `export const b = console.log("DROPPED");`,
  });
  assert.equal(project.run(), "setup\na");
  assert.doesNotMatch(code, /DROPPED/);
});

test("exports of CommonJS go only when nothing can reach them", async () => {
  const { project, code } = await shaken(
    {
      "index.js": `import { a } from "./forward"; console.log(a(), require("./method").run(), require("./leaks").list());`,
      "forward.js": `module.exports = require("./closed");`,
      "closed.js": `exports.a = () => exports.b; exports.b = "b"; exports.c = () => "DROPPED";`,
      "method.js": `exports.run = function () { return this.hidden; }; exports.hidden = "hidden";`,
      "leaks.js": `exports.list = () => Object.keys(exports).join(); exports.other = 1;`,
    },
    { optimization: {} },
  );
  assert.equal(project.run(), "b hidden list,other");
  assert.doesNotMatch(code, /DROPPED/);
});

test("each of several entries keeps only its own part of a shared module", async () => {
  const { project } = await shaken(
    {
      "a.js": `import { a } from "./shared"; console.log(a());`,
      "b.js": `import { b } from "./shared"; console.log(b());`,
      "shared.js": `export const a = () => "only a"; export const b = () => "only b";`,
    },
    { entry: { a: "./a.js", b: "./b.js" } },
  );
  assert.deepEqual([project.run("dist/a.js"), project.run("dist/b.js")], ["only a", "only b"]);
  assert.doesNotMatch(project.read("dist/a.js"), /only b|__webpack_/);
});

test("import() keeps only the exports that are taken from it", async () => {
  const { project } = await shaken({
    "index.js": `import("./lazy").then(({ a }) => console.log(a)).then(async () => console.log((await import("./lazy")).b));`,
    "lazy.js": `export const a = "first", b = "second"; export const c = "DROPPED";`,
  });
  assert.equal(project.run(), "first\nsecond");
  for (const file of project.list()) assert.doesNotMatch(project.read(`dist/${file}`), /DROPPED/);
});

test("a variable that is only assigned goes, and so do the exports of a context that nothing reads", async () => {
  const { project, code } = await shaken({
    "index.js": `import { reset, count } from "./state.js";
      console.log(reset(), count);
      import(/* webpackMode: "eager", webpackExports: "used" */ \`./pages/\${"a".repeat(1)}.js\`).then((page) => console.log(page.used));`,
    "state.js": `let cache = () => "UNUSED"; export let count = 0; export const reset = () => (cache = count = 2);`,
    "pages/a.js": `export const used = "page"; export const other = "UNUSED";`,
  });
  assert.equal(project.run(), "2 2\npage");
  assert.doesNotMatch(code, /UNUSED/);
});
