require("vinyl-pack/register");
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { compilerFor, watch } = require("../support/compiler");
const { createProject } = require("../support/project");

const typed = () =>
  createProject({
    "tsconfig.json": {
      compilerOptions: { strict: true, lib: ["es5"], types: [], skipLibCheck: true, module: "esnext" },
      include: ["src"],
    },
    "src/index.ts":
      'import type { Word } from "./word";\ndeclare const console: any;\nconst word: Word = "typed";\nconsole.log(word);',
    "src/word.ts": "export type Word = number;",
  });

test("fork-ts-checker-webpack-plugin reports type errors, and watches files that hold only types", async (t) => {
  const project = typed();
  const plugins = [new (require("fork-ts-checker-webpack-plugin"))({ async: false })];
  const { until } = watch(compilerFor(t, project, { entry: "./src/index.ts", plugins }));
  assert.match((await until()).toString(), /ERROR .*index\.ts:3:7: TS2322/);
  project.write({ "src/word.ts": "export type Word = string;" });
  await until((stats) => !stats.hasErrors());
  assert.equal(project.run(), "typed");
});

test("ts-loader's type errors do not vanish behind a warm cache", async () => {
  const project = typed();
  const config = {
    entry: "./src/index.ts",
    cache: { type: "filesystem", cacheDirectory: project.path("cache") },
    module: { rules: [{ test: /\.ts$/, loader: "ts-loader" }] },
  };
  for (const cache of ["cold", "warm"])
    assert.match((await project.tryBuild(config)).toString(), /TS2322[^]*with 1 error/, cache);
});
