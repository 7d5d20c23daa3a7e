const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { QUIET_FLAGS, chromiumPath, skip } = require("../support/browser");
const { countOf, createUserProject, run, start } = require("../support/tools");

const env = { CHROME_BIN: chromiumPath };
const flags = [...QUIET_FLAGS, "--disable-component-update", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
const PIXEL = Buffer.from("R0lGODlhAQABAIAAAP///wAAACH5BAEAAAAALAAAAAABAAEAAAICRAEAOw==", "base64");

/** Prints a line for each run: the titles that passed and, after `!`, those that failed. */
const REPORTER = `function () {
  let titles = [];
  this.adapters = [];
  this.onSpecComplete = (_, { description, success }) => titles.push((success ? "" : "!") + description);
  this.onRunComplete = () => (console.log("\\nRUN [" + titles.join() + "]"), (titles = []));
}`;

const create = (files, settings = "") =>
  createUserProject({
    "equal.js": "export default (a, b) => { if (a !== b) throw new Error(`${a} is not ${b}`); };",
    ...files,
    "karma.conf.js": `module.exports = (config) => {
      config.set({
        plugins: [require("vinyl-pack/karma"), ...["mocha", "chrome-launcher", "coverage"].map((name) => require("karma-" + name)), { "reporter:runs": ["type", ${REPORTER}] }],
        frameworks: ["mocha", "pack"],
        files: ["test/*.js"],
        preprocessors: { "test/*.js": ["pack"] },
        reporters: ["dots", "runs"],
        customLaunchers: { Headless: { base: "ChromeHeadless", flags: ${JSON.stringify(flags)} } },
        browsers: ["Headless"],
        listenAddress: "127.0.0.1",
        hostname: "127.0.0.1",
        colors: false,
        singleRun: true,
        captureTimeout: 120000,
        browserNoActivityTimeout: 120000,
        client: { mocha: { timeout: 60000 } },
      });
      config.set({ ${settings} });
    };`,
  });

const spec = (title, body, imports = "") =>
  `import equal from "../equal.js";${imports}\nit("${title}", async () => {\n${body}\n});`;
const counting = (title, expected) =>
  spec(
    title,
    `equal(++state.count, ${expected}); equal((await import("../lazy.js")).state, state);`,
    'import { state } from "../state.js";',
  );
const STATE = { "state.js": "export const state = { count: 0 };", "lazy.js": 'export { state } from "./state.js";' };

test(
  "an app's configuration serves chunks, workers, styles and images, under karma-webpack's names",
  { skip },
  async () => {
    const project = create(
      {
        ...STATE,
        "test/a.js": counting("first", 1),
        "test/b.js": counting("shared", 2),
        "test/c.js": spec(
          "worker",
          'const worker = new Worker(new URL("../worker.js", import.meta.url)); equal((await new Promise((resolve) => (worker.onmessage = resolve))).data, 0);',
        ),
        "test/d.js": spec(
          "styles",
          'equal(getComputedStyle(document.body).top, "3px"); await import("../later.css"); equal(getComputedStyle(document.body).left, "4px");',
          'import "../look.css";',
        ),
        "test/e.js": spec(
          "image",
          "const image = new Image(); image.src = url; await image.decode(); equal(image.width, maths.abs(-1));",
          'import url from "../pixel.gif"; import maths from "maths";',
        ),
        "test/f.js": 'await new Promise((resolve) => setTimeout(resolve, 50)); it("awaited", () => {});',
        "test/g.js": spec(
          "standalone",
          'const worker = new Worker("/root/base/extra/alone.js"); equal((await new Promise((resolve) => (worker.onmessage = resolve))).data, 0);',
        ),
        "test/h.js": spec("traced", "boom();", 'import { boom } from "../src/boom";'),
        "src/boom.ts": 'type A = 1;\n\nexport function boom(): A {\n  throw new Error("boom");\n}',
        "extra/alone.js": 'import { state } from "../state.js"; postMessage(state.count);',
        "worker.js": 'import("./lazy.js").then(({ state }) => postMessage(state.count));',
        "look.css": "body { position: relative; top: 3px }",
        "later.css": "body { left: 4px }",
        "pixel.gif": PIXEL,
        "tmp/.keep": "",
      },
      `frameworks: ["mocha", "webpack"],
    urlRoot: "/root/",
    files: ["test/*.js", { pattern: "extra/*.js", included: false }],
    preprocessors: { "{test,extra}/*.js": ["webpack"] },
    webpack: {
      entry: { app: "./absent.js" },
      output: { path: __dirname + "/dist", filename: "js/[name].[contenthash].js", publicPath: "/cdn/", library: "App", libraryTarget: "umd", clean: true },
      externals: { maths: { root: "Math", commonjs: "maths", commonjs2: "maths", amd: "maths" } },
      module: { rules: [{ test: /\\.gif$/, type: "asset/resource" }] },
      optimization: { runtimeChunk: "single", splitChunks: { chunks: "all", minSize: 0 } },
    }`,
    );
    const before = fs.readdirSync(project.dir);
    const { output } = await run(project, "karma", ["start"], {
      code: 1,
      env: { ...env, TMPDIR: project.path("tmp") },
    });
    assert.match(output, /RUN \[first,shared,worker,styles,image,standalone,!traced,awaited\]/);
    assert.match(output, /\(src\/boom\.ts:4:9 <-[^]*\(test\/h\.js:3:1 <-/);
    assert.deepEqual(fs.readdirSync(project.dir), before);
    const isOfTheBrowser = (name) => /chrom|^karma-\d+$/i.test(name);
    assert.deepEqual(
      fs.readdirSync(project.path("tmp")).filter((name) => !isOfTheBrowser(name)),
      [".keep"],
    );
  },
);

test("isolate gives each spec its own modules; order, earlier preprocessors and coverage hold", { skip }, async () => {
  const project = create(
    {
      ...STATE,
      "test/a.js": `window.order = ["a"];\n${counting("one", 1)}`,
      "between.js": 'order.push("plain");',
      "test/b.js": `order.push("b");\n${counting("two", 1)}\nit("ORIGINAL", () => equal(order.join(), "a,plain,b"));`,
    },
    `files: ["test/a.js", "between.js", "test/b.js"],
    plugins: [...config.plugins, { "preprocessor:rename": ["factory", function () { return (text, _, done) => done(null, text.replace("ORIGINAL", "ordered")); }] }],
    preprocessors: { "test/*.js": ["rename", "pack"] },
    reporters: ["dots", "runs", "coverage"],
    coverageReporter: { type: "json-summary", dir: "coverage", subdir: "." },
    pack: { isolate: true, module: { rules: [{ test: /\\.c?js$/, loader: "babel-loader", options: { plugins: ["istanbul"] } }] } }`,
  );
  assert.match((await run(project, "karma", ["start"], { env })).output, /RUN \[one,two,ordered\]/);
  const summary = JSON.parse(project.read("coverage/coverage-summary.json"));
  assert.equal(summary[project.path("state.js")].statements.pct, 100);
  assert.ok(!Object.keys(summary).some((file) => file.includes("vinyl-pack-specs")));
});

test("a build error or a bad configuration ends a single run with 1, before any browser starts", async () => {
  const files = { "test/a.js": spec("fine", ""), "test/b.js": "const = 1;" };
  const { output } = await run(create(files), "karma", ["start"], { code: 1, env });
  assert.match(output, /test\/b\.js:1:7/);
  assert.doesNotMatch(output, /Starting browser|fine/);
  assert.match(
    (await run(create(files, "pack: { modul: {} }"), "karma", ["start"], { code: 1, env })).output,
    /modul\b[^]*module/,
  );
});

test("autoWatch gives one run per save, on the new code, and follows added and deleted specs", { skip }, async (t) => {
  const titled = (suffix) => `import word from "../src/word.js"; it(word + "${suffix}", () => {});`;
  const project = create(
    { "src/word.js": "export default ;", "test/a.js": titled("-a") },
    // Karma serves src/ too, and is still reading an edit there when the bundle is ready.
    `singleRun: false, autoWatch: true, autoWatchBatchDelay: 100,
    files: [{ pattern: "test/*.js", watched: false }, { pattern: "src/*.js", included: false }],
    plugins: [...config.plugins, { "preprocessor:slow": ["factory", function () { return (text, _, done) => void setTimeout(done, 300, null, text); }] }],
    preprocessors: { "src/*.js": ["slow"] }`,
  );
  const running = start(t, project, "karma", ["start"], env);
  const nextRun = async () => /RUN \[(.*)\]$/.exec(await running.next(/RUN \[.*\]/))[1];
  assert.equal(await nextRun(), "");
  assert.match(running.output, /src\/word\.js:1:16/);
  const steps = [
    [() => project.write({ "src/word.js": 'export default "one";' }), "one-a"],
    [() => project.write({ "test/a.js": titled("-edited") }), "one-edited"],
    [() => project.write({ "test/b.js": titled("-b") }), "one-edited,one-b"],
    [() => project.write({ "src/word.js": "export default = ;" }), ""],
    [() => project.write({ "src/word.js": 'export default "two";' }), "two-edited,two-b"],
    [() => fs.rmSync(project.path("test/a.js")), "two-b"],
  ];
  for (const [edit, expected] of steps) {
    edit();
    assert.equal(await nextRun(), expected, running.output);
    // Longer than Karma's batching delay, after which a second run would start.
    await sleep(250);
  }
  const { output } = await running.interrupt();
  assert.equal(countOf(output, "RUN \\["), steps.length + 1, output);
});

test("karma run builds what is on disk now", { skip }, async (t) => {
  const project = create(
    { "word.js": 'export default "old";', "test/a.js": 'import word from "../word.js"; it(word, () => {});' },
    "singleRun: false, autoWatch: false",
  );
  const running = start(t, project, "karma", ["start"], env);
  const [, port] = /started at http:\/\/127\.0\.0\.1:(\d+)/.exec(await running.next(/Connected on socket/));
  project.write({ "word.js": 'export default "new";' });
  await run(project, "karma", ["run", "--port", port], { env });
  await running.next(/RUN \[new\]/);
  project.write({ "word.js": "export default ;" });
  await run(project, "karma", ["run", "--port", port], { code: 1, env });
  await running.next(/RUN \[\]/);
  project.write({ "word.js": '\nthrow new Error("while loading");\nexport default "";' });
  await run(project, "karma", ["run", "--port", port], { code: 1, env });
  await running.next(/while loading[^]*word\.js:2:7 <-/);
});
