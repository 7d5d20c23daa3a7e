// Loaders from npm that give scripts, data or files.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { errorsOf, printed, printRequired } = require("../support/outcomes");
const { createProject } = require("../support/project");

const withRules = (...rules) => ({ module: { rules } });
const printDefault = (request) => `import value from "${request}"; console.log(value);`;
const PICTURE = Buffer.from([0x89, 0x50, 0xff, 0x00, 0xfe]);

test("babel-loader, with maps to the original line", async () => {
  const project = createProject({
    "index.js": 'import React from "react";\n\nconsole.log((<b />).type, new Error().stack);',
  });
  const options = { presets: ["@babel/preset-react"], cwd: project.dir, cacheDirectory: project.path("cache") };
  await project.build({
    devtool: "source-map",
    ...withRules({ include: project.dir, loader: "babel-loader", options }),
  });
  assert.match(project.run("--enable-source-maps", "dist/main.js"), /^b .*index\.js:3:27/s);
});

test("ts-loader compiles, and reports type errors", async () => {
  const files = {
    "tsconfig.json": { compilerOptions: { types: [], lib: ["es5"], skipLibCheck: true, module: "esnext" } },
    "a.ts": "export const a: number = 1;",
    "index.ts": 'import { a } from "./a"; declare const console: any; console.log(a);',
  };
  const config = { entry: "./index.ts", ...withRules({ test: /\.ts$/, loader: "ts-loader" }) };
  assert.equal(await printed(files, config), "1");
  const [error] = await errorsOf({ ...files, "a.ts": 'export const a: number = "1";' }, config);
  assert.match(error.message, /TS2322/);
});

test("coffee-loader", async () => {
  const files = {
    "a.coffee": "module.exports = (n * n for n in [1..3]).join()",
    "index.js": printRequired("./a.coffee"),
  };
  assert.equal(await printed(files, withRules({ test: /\.coffee$/, use: "coffee-loader" })), "1,4,9");
});

test("html-loader, with an image", async () => {
  const project = createProject({
    "a.html": '<img src="./a.png">',
    "a.png": PICTURE,
    "index.js": printDefault("./a.html"),
  });
  await project.build({
    output: { assetModuleFilename: "[name][ext]" },
    ...withRules({ test: /\.html$/, use: "html-loader" }),
  });
  assert.match(project.run(), /^<img src="file:.*\/dist\/a\.png">$/);
  assert.deepEqual(project.list(), ["a.png", "main.js"]);
});

test("file-loader and url-loader, also for new URL()", async () => {
  const project = createProject({
    "a.png": PICTURE,
    "small.gif": PICTURE,
    "large.gif": Buffer.concat([PICTURE, PICTURE]),
    "index.js": `import a from "./a.png"; import small from "./small.gif"; import large from "./large.gif";
      console.log(a, small, large, new URL("./large.gif", import.meta.url).href);`,
  });
  const name = "img/[name].[ext]";
  await project.build({
    output: { publicPath: "https://localhost/" },
    ...withRules(
      { test: /\.png$/, loader: "file-loader", options: { name } },
      { test: /\.gif$/, use: `url-loader?limit=6&name=${name}` },
    ),
  });
  const large = "https://localhost/img/large.gif";
  assert.equal(
    project.run(),
    `https://localhost/img/a.png data:image/gif;base64,${PICTURE.toString("base64")} ${large} ${large}`,
  );
  assert.deepEqual(fs.readFileSync(project.path("dist/img/a.png")), PICTURE);
  assert.deepEqual(project.list(), ["img/a.png", "img/large.gif", "main.js"]);
});

test("raw-loader, csv-loader and xml-loader", async () => {
  const files = {
    "a.json": "[1]",
    "b.csv": "n\n2",
    "c.xml": "<c>3</c>",
    "index.js":
      'import a from "raw-loader!./a.json"; import b from "./b.csv"; import c from "./c.xml"; console.log(a, b[0].n, c.c);',
  };
  const rules = [
    { test: /\.csv$/, loader: "csv-loader", options: { header: true } },
    { test: /\.xml$/, use: "xml-loader" },
  ];
  assert.equal(await printed(files, withRules(...rules)), "[1] 2 3");
});

test("val-loader", async () => {
  const files = {
    "made.js": "module.exports = ({ n }) => ({ code: `module.exports = ${n * 2};`, cacheable: true });",
    "index.js": printRequired("val-loader?n=21!./made"),
  };
  assert.equal(await printed(files), "42");
});

test("bundle-loader", async () => {
  const project = createProject({
    "a.js": 'module.exports = "later";',
    "index.js": 'require("bundle-loader?lazy&name=part!./a")(console.log);',
  });
  await project.build();
  assert.equal(project.run(), "later");
  assert.deepEqual(project.list(), ["main.js", "part.js"]);
});

test("imports-loader, exports-loader, expose-loader and script-loader", async () => {
  const files = {
    "package.json": { sideEffects: ["index.js", "global.js"] },
    "two.js": "export default 2;",
    "old.js": "var doubled = two * 2;",
    "shown.js": 'export const word = "shown";',
    "global.js": "var fromScript = 5;",
    "index.js": `import { doubled } from "./old"; import "./shown"; import "script-loader!./global";
      console.log(doubled, globalThis.Shown.word, globalThis.fromScript);`,
  };
  const rules = [
    {
      test: /old\.js/,
      use: ["exports-loader?exports=doubled", { loader: "imports-loader", options: { imports: "default ./two two" } }],
    },
    { test: /shown/, loader: "expose-loader", options: { exposes: "Shown" } },
  ];
  assert.equal(await printed(files, { mode: "production", ...withRules(...rules) }), "4 shown 5");
});

test("source-map-loader", async () => {
  const project = createProject({
    "index.js": "console.log(new Error().stack);\n//# sourceMappingURL=index.js.map",
    "index.js.map": { version: 3, sources: ["first.src"], names: [], mappings: "AAEA" },
    "first.src": "\n\nhere",
  });
  await project.build({ devtool: "source-map", ...withRules({ enforce: "pre", use: "source-map-loader" }) });
  assert.match(project.run("--enable-source-maps", "dist/main.js"), /first\.src:3/);
});

test("thread-loader", async () => {
  const files = { "a.less": '@import "./b"; a { b: @b }', "b.less": "@b: 7;", "index.js": printDefault("./a.less") };
  const use = ["raw-loader", { loader: "thread-loader", options: { workers: 1, poolTimeout: 1 } }, "less-loader"];
  assert.match(await printed(files, withRules({ test: /\.less$/, use })), /b: 7/);
});

test("cache-loader", async () => {
  const project = createProject({
    "count.js": "let runs = 0; module.exports = () => `console.log(${++runs});`;",
    "index.js": "",
  });
  // It does not trust a file that changed within the second.
  for (const name of ["index.js", "count.js"]) fs.utimesSync(project.path(name), 1e9, 1e9);
  const use = [{ loader: "cache-loader", options: { cacheDirectory: project.path("cache") } }, "./count.js"];
  for (let round = 0; round < 2; round++) {
    await project.build({ cache: false, ...withRules({ test: /index/, use }) });
    assert.equal(project.run(), "1");
  }
});
