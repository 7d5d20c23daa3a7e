const assert = require("node:assert/strict");
const { test } = require("node:test");
const { createProject, MODES } = require("../support/project");

async function report(files, config) {
  const stats = await createProject(files).tryBuild(config);
  return { text: stats.toString("errors-warnings"), failed: stats.hasErrors() };
}

test("a missing export names the nearest one, as a warning or in a strict module as an error", async () => {
  const files = { "lib.mjs": "export const colour = 1;", "index.js": `import { color } from "./lib.mjs";\ncolor;` };
  const loose = await report(files);
  assert.match(loose.text, /index\.js:1:10: export 'color' was not found in '\.\/lib\.mjs'[^]*Did you mean 'colour'\?/);
  assert.equal(loose.failed, false);
  assert.equal((await report({ ...files, "package.json": { type: "module" } })).failed, true);
  assert.equal(
    (await report(files, { module: { parser: { javascript: { exportsPresence: "error" } } } })).failed,
    true,
  );
});

test("a cycle that reads a binding before it is set is shown", async () => {
  const { text } = await report({
    "index.js": `import "./b"; export class A {}`,
    "b.js": `import { A } from "./index"; export class B extends A {}`,
  });
  assert.match(text, /b\.js:1:10: 'A' is read before it is set.*\.\/index\.js -> \.\/b\.js -> \.\/index\.js/);
});

test("syntax errors in scripts and JSON give their place", async () => {
  const { text } = await report({
    "index.js": `import "./bad.js"; import "./comma.json"; import "./word.json";`,
    "bad.js": "import a from 'a';\nconst b = ;",
    "comma.json": `[\n  1,\n]`,
    "word.json": `{\n  "a": nope\n}`,
  });
  assert.match(text, /bad\.js:2:11: Syntax error[^]*> 2 \| const b = ;[^]*imported by \.\/index\.js/);
  assert.match(text, /comma\.json:2:4: Invalid JSON/);
  assert.match(text, /word\.json:2:8: Invalid JSON/);
});

test("a request that is too dynamic, and a bad magic comment, get warnings", async () => {
  const { text } = await report({
    "index.js": `require(process.argv[2]);\nimport(/* webpackMode: "soon" */ "./a");`,
    "a.js": "",
  });
  assert.match(text, /index\.js:1:9: Critical dependency/);
  assert.match(text, /index\.js:2:1: .*webpackMode must be one of/);
});

test("an expression of 20,000 terms builds, and nesting past the limit is refused by name", async () => {
  const project = createProject({
    "index.js": `const a = process.argv.length - 1; console.log(${Array(20_000).fill("a").join("+")});`,
  });
  for (const mode of MODES) {
    await project.build({ mode });
    assert.equal(project.run(), "20000");
  }
  const { text } = await report({ "index.js": `x = ${"[".repeat(60_000)}${"]".repeat(60_000)};` });
  assert.match(text, /index\.js:1:\d+: The code is nested more than 50,000 levels deep/);
});

test("a chain of 20,000 re-exports builds, and runs from its end", async () => {
  const files = {
    "index.js": `import { end } from "./m/0.js"; console.log(end(), left);`,
    "m/20000.js": `globalThis.left = 20000; export const end = () => "end";`,
  };
  for (let n = 0; n < 20_000; n++) {
    files[`m/${n}.js`] =
      `export ${n % 2 ? "*" : "{ end }"} from "./${n + 1}.js"; if (--left !== ${n}) throw "out of order";`;
  }
  const project = createProject(files);
  await project.build({ mode: "production" });
  assert.equal(project.run(), "end 0");
});

test("a chain of imports longer than the engine's stack runs in development too", async () => {
  const files = {
    "index.js": `import { count } from "./m/0.js"; console.log(count);`,
    "m/5000.js": "export const count = 0;",
  };
  for (let n = 0; n < 5000; n++)
    files[`m/${n}.js`] = `import { count as rest } from "./${n + 1}.js"; export const count = rest + 1;`;
  const project = createProject(files);
  await project.build();
  assert.equal(project.run(), "5000");
});

test("import in a package of type commonjs names that field", async () => {
  const { text } = await report({ "package.json": { type: "commonjs" }, "index.js": "export const a = 1;" });
  assert.match(text, /index\.js:1:1: .*declared to be CommonJS[^]*Remove "type": "commonjs"/);
});

test("a missing export is shown at its line in TypeScript, with the remedy for a type", async () => {
  const files = {
    "index.ts": `interface A {}\n\n\nexport { T } from "./b";`,
    "b.ts": "export type T = 1;\nexport {};",
  };
  const { text } = await report(files, { entry: "./index.ts" });
  assert.match(text, /index\.ts:4:10: export 'T' was not found[^]*export type \{ T \}/);
});
