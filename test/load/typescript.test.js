const assert = require("node:assert/strict");
const { test } = require("node:test");
const { errorsOf, printed } = require("../support/outcomes");
const { createProject, MODES } = require("../support/project");

for (const mode of MODES) {
  test(`TypeScript and JSX need no rule (${mode})`, async () => {
    const files = {
      "index.ts": `import { Shape, area } from "./shape"; import { view } from "./view.js"; import { card } from "./card";
        import strict from "./strict.mjs"; import old from "./old";
        const shape: Shape = { side: 3 };
        console.log(area(shape), view, card, strict, old);`,
      "shape.ts":
        "export interface Shape { side: number } const enum N { Two = 2 } export const area = (s: Shape) => s.side ** N.Two;",
      "view.tsx": "export const view = (<b id={1 as number} />).type;",
      "card.jsx": "export const card = (<i>x</i>).props.children;",
      "strict.mts": 'export default "mts" as string;',
      "old.cts": 'import path = require("path"); export = path.basename("/cts");',
    };
    assert.equal(await printed(files, { mode, entry: "./index" }), "9 b x mts cts");
  });
}

test("the nearest tsconfig.json sets paths, JSX, decorators and class fields", async () => {
  const files = {
    "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "wrong" } },
    "base.json":
      '{ /* shared */ "compilerOptions": { "paths": { "~/*": ["./absent/*", "lib/*"] }, "experimentalDecorators": true, } }',
    "app/tsconfig.json": Buffer.from(
      '\ufeff{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      "utf16le",
    ),
    "app/tsconfig.app.json": {
      extends: "../base.json",
      compilerOptions: { jsx: "react", jsxFactory: "h", target: "es2020", allowJs: true },
    },
    "lib/h.ts": "export const h = (tag: string) => `<${tag}>`;",
    "app/plain.js": 'export { h as again } from "~/h";',
    "app/index.tsx": `import { h } from "~/h"; import { again } from "./plain";
      const mark = (target: object, key: string) => console.log("marked", key);
      class A { @mark field: string; }
      console.log(<p />, again("q"), Object.keys(new A()));`,
  };
  const project = createProject(files);
  const { compilation } = await project.build({ entry: "./app/index.tsx" });
  assert.equal(project.run(), "marked field\n<p> <q> []");
  assert.ok(compilation.fileDependencies.has(project.path("base.json")));
});

test("a rule's loader replaces the built-in step, and pre and post loaders surround it", async () => {
  const files = {
    "see.js":
      "module.exports = function (code) { return `${code}\\nconsole.log('${this.query}', ${code.includes(': number')});`; };",
    "own.js": "module.exports = (code) => `console.log(${JSON.stringify(code)});`;",
    "index.ts": 'require("./b.ts"); const a: number = 1;',
    "b.ts": "not TypeScript",
  };
  const rules = [
    ...["pre", "post"].map((enforce) => ({ test: /index/, enforce, loader: "./see", options: enforce })),
    { test: /b\.ts$/, use: "./own" },
  ];
  assert.equal(
    await printed(files, { entry: "./index.ts", module: { rules } }),
    "not TypeScript\n?pre true\n?post false",
  );
});

test("TypeScript finds a.ts before a stale a.js, unless the extensions have an order of their own", async () => {
  const files = { "index.ts": 'import "./a";', "a.ts": 'console.log("ts");', "a.js": 'console.log("js");' };
  assert.equal(await printed(files, { entry: "./index.ts" }), "ts");
  assert.equal(await printed(files, { entry: "./index.ts", resolve: { extensions: [".js", ".ts"] } }), "js");
});

test("an inline loader is no rule, so TypeScript that it leaves is still compiled", async () => {
  const files = {
    "more.js": "module.exports = (code) => `const more: number = 1; ${code}`;",
    "a.ts": "console.log(more as number);",
    "index.js": 'import "./more!./a"; import text from "raw-loader!./a"; console.log(text);',
  };
  assert.equal(await printed(files), "1\nconsole.log(more as number);");
});

test("errors point at the TypeScript, or at the tsconfig.json", async () => {
  const [syntax] = await errorsOf({ "index.ts": '// ééé\nconst a: string = "é" +;' }, { entry: "./index.ts" });
  assert.deepEqual([syntax.line, syntax.column], [2, 24]);
  const [config] = await errorsOf(
    { "index.ts": "", "tsconfig.json": { extends: "./absent" } },
    { entry: "./index.ts" },
  );
  assert.match(config.message, /tsconfig\.json cannot be used.*absent/);
});

test("stack traces lead to the TypeScript line, and through a map that a file names", async () => {
  const map = { version: 3, sources: ["built.src"], sourcesContent: ["\n\n\n\nx"], names: [], mappings: "AAIA" };
  const project = createProject({
    "index.ts":
      'import built from "./built";\ninterface A {\n  a: 1;\n}\nconsole.log(new Error().stack, built().stack);',
    "built.js": "module.exports = () => new Error();\n//# sourceMappingURL=built.js.map\n",
    "built.js.map": map,
  });
  await project.build({
    entry: "./index.ts",
    devtool: "source-map",
    module: { rules: [{ test: /built/, extractSourceMap: true }] },
  });
  assert.match(project.run("--enable-source-maps", "dist/main.js"), /index\.ts:5:13.*built\.src:5/s);
});

const BEYOND_OXC = {
  "decorated.tsx": `const twice = (method: () => number, _context: unknown) => () => method() * 2;
    export class A { @twice n() { return 2; } accessor tag = (<b />).type; }`,
  "counter.ts": "export namespace Counter { export let n = 1; export function add() { n++; } }",
  "parts.ts": "export namespace P { export const a = 1; } export namespace P { export const b = a + 1; }",
  "template.ts": "export const css: string = `\n@media print {}`;",
  "index.ts": `import { A } from "./decorated"; import { Counter } from "./counter"; import { P } from "./parts";
    import { css } from "./template";
    Counter.add();
    console.log(new A().n(), new A().tag, Counter.n, P.b, css.trim());`,
};

test("standard decorators and shared namespace variables go to the project's TypeScript", async () => {
  assert.equal(await printed(BEYOND_OXC, { entry: "./index" }), "4 b 2 2 @media print {}");
});

test("with no TypeScript to use, they are refused by name", async () => {
  const project = createProject({ ...BEYOND_OXC, "node_modules/typescript/index.js": "" });
  const { errors } = (await project.tryBuild({ entry: "./index" })).toJson();
  assert.deepEqual(
    errors.map(({ message }) => /has (.*?),/.exec(message)[1]),
    [
      "a namespace that exports a variable",
      "a standard decorator or an `accessor` field",
      "a namespace in several parts",
    ],
  );
});

test("a missing import is placed in the TypeScript, also with no devtool", async () => {
  const project = createProject({ "index.ts": 'interface A {}\n\ntype B = 1;\nimport "./absent";' });
  assert.match((await project.tryBuild({ entry: "./index" })).toString("errors-only"), /index\.ts:4:8/);
});

test("a long sum compiles, and nesting past the native stack is an error, not a crash", async () => {
  const sum = { "index.ts": `let x: number = 1; console.log(x${" + x".repeat(3000)});` };
  assert.equal(await printed(sum, { entry: "./index" }), "3001");
  const project = createProject({ "index.tsx": "<a>".repeat(200_000) + "</a>".repeat(200_000) });
  assert.match((await project.tryBuild({ entry: "./index" })).toString("errors-only"), /index\.tsx.*nested too deeply/);
});

test("CommonJS may import types, and a @jsx comment names the factory", async () => {
  const files = {
    "index.tsx": '/** @jsx h */\nimport { h } from "./h"; console.log(<a />, require("./b"), require("./c.cts"));',
    "h.ts": "export const h = (tag: string) => tag;",
    "b.ts": 'import type { T } from "./types"; module.exports = "b" as T;',
    "c.cts": 'import { T } from "./types"; export = "c" as T;',
  };
  assert.equal(await printed(files, { entry: "./index" }), "a b c");
});
