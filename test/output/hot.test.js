const assert = require("node:assert/strict");
const { test } = require("node:test");
const { browserTest, serveFolder } = require("../support/browser");
const { REMOTE_CONTROL, hotCompiler, startProgram, until } = require("../support/hot");
const { createProject } = require("../support/project");

const APP = {
  "index.js": `import { text } from "./view"; globalThis.read = () => text; import.meta.webpackHot.accept("./view"); ${REMOTE_CONTROL}`,
  "view.js": `import word from "./word"; export const text = "<" + word + ">";`,
  "word.js": `export default "one";`,
};
const word = (text) => ({ "word.js": `export default "${text}";` });

async function start(t, files, config, file) {
  const project = createProject(files);
  const { edit } = hotCompiler(t, project, config);
  assert.equal((await edit()).toString("errors-only"), "");
  return { project, edit, run: await startProgram(t, project, file) };
}

const TARGETS = {
  node: [{}],
  "async-node, minified, with a runtime chunk": [
    { target: "async-node", mode: "production", optimization: { runtimeChunk: true } },
  ],
  "ES modules": [{ target: "node20", experiments: { outputModule: true }, output: { module: true } }, "dist/main.mjs"],
};
for (const [title, [config, file]] of Object.entries(TARGETS)) {
  test(`${title}: updates bubble to the module that accepts them, also when an edit is undone`, async (t) => {
    const { edit, run } = await start(t, APP, config, file);
    assert.equal(await run("hot.check(true)"), null);
    for (const text of ["two", "one", "three"]) {
      await edit(word(text));
      assert.equal((await run("hot.check(true)")).length, 2);
      assert.equal(await run("hot.check(true)"), null);
      assert.equal(await run("read()"), `<${text}>`);
    }
  });
}

test("check and apply go through each status, and dispose hands data on", async (t) => {
  const counter = (step) => `const count = (module.hot.data?.count ?? 0) + ${step}; globalThis.count = count;
    module.hot.dispose((data) => (data.count = count)); module.hot.accept();`;
  const { edit, run } = await start(t, {
    "index.js": `import "./counter"; ${REMOTE_CONTROL}`,
    "counter.js": counter(1),
  });
  await run("seen = [], hot.addStatusHandler((status) => void seen.push(status))");
  await edit({ "counter.js": counter(10) });
  assert.deepEqual(await run("hot.check(false)"), ["./counter.js"]);
  assert.equal(await run("count"), 1);
  await assert.rejects(run("hot.check()"), /status idle/);
  assert.deepEqual(await run("hot.apply()"), ["./counter.js"]);
  assert.deepEqual(await run("[count, ...seen]"), [11, "check", "prepare", "ready", "dispose", "apply", "idle"]);
  await assert.rejects(run("hot.apply()"), /status ready/);
});

test("an update that is declined or that nothing accepts is refused whole, or ignored on request", async (t) => {
  const files = {
    ...APP,
    "index.js": `import "./fixed"; import "./loose"; import.meta.webpackHot.decline("./fixed"); ${APP["index.js"]}`,
    "fixed.js": "0",
    "loose.js": "0",
  };
  const { project, edit, run } = await start(t, files);
  const lenient = await startProgram(t, project);
  await edit({ ...word("two"), "fixed.js": "globalThis.ran = 1", "loose.js": "globalThis.ran = 1" });
  await assert.rejects(run("hot.check(true)"), /declined dependency: \.\/fixed\.js in \.\/index\.js/);
  assert.deepEqual(await run("[hot.status(), read()]"), ["abort", "<one>"]);
  await lenient(
    "seen = [], note = (event) => seen.push(event.type), hot.check({ ignoreDeclined: true, ignoreUnaccepted: true, onDeclined: note, onUnaccepted: note })",
  );
  assert.deepEqual(await lenient("[read(), typeof ran, ...seen]"), ["<two>", "undefined", "declined", "unaccepted"]);
});

test("a module that invalidates itself passes the update on to its importer", async (t) => {
  const picky = (text) => ({
    "word.js": `export default "${text}"; const hot = import.meta.webpackHot; hot.accept(); if (hot.data && !hot.data.again) { hot.dispose((data) => (data.again = true)); hot.invalidate(); }`,
  });
  const { edit, run } = await start(t, { ...APP, ...picky("one") });
  await edit(picky("two"));
  await run("hot.check(true)");
  assert.deepEqual(await run("[hot.status(), read()]"), ["idle", "<two>"]);
});

test("a program outlives a syntax error and a module that throws", async (t) => {
  const { edit, run } = await start(t, APP);
  for (const broken of ["export default (", "throw new Error('no'); export default 1"]) {
    await edit({ "word.js": broken });
    assert.equal(
      await run(
        "type = 0, hot.check({ ignoreErrored: true, onErrored: (event) => (type = event.type) }).then(() => type)",
      ),
      "accept-errored",
    );
    await edit(word(broken.length));
    await run("hot.check(true)");
    assert.equal(await run("read()"), `<${broken.length}>`);
  }
});

test("with emitOnErrors off, the next good build's update skips the failed one", async (t) => {
  const { edit, run } = await start(t, APP, { optimization: { emitOnErrors: false } });
  await edit({ "word.js": "export default (" });
  assert.equal(await run("hot.check(true)"), null);
  await edit(word("two"));
  assert.equal(await run("hot.check(true).then(read)"), "<two>");
});

test("updates reach lazy chunks, add chunks, and bring the modules of a new shared chunk", async (t) => {
  const splitChunks = { cacheGroups: { vendor: { test: /vendor/, name: "vendor", chunks: "all", enforce: true } } };
  const view = (body) => ({ "view.js": body });
  const config = { optimization: { splitChunks }, output: { chunkFilename: "[name].[contenthash].js" } };
  const { edit, run } = await start(t, { ...APP, "vendor.js": `export default "vendor";` }, config);
  const lazy = `export const text = import("./word").then((word) => word.default);`;
  for (const [files, text] of [
    [view(lazy), "one"],
    [word("two"), "two"],
    [{ "word.js": `export { default } from "./vendor";` }, "vendor"],
    [view(`export { default as text } from "./vendor?2";`), "vendor"],
    [{ ...view(lazy), ...word("three") }, "three"],
  ]) {
    await edit(files);
    assert.equal(await run("hot.check(true).then(read)"), text);
  }
});

test("an accept callback waits for a module with top-level await", async (t) => {
  const slow = (text) => ({
    "word.js": `export default await new Promise((resolve) => setTimeout(resolve, 5, "${text}"));`,
  });
  const { edit, run } = await start(t, { ...APP, ...slow("one") });
  await edit(slow("two"));
  assert.equal(await run("hot.check(true).then(read)"), "<two>");
});

test("recordsPath lets another compiler carry on, and foreign records are replaced with a warning", async (t) => {
  const project = createProject({ ...APP, "records.json": { modules: { byIdentifier: {} } } });
  const config = { recordsPath: project.path("records.json") };
  assert.match((await hotCompiler(t, project, config).edit()).toString(), /another tool wrote them/);
  assert.ok(!project.read("records.json").includes(project.dir));
  const run = await startProgram(t, project);
  assert.equal((await hotCompiler(t, project, config).edit(word("two"))).hasWarnings(), false);
  assert.equal(await run("hot.check(true).then(read)"), "<two>");
});

test("records of format version 1 are read", async (t) => {
  const chunks = [{ id: "main", modules: ["./index.js", "./gone.js"], companions: [], sheets: [] }];
  const hot = {
    hash: "abc",
    left: [],
    modules: [
      ["./index.js", "x"],
      ["./gone.js", "y"],
    ],
    runtimes: [{ id: "main", name: "main", chunks, pieces: [] }],
  };
  const records = { format: "vinyl-pack records", version: 1, moduleIds: [["./index.js", "./index.js"]], hot };
  const project = createProject({ "index.js": "console.log(1)", "records.json": records });
  const { hash } = await hotCompiler(t, project, { recordsPath: project.path("records.json") }).edit();
  assert.deepEqual(JSON.parse(project.read("dist/main.abc.hot-update.json")), {
    c: ["main"],
    r: [],
    m: ["./gone.js"],
    h: hash,
  });
});

test("webpack/hot/poll and signal catch up over several builds", async (t) => {
  const entry = { main: ["webpack/hot/poll?20", "./index.js"], signal: ["webpack/hot/signal", "./index.js"] };
  const { project, edit, run } = await start(t, APP, { entry });
  const signalled = await startProgram(t, project, "dist/signal.js");
  await edit(word("two"));
  await edit(word("three"));
  await until(async () => (await run("read()")) === "<three>");
  if (process.platform === "win32") return;
  assert.equal(await signalled("read()"), "<one>");
  signalled.child.kill("SIGUSR2");
  await until(async () => (await signalled("read()")) === "<three>");
});

for (const client of ["dev-server", "only-dev-server"]) {
  browserTest(`webpack/hot/${client} updates scripts and styles in a page that keeps its state`, async (page, t) => {
    const index = `import "./style.css"; import emitter from "webpack/hot/emitter"; window.emitter = emitter; ${APP["index.js"].replace(REMOTE_CONTROL, "")}`;
    const html = `<link rel="stylesheet" href="main.css"><body><script src="main.js"></script>`;
    const project = createProject({
      ...APP,
      "index.js": index,
      "style.css": "body { z-index: 1 }",
      "dist/index.html": html,
    });
    const { edit } = hotCompiler(t, project, {
      target: "web",
      devtool: "source-map",
      entry: [`webpack/hot/${client}`, "./index.js"],
    });
    const announce = async (files) => page.evaluate(`emitter.emit("webpackHotUpdate", "${(await edit(files)).hash}")`);
    await edit();
    await page.goto(await serveFolder(t, project.path("dist")));
    await page.evaluate("window.state = 'kept'");
    await announce({ ...word("two"), "style.css": "body { z-index: 2 }" });
    await page.waitForFunction(`read() === "<two>" && getComputedStyle(document.body).zIndex === "2"`);
    assert.equal(await page.evaluate("window.state"), "kept");

    await announce({ ...word("three"), "index.js": `${index}; window.isNew = true;` });
    await page.waitForFunction(`window.read?.() === "<three>"`);
    assert.deepEqual(
      await page.evaluate("[window.state, window.isNew]"),
      client === "dev-server" ? [undefined, true] : ["kept", undefined],
    );
  });
}

for (const module of [false, true]) {
  browserTest(
    `a page and its worker each get their own updates, as ${module ? "ES modules" : "scripts"}`,
    async (page, t) => {
      const follow = (report) => `import "webpack/hot/poll?30"; import { text } from "./view";
      import.meta.webpackHot.accept("./view", () => ${report}); ${report};`;
      const project = createProject({
        ...APP,
        "index.js": `${follow("(window.fromPage = text)")}
        new Worker(new URL("./worker.js", import.meta.url)).onmessage = ({ data }) => (window.fromWorker = data);`,
        "worker.js": follow("postMessage(text)"),
        "dist/index.html": `<script ${module ? 'type="module"' : ""} src="js/main.js"></script>`,
      });
      const { edit } = hotCompiler(t, project, {
        target: "web",
        experiments: { outputModule: module },
        output: { module, filename: "js/[name].js" },
      });
      await edit();
      await page.goto(await serveFolder(t, project.path("dist")));
      await page.waitForFunction(`window.fromWorker === "<one>"`);
      await edit(word("two"));
      await page.waitForFunction(`fromPage + fromWorker === "<two><two>"`);
    },
  );
}
