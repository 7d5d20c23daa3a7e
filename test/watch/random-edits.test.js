// After each random edit, every way of building again must give the bytes and the problems of a cold build.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { isDeepStrictEqual } = require("node:util");
const { createProject } = require("../support/project");
const { COUNTING_LOADER, close, sleep, until, webpack } = require("../support/rebuilds");

const SEEDS = process.env.SEEDS ? process.env.SEEDS.split(",").map(Number) : [1, 2, 3, 4];
const EDITS = Number(process.env.EDITS ?? 15);
const NAMES = ["a", "b", "c", "lib/d", "lib/e", "parts/f", "parts/sub/g"];

function randomFrom(seed) {
  let state = seed * 7919;
  const below = (limit) => ((state = (Math.imul(state, 1103515245) + 12345) >>> 0) >>> 8) % limit;
  return { below, pick: (items) => items[below(items.length)] };
}

function editor(project, { below, pick }) {
  const script = (file) => {
    const up = "../".repeat(file.split("/").length - 1) || "./";
    const esm = [
      (to, n) => `import { one as v${n} } from "${to}"; console.log(v${n});`,
      (to, n) => `import * as v${n} from "${to}"; console.log(v${n});`,
      (to) => `export * from "${to}";`,
      (to) => `import("${to}").then(console.log);`,
      (to) => `import "${to}";`,
      (_, n) => `import v${n} from "${up}note.txt"; console.log(v${n});`,
      (_, n) => `import { one as v${n} } from "pkg"; export const three${n} = v${n};`,
      () => `import "${up}sheet.css";`,
    ];
    const commonjs = [(to) => `exports.two = require("${to}");`, (to) => `try { require("${to}x"); } catch {}`];
    const isEsm = below(4) > 0;
    const lines = Array.from({ length: 1 + below(3) }, (_, n) => pick(isEsm ? esm : commonjs)(up + pick(NAMES), n));
    return [...lines, `${isEsm ? "export const " : "exports."}one = ${below(100)};`].join("\n");
  };
  const write = (file) => project.write({ [file]: script(file) });
  const remove = (file) => fs.rmSync(project.path(file), { recursive: true, force: true });
  const exists = (file) => fs.existsSync(project.path(file));
  const mend = () =>
    NAMES.forEach((name) => (exists(`${name}.js`) && project.read(`${name}.js`) !== "((") || write(`${name}.js`));
  const edits = {
    change: () => write(`${pick(NAMES)}.js`),
    changeAgain: () => write(`${pick(["a", "b"])}.js`),
    addFallback: () => write(`${pick(NAMES)}/index.js`),
    addOptional: () => write(`${pick(NAMES)}x.js`),
    addToContext: () => write(`parts/${pick(["", "sub/", "new/"])}p${below(3)}.js`),
    delete: () => remove(`${pick(NAMES)}.js`),
    deleteFolder: () => remove(pick(["lib", "parts/sub", "parts/new"])),
    rename: () => {
      const [from, to] = pick([
        ["a.js", "b.js"],
        ["c.js", "a.js"],
        ["lib/d.js", "lib/e.js"],
      ]);
      if (exists(from)) fs.renameSync(project.path(from), project.path(to));
    },
    swapFolder: () => {
      const steps = [
        ["lib", "swapping"],
        ["spare", "lib"],
        ["swapping", "spare"],
      ];
      for (const [from, to] of steps) if (exists(from)) fs.renameSync(project.path(from), project.path(to));
    },
    break: () => project.write({ [`${pick(NAMES)}.js`]: "((" }),
    mend,
    mendAgain: mend,
    dependency: () => project.write({ "inner.txt": String(below(100)) }),
    stylesheet: () => project.write({ "sheet.css": `a { order: ${below(9)}; background: url(./dot.png) }` }),
    image: () => project.write({ "dot.png": Buffer.from([255, below(9)]) }),
    manifest: () => {
      project.write({ "node_modules/pkg/package.json": { main: pick(["x.js", "y.js"]), sideEffects: below(2) > 0 } });
    },
  };
  project.write({
    "index.js": `import "./a"; import("./b"); import("./lib/d"); console.log(require.context("./parts", true, /\\.js$/).keys());`,
    "loader.js": COUNTING_LOADER,
    "note.txt": "@inner.txt",
    "node_modules/pkg/x.js": `console.log("x"); export const one = "x";`,
    "node_modules/pkg/y.js": `console.log("y"); export const one = "y";`,
  });
  for (const name of ["mend", "dependency", "stylesheet", "image", "manifest"]) edits[name]();
  return () => {
    const name = pick(Object.keys(edits));
    edits[name]();
    return name;
  };
}

const outcomeOf = (result) => ({
  files: Object.fromEntries(result.files().map((file) => [file.relative, file.contents.toString("latin1")])),
  problems: result.stats.diagnostics.map(({ code, file, line, column, chain }) => [code, file, line, column, chain]),
});

for (const seed of SEEDS) {
  test(`rebuilds equal cold builds, with seed ${seed}`, async (t) => {
    const project = createProject();
    const edit = editor(project, randomFrom(seed));
    const compilerFor = (name, more) =>
      webpack(
        project.config({
          name,
          mode: seed % 2 ? "development" : "production",
          target: "web",
          devtool: seed % 4 < 2 ? "source-map" : false,
          output: { filename: "[name].[contenthash].js" },
          module: { rules: [{ test: /\.txt$/, loader: "./loader.js" }] },
          optimization: { emitOnErrors: true, minimize: seed % 4 === 0, splitChunks: { chunks: "all", minSize: 100 } },
          ...more,
        }),
      );
    const once = async (compiler, closes = true) => {
      const outcome = outcomeOf(await compiler.build());
      // A compiler that is left open shares nothing but its disk cache, which it saves in the next turn.
      await (closes ? close(compiler) : sleep(1));
      return outcome;
    };
    const kept = compilerFor("kept");
    let watched;
    const watcher = compilerFor("watched", { watchOptions: { aggregateTimeout: 0 } }).watchBuilds(
      () => ({}),
      (error, result) => void (watched = error ?? outcomeOf(result)),
    );
    t.after(() => new Promise((resolve) => watcher.close(resolve)));
    const cache = { type: "filesystem", cacheDirectory: project.path(".cache") };
    const ways = {
      "the same compiler": () => once(kept, false),
      "a new compiler": () => once(compilerFor("new")),
      "a new compiler with a closure": () => once(compilerFor("closure", { externals: [(_, done) => done()] })),
      "the disk cache": () => once(compilerFor("disk", { cache }), false),
      "the disk cache, unchanged": () => once(compilerFor("disk", { cache }), false),
    };

    for (const history = []; history.length <= EDITS; history.push(edit())) {
      const cold = await once(compilerFor("cold", { cache: false }));
      for (const [way, build] of Object.entries(ways))
        assert.deepEqual({ way, history, ...(await build()) }, { way, history, ...cold });
      await until(() => isDeepStrictEqual(watched, cold), "the watcher").catch(() => {
        assert.deepEqual({ history, ...watched }, { history, ...cold });
      });
    }
  });
}

for (const seed of SEEDS) {
  test(`a watcher ends up right when edits do not wait for builds, with seed ${seed}`, async (t) => {
    const project = createProject();
    const random = randomFrom(seed + 1000);
    const edit = editor(project, random);
    const config = {
      module: { rules: [{ test: /\.txt$/, loader: "./loader.js" }] },
      optimization: { emitOnErrors: true },
    };
    let watched;
    const watcher = webpack(project.config({ ...config, watchOptions: { aggregateTimeout: 0 } })).watchBuilds(
      () => ({}),
      (error, result) => void (watched = error ?? outcomeOf(result)),
    );
    t.after(() => new Promise((resolve) => watcher.close(resolve)));
    for (const history = []; history.length < EDITS * 2;) {
      for (let left = 1 + random.below(5); left > 0; left--) {
        history.push(edit());
        await sleep(random.below(4));
      }
      const cold = outcomeOf(await webpack(project.config({ ...config, cache: false })).build());
      await until(() => isDeepStrictEqual(watched, cold), "the watcher").catch(() => {
        assert.deepEqual({ history, ...watched }, { history, ...cold });
      });
    }
  });
}
