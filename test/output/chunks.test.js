const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const acorn = require("acorn");
const webpack = require("vinyl-pack/webpack");
const { MODES, createProject } = require("../support/project");

const ES_OUTPUT = { experiments: { outputModule: true }, output: { module: true } };
const FORMATS = {
  node: { target: "node" },
  "async-node": { target: "async-node" },
  "ES modules": { target: "node20", ...ES_OUTPUT },
};
const SHARED = {
  splitChunks: { cacheGroups: { vendor: { test: /vendor/, name: "lib/vendor", chunks: "all", enforce: true } } },
};

for (const [format, config] of Object.entries(FORMATS)) {
  const extension = config.output ? "mjs" : "js";

  test(`${format}: an entry brings in its runtime, its dependOn and its shared chunks, from any folder`, async () => {
    const project = createProject({
      "base.js": `import { count } from "./vendor"; console.log("base", count()); export const base = "b";`,
      "vendor.js": `let n = 0; export const count = () => ++n;`,
      "app.js": `import { base } from "./base"; import { count } from "./vendor";
        console.log("app", base, count());
        import("./lazy").then(({ lazy }) => console.log(lazy()));`,
      "lazy.js": `import { count } from "./vendor"; export const lazy = () => "lazy " + count();`,
    });
    for (const [mode, runtimeChunk] of [
      ["development", false],
      ["production", "single"],
    ]) {
      await project.build({
        ...config,
        mode,
        entry: { base: "./base.js", "pages/deep/app": { import: "./app.js", dependOn: "base" } },
        output: { ...config.output, chunkFilename: `lazy/[id].[contenthash:8].${extension}?v=[fullhash]` },
        optimization: { ...SHARED, runtimeChunk },
      });
      assert.equal(project.run(`dist/pages/deep/app.${extension}`), "base 1\napp b 2\nlazy 3");
    }
  });

  test(`${format}: a chunk that is missing rejects with ChunkLoadError, and loads once it is back`, async () => {
    const project = createProject({
      "index.js": `import fs from "node:fs";
        const load = () => import(/* webpackChunkName: "lazy" */ "./lazy");
        load().catch((error) => {
          console.log(error.name, error.message.split("\\n")[0]);
          fs.renameSync("away", "dist/lazy.${extension}");
          return load();
        }).then((lazy) => console.log(lazy.default));`,
      "lazy.js": `export default "back";`,
    });
    await project.build(config);
    fs.renameSync(project.path(`dist/lazy.${extension}`), project.path("away"));
    assert.equal(project.run(`dist/main.${extension}`), "ChunkLoadError Loading chunk lazy failed.\nback");
  });

  test(`${format}: a worker thread loads chunks of its own`, async () => {
    const project = createProject({
      "index.js": `import { Worker } from "node:worker_threads";
        new Worker(new URL("./worker.js", import.meta.url)).on("message", console.log);`,
      "worker.js": `import { parentPort } from "node:worker_threads"; import { name } from "./vendor";
        import("./lazy").then((lazy) => parentPort.postMessage(name + lazy.default));`,
      "vendor.js": `export const name = "worker ";`,
      "lazy.js": `export default "lazy";`,
    });
    const output = {
      ...config.output,
      filename: `bin/[name].${extension}`,
      chunkFilename: `a/b/[contenthash].${extension}`,
    };
    await project.build({ ...config, mode: "production", output, optimization: SHARED });
    assert.equal(project.run(`dist/bin/main.${extension}`), "worker lazy");
  });

  test(`${format}: chunk names stay text`, async () => {
    const names = ["__proto__", "constructor", `it's "a" \${b}`, "é 100% #1", "a*/b", "$&"];
    const imports = names.map(
      (name, index) => `import(\n// webpackChunkName: ${JSON.stringify(name)}\n"./lazy?${index}")`,
    );
    const project = createProject({
      "index.js": `Promise.all([${imports}]).then((all) => console.log(all.map((each) => each.default).join("")));`,
      "lazy.js": `export default __resourceQuery;`,
    });
    for (const mode of MODES) {
      await project.build({
        ...config,
        mode,
        output: { ...config.output, pathinfo: true, chunkFilename: `[name].[contenthash].${extension}` },
      });
      assert.equal(project.run(`dist/main.${extension}`), "?0?1?2?3?4?5");
    }
  });
}

test("a program that needs no runtime gets none", async () => {
  const project = createProject({
    "index.js": `import { a } from "./a"; console.log(a());`,
    "a.js": `export const a = () => process.argv.length;`,
  });
  await project.build({ mode: "production", optimization: { minimize: false } });
  assert.doesNotMatch(project.read("dist/main.js"), /__webpack_/);
  assert.equal(project.run(), "2");
});

test("each module keeps its own strictness, this and top-level names", async () => {
  const isStrict = "(function () { return this === undefined; })()";
  const project = createProject({
    "first.js": `var secret = 1; console.log("first", ${isStrict}) // no semicolon`,
    "index.js": `import sloppy from "./sloppy"; var hidden = 1;
      console.log(${isStrict}, sloppy.join(), typeof secret);
      import("./lazy").then((lazy) => console.log(lazy.default.join()));`,
    "sloppy.js": `module.exports = [${isStrict}, this === exports, typeof hidden];`,
    "lazy.js": `import strict from "./strict"; import loose from "./sloppy?lazy"; export default [${isStrict}, strict, loose[0]];`,
    "strict.js": `"use strict"; module.exports = ${isStrict};`,
  });
  for (const mode of MODES) {
    await project.build({ mode, entry: ["./first.js", "./index.js"] });
    assert.equal(project.run(), "first false\ntrue false,true,undefined undefined\ntrue,true,false");
  }
});

test("a module that throws: kept, thrown again or run again, as output says", async () => {
  const project = createProject({
    "index.js": `for (var i = 0; i < 2; i++) try { console.log(require("./bad").part); } catch (error) { console.log(error.message); }`,
    "bad.js": `exports.part = "part"; global.runs = (global.runs || 0) + 1; throw new Error("run " + global.runs);`,
  });
  const expected = [
    [{}, "run 1\npart"],
    [{ strictModuleErrorHandling: true }, "run 1\nrun 1"],
    [{ strictModuleExceptionHandling: true }, "run 1\nrun 2"],
  ];
  for (const [output, printed] of expected) {
    await project.build({ output });
    assert.equal(project.run(), printed);
  }
});

test("for ES5, no part of the runtime has newer syntax", async () => {
  const project = createProject({
    "index.js": `import * as a from "./a"; import "./a.css"; import external from "external";
      console.log(a, external, global, __webpack_hash__, module.id, new URL("./a.png", import.meta.url));
      import(/* webpackPrefetch: true */ "./lazy");
      new Worker(new URL("./lazy?worker", import.meta.url));`,
    "a.js": `export * from "./vendor"; export var a = 1;`,
    "vendor.js": `module.exports = { b: Date.now() };`,
    "lazy.js": `import "./a.css?lazy"; import(/* webpackPreload: true */ "./a?again");`,
    "a.css": "a { color: red }",
    "a.png": "png",
  });
  const output = { chunkLoadRetries: 1, trustedTypes: true, library: { name: ["a", "b"], type: "umd" } };
  const common = { externals: "external", output, optimization: { ...SHARED, runtimeChunk: "single" } };
  for (const config of [
    {
      target: ["web", "es5"],
      plugins: [new webpack.HotModuleReplacementPlugin()],
      entry: ["webpack/hot/dev-server", "./index.js"],
    },
    { target: ["web", "es5"], mode: "production" },
    { target: ["async-node", "es5"], plugins: [new webpack.HotModuleReplacementPlugin()] },
    { target: ["node", "es5"] },
  ]) {
    await project.build({ ...common, ...config });
    const scripts = project.list().filter((name) => name.endsWith(".js"));
    assert.ok(scripts.length > 4);
    for (const name of scripts) acorn.parse(project.read(`dist/${name}`), { ecmaVersion: 5 });
  }
});

test("webpack-bundle-analyzer finds the modules of each kind of file", async () => {
  const { parseBundle } = require("webpack-bundle-analyzer/lib/parseUtils");
  const project = createProject({
    "index.js": `console.log(require("./a")); import(/* webpackChunkName: "lazy" */ "./lazy");`,
    "a.js": `module.exports = "in a " + Date.now();`,
    "lazy.js": `console.log("in lazy");`,
  });
  for (const target of ["web", "node", ["web", "es5"]]) {
    await project.build({ mode: "production", target, optimization: { moduleIds: "named" } });
    assert.match(parseBundle(project.path("dist/main.js")).modules["./a.js"], /in a/);
    assert.match(parseBundle(project.path("dist/lazy.js")).modules["./lazy.js"], /in lazy/);
  }
});

test("pathinfo names each module, and sourcePrefix starts the runtime's lines", async () => {
  const project = createProject({ "index.js": `console.log(require("./a*/b"));`, "a*/b.js": "module.exports = 1;" });
  await project.build({ output: { pathinfo: "verbose", sourcePrefix: "\t\t" } });
  assert.ok(project.read("dist/main.js").includes("/* ./a*_/b.js */"));
  assert.match(project.read("dist/main.js"), /^\t\tfunction __webpack_require__/m);
  assert.equal(project.run(), "1");
});
