const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { createProject } = require("../support/project");
const { COUNTING_LOADER, sleep, takeRuns, until, watchProject, webpack } = require("../support/rebuilds");

const gives = (value) => `module.exports = ${JSON.stringify(value)};`;
const forwards = (request) => `module.exports = require(${JSON.stringify(request)});`;
/** Long enough for a build that should not happen to show. */
const QUIET_MS = 300;

for (const [name, watchOptions] of [
  ["natively", {}],
  ["by polling", { poll: 30 }],
]) {
  test(`survives a failing first build, a syntax error and a save by renaming, ${name}`, async (t) => {
    const project = createProject({ "index.js": forwards("./lib/deep/a") });
    const { shows } = watchProject(t, project, {}, watchOptions);
    await shows(/not-found/);
    project.write({ "lib/deep/a.js": gives("appeared") });
    await shows("appeared");
    project.write({ "lib/deep/a.js": "module.exports = (" });
    await shows(/syntax/);
    for (const value of ["renamed once", "renamed a second time"]) {
      project.write({ "lib/deep/.a.js.swap": gives(value) });
      fs.renameSync(project.path("lib/deep/.a.js.swap"), project.path("lib/deep/a.js"));
      await shows(value);
    }
  });

  test(`follows a folder that is deleted, made again and swapped, ${name}`, async (t) => {
    const project = createProject({ "index.js": forwards("./lib/deep/a"), "lib/deep/a.js": gives("first") });
    project.write({ "spare/deep/a.js": gives("spare one") });
    const { shows } = watchProject(t, project, {}, watchOptions);
    await shows("first");
    fs.rmSync(project.path("lib"), { recursive: true });
    await shows(/not-found/);
    project.write({ "lib/deep/a.js": gives("second") });
    await shows("second");
    fs.rmSync(project.path("lib"), { recursive: true });
    project.write({ "lib/deep/a.js": gives("made at once") });
    await shows("made at once");
    project.write({ "lib/deep/a.js": gives("edited") });
    await shows("edited");
    fs.renameSync(project.path("lib"), project.path("old"));
    fs.renameSync(project.path("spare"), project.path("lib"));
    await shows("spare one");
    project.write({ "lib/deep/a.js": gives("edited after the swap") });
    await shows("edited after the swap");
  });
}

test("notices a file that now wins resolution, and a changed package.json", async (t) => {
  const project = createProject({
    "index.js": `module.exports = require("./a") + require("pkg");`,
    "a/index.js": gives("folder "),
    "node_modules/pkg/package.json": { main: "one.js" },
    "node_modules/pkg/one.js": gives("one"),
    "node_modules/pkg/two.js": gives("two"),
  });
  const { shows } = watchProject(t, project);
  await shows("folder one");
  project.write({ "a.js": gives("file ") });
  await shows("file one");
  project.write({ "node_modules/pkg/package.json": { main: "two.js" } });
  await shows("file two");
  fs.rmSync(project.path("a.js"));
  await shows("folder two");
});

test("notices files that come to a context and leave it", async (t) => {
  const project = createProject({
    "index.js": `module.exports = require.context("./parts", true, /\\.js$/).keys().join();`,
    "parts/a.js": "",
  });
  const { shows } = watchProject(t, project);
  await shows("./a.js");
  fs.mkdirSync(project.path("parts/new"));
  await sleep(100);
  project.write({ "parts/new/b.js": "" });
  await shows("./a.js,./new/b.js");
  fs.rmSync(project.path("parts/a.js"));
  await shows("./new/b.js");
});

test("runs a loader again for its dependency, and for no other edit", async (t) => {
  const project = createProject({
    "index.js": `module.exports = require("./loader!./a.txt") + require("./loader!./b.txt") + require("./c");`,
    "loader.js": COUNTING_LOADER,
    "a.txt": "@parts/inner.txt",
    "parts/inner.txt": "1",
    "b.txt": "b",
    "c.js": gives("c"),
  });
  const { shows } = watchProject(t, project);
  await shows("1bc");
  takeRuns(project);
  project.write({ "parts/inner.txt": "2" });
  await shows("2bc");
  project.write({ "c.js": gives("d") });
  await shows("2bd");
  assert.deepEqual([...new Set(takeRuns(project))], ["a.txt"]);
});

test("an edit made during a build is built next", async (t) => {
  const project = createProject({
    "index.js": `module.exports = require("./far/a") + require("./editing-loader!./b");`,
    "far/a.js": gives("old"),
    "b.js": gives(""),
    "editing-loader.js": `module.exports = async function (source) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      require("fs").writeFileSync(__dirname + "/far/a.js", ${JSON.stringify(gives("new"))});
      return source;
    };`,
  });
  const { builds, shows } = watchProject(t, project);
  await shows("new");
  assert.deepEqual(builds, ["old", "new"]);
});

test("does not build for unchanged contents, ignored files or its own output", async (t) => {
  const project = createProject({
    "index.js": `require.context(".", true, /\\.none$/); module.exports = require("./a") + require("./vendor/b");`,
    "a.js": gives("a"),
    "vendor/b.js": gives("b"),
  });
  const { builds, shows } = watchProject(t, project, {}, { ignored: "**/vendor" });
  await shows("ab");
  await sleep(QUIET_MS);
  project.write({ "a.js": gives("a"), "vendor/b.js": gives("ignored") });
  fs.utimesSync(project.path("index.js"), new Date(), new Date());
  await sleep(QUIET_MS);
  assert.deepEqual(builds, ["ab"]);
});

test("an edit of the file under a piped one starts a build", async (t) => {
  const project = createProject({ "index.js": gives("disk") });
  const piped = [{ path: project.path("index.js"), contents: Buffer.from(gives("piped")) }];
  let builds = 0;
  const watcher = webpack(project.config()).watchBuilds(
    () => ({ piped }),
    () => void builds++,
  );
  t.after(() => new Promise((resolve) => watcher.close(resolve)));
  await until(() => builds === 1, "the first build");
  project.write({ "index.js": gives("edited") });
  await until(() => builds > 1, "a second build");
});

test("watches the files that a plugin depends on", async (t) => {
  const project = createProject({ "index.js": gives("same"), "pages/template.html": "one" });
  const plugin = (compiler) =>
    compiler.hooks.afterCompile.tap("test", ({ fileDependencies }) =>
      fileDependencies.add(project.path("pages/template.html")),
    );
  const { builds, shows } = watchProject(t, project, { plugins: [plugin] });
  await shows("same");
  project.write({ "pages/template.html": "two" });
  await until(() => builds.length > 1, "a second build");
});

test("polls, and says why, when the system runs out of watchers", async (t) => {
  const project = createProject({ "index.js": gives("before") });
  const { syncBuiltinESMExports } = require("node:module");
  t.mock.method(fs, "watch", () => {
    throw Object.assign(new Error("ENOSPC: System limit for number of file watchers reached"), { code: "ENOSPC" });
  });
  syncBuiltinESMExports();
  t.after(() => (t.mock.restoreAll(), syncBuiltinESMExports()));
  const { Watcher } = require("../../dist/lib/watch/watcher");
  const events = [];
  const watcher = new Watcher(
    {},
    { onChange: (changed) => events.push(...changed), onError: (problem) => events.push(problem) },
  );
  t.after(() => watcher.close());
  watcher.watch(
    [{ files: new Set([project.path("index.js")]), directories: new Set(), missing: new Set() }],
    Date.now() + 5,
  );
  await until(() => events.length > 0, "the warning");
  assert.match(events[0].remedy, /max_user_watches/);
  project.write({ "index.js": gives("after") });
  await until(() => events.includes(project.path("index.js")), "the change");
});
