const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { ROOT, createProject } = require("../support/project");

const PROGRAM = `
import webpack, { DefinePlugin, type Compiler, type Configuration } from "vinyl-pack/webpack";

class Lister {
  apply(compiler: Compiler): void {
    compiler.hooks.thisCompilation.tap("Lister", (compilation) => {
      const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT;
      compilation.hooks.processAssets.tap({ name: "Lister", stage }, (assets) => {
        compilation.emitAsset("list.txt", new compiler.webpack.sources.RawSource(Object.keys(assets).join()));
      });
    });
  }
}
const config: Configuration = { mode: "production", plugins: [new Lister(), new DefinePlugin({ A: "1" })] };
webpack(config, (_error, stats) => stats?.toJson().assets?.map(({ size }) => size.toFixed()));
webpack([config]).run((_error, stats) => stats?.stats.length);
// @ts-expect-error: there is no such mode.
webpack({ mode: "fast" });
`;

test("the API is typed, from CommonJS and from ES modules", () => {
  const compilerOptions = {
    module: "nodenext",
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    lib: ["es2022"],
    types: ["node"],
  };
  const project = createProject({
    "a.cts": PROGRAM,
    "b.mts": PROGRAM,
    "tsconfig.json": { compilerOptions, files: ["a.cts", "b.mts"] },
  });
  fs.mkdirSync(project.path("node_modules"));
  fs.symlinkSync(ROOT, project.path("node_modules/vinyl-pack"), "junction");
  assert.equal(project.run(require.resolve("typescript/bin/tsc")), "");
});
