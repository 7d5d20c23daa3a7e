const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { spareCores } = require("../../dist/lib/threads/pool");
const { buildPiped } = require("../support/outcomes");
const { createProject } = require("../support/project");

const skip = spareCores === 0 && "this machine has one core";
const numbers = Array.from({ length: 70 }, (_, index) => index);

/** Logs work done on threads. Until there is `awaited` of it the main thread dawdles, or a busy machine might leave it all. */
const noteThreads = (awaited) => `const fs = require("fs"), log = __dirname + "/threads.log";
  module.exports = () => {
    if (!require("worker_threads").isMainThread) return fs.appendFileSync(log, "x");
    const isWaiting = process.env.VINYL_PACK_LOADER_THREADS !== "0" && (fs.existsSync(log) ? fs.statSync(log).size : 0) < ${awaited};
    if (isWaiting) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  };`;

function lessProject(awaited) {
  return createProject({
    "note.js": noteThreads(awaited),
    "plugin.js":
      'module.exports = { install: (less, manager, functions) => functions.add("noted", (value) => (require("./note")(), value)) };',
    "node_modules/skin/index.less": "@base: 100;",
    ...Object.fromEntries(
      numbers.map((n) => [`s${n}.less`, `@plugin "./plugin"; @import "~skin/index"; a { b: noted((@base + ${n})) }`]),
    ),
    "index.js": `console.log([${numbers.map((n) => `require("./s${n}.less").default`)}].map(String).join().match(/\\d+/g).join());`,
  });
}

const lessRules = (options) => ({
  module: { rules: [{ test: /\.less$/, use: ["css-loader", { loader: "less-loader", options }] }] },
});
const sums = (base) => numbers.map((n) => base + n).join();

test("many modules for babel-loader are shared with a thread, to the same bytes", { skip }, async () => {
  const project = createProject({
    "note.js": noteThreads(3),
    "plugin.js": `module.exports = () => ({ visitor: {
      Program: () => void require("./note")(),
      NumericLiteral(path) { path.node.value += 100; delete path.node.extra; },
    } });`,
    ...Object.fromEntries(numbers.map((n) => [`m${n}.js`, `module.exports = ${n};`])),
    "index.js": `console.log([${numbers.map((n) => `require("./m${n}")`)}].join());`,
  });
  const rules = [{ test: /m\d+\.js$/, loader: "babel-loader", options: { plugins: [project.path("plugin.js")] } }];
  const build = async () => {
    await project.build({ cache: false, devtool: "source-map", module: { rules } });
    return project.read("dist/main.js") + project.read("dist/main.js.map");
  };
  process.env.VINYL_PACK_LOADER_THREADS = "0";
  const alone = await build().finally(() => delete process.env.VINYL_PACK_LOADER_THREADS);
  assert.ok(!fs.existsSync(project.path("threads.log")));
  assert.equal(await build(), alone);
  assert.ok(project.read("threads.log").length >= 3);
  assert.equal(project.run(), sums(100));
});

test("less-loader and css-loader run on a thread", { skip }, async () => {
  // More than would be tried before giving up on a thread that fails.
  const project = lessProject(6);
  await project.build(lessRules({}));
  assert.ok(project.read("threads.log").length >= 6);
  assert.equal(project.run(), sums(100));
});

test("options that hold a function keep a loader on the main thread", async () => {
  const project = lessProject(0);
  await project.build(lessRules({ additionalData: (source) => `${source} @base: 200;` }));
  assert.equal(project.run(), sums(200));
  assert.ok(!fs.existsSync(project.path("threads.log")));
});

test("a piped file that a thread cannot see still wins", { skip }, async () => {
  // css-loader looks beside the sheet before it looks for a package.
  const project = lessProject(1).write({
    "node_modules/skin.css/index.css": "",
    "node_modules/skin/index.less": '@import (css) url("skin.css"); @base: 100;',
  });
  const piped = [{ path: project.path("skin.css"), contents: Buffer.from("i { b: 7 }") }];
  await buildPiped(project, lessRules({ lessOptions: { relativeUrls: false } }), piped);
  assert.ok(fs.existsSync(project.path("threads.log")));
  assert.equal(project.run(), numbers.map((n) => `7,${100 + n}`).join());
});

test("of two chains, a thread takes the one that the main thread has not loaded", async (t) => {
  const pool = require("../../dist/lib/threads/pool");
  const { Scheduler } = require("../../dist/lib/load/threads/scheduler");
  const thread = { load: 0 };
  t.mock.method(pool, "takeThreads", () => [thread]);
  const scheduler = new Scheduler();
  const [first, second] = [0, 1].map(() => ({ isUnsafe: false, here: "unused", warm: new WeakSet() }));
  const run = (chain) =>
    scheduler.run({
      chain,
      runHere: () => new Promise((resolve) => setImmediate(resolve, "main")),
      runOn(_thread, done) {
        thread.load++;
        setImmediate(() => (thread.load--, done(() => "thread")));
      },
    });
  await run(first);
  const places = await Promise.all(numbers.flatMap((n) => (n < 10 ? [run(second), run(first)] : [run(first)])));
  assert.deepEqual([second.here, places.filter((place) => place === "thread").length], ["unused", 10]);
});

test("a module that a loader asks for gets its turn, though its askers fill the round", async () => {
  const { Scheduler } = require("../../dist/lib/load/threads/scheduler");
  const scheduler = new Scheduler();
  const chain = { isUnsafe: true, here: "unused", warm: new WeakSet() };
  const ask = () => {
    let isAsking = false;
    const runHere = async () => {
      isAsking = true;
      return scheduler.run({ chain, runHere: async () => "inner" });
    };
    return scheduler.run({ chain, runHere, awaitsOthers: () => isAsking });
  };
  assert.deepEqual(await Promise.all([ask(), ask(), ask(), ask()]), Array(4).fill("inner"));
});

/** Builds in a new process, where Babel is not loaded yet, and tells on which threads its plugin saw index.js. */
function threadsOfFirstModule(neighbours) {
  const project = createProject({
    ...Object.fromEntries(numbers.slice(0, neighbours).map((n) => [`parts/m${n}.js`, ""])),
    "index.js": "console.log(1);",
    "plugin.cjs": `const fs = require("fs"), log = __dirname + "/seen.log", { isMainThread } = require("worker_threads");
      module.exports = () => ({ pre() {
        // The main thread waits a while for the other, which the process would not.
        for (let turn = 0; isMainThread && ${neighbours > 48} && turn < 600 && !fs.existsSync(log); turn++)
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
        fs.appendFileSync(log, isMainThread ? "main " : "thread ");
      } });`,
  });
  const rules = [{ loader: "babel-loader", options: { plugins: [project.path("plugin.cjs")] } }];
  const config = JSON.stringify(project.config({ module: { rules } }));
  const entry = JSON.stringify(require.resolve("vinyl-pack/webpack"));
  project.write({ "build.cjs": `require(${entry})(${config}, () => {});` }).run("build.cjs");
  assert.equal(project.run(), "1");
  return project.read("seen.log").trim();
}

test("a thread loads Babel beside the main one only where there are many files for it", { skip }, () => {
  assert.equal(threadsOfFirstModule(60), "thread main");
  assert.equal(threadsOfFirstModule(10), "main");
});

test("Babel's path cache is emptied between files, and never under a plugin that waits", async (t) => {
  const traverse = require(require.resolve("@babel/traverse", { paths: [require.resolve("@babel/core")] })).default;
  const { mock } = t.mock.method(traverse.cache, "clear");
  const some = numbers.slice(0, 9);
  const project = createProject({
    "plugin.js": `module.exports = () => ({
      async pre(file) {
        this.program = file.path;
        await new Promise((resolve) => setTimeout(resolve, 1 + 9 * (file.code.length % 3)));
      },
      visitor: { NumericLiteral(path) {
        path.node.value += path.scope.path === this.program ? 100 : 0;
        delete path.node.extra;
      } },
    });`,
    ...Object.fromEntries(some.map((n) => [`m${n}.js`, `module.exports = ${n};${" ".repeat(n)}`])),
    "index.js": `console.log([${some.map((n) => `require("./m${n}")`)}].join());`,
  });
  const rules = [{ test: /m\d+\.js$/, loader: "babel-loader", options: { plugins: [project.path("plugin.js")] } }];
  await project.build({ module: { rules } });
  assert.equal(project.run(), some.map((n) => 100 + n).join());
  assert.ok(mock.callCount() >= 2);
});
