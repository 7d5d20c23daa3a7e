const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { createProject } = require("../support/project");
const { sleep, watchProject } = require("../support/rebuilds");
const gives = (value) => `module.exports = ${JSON.stringify(value)};`;
const forwards = (request) => `module.exports = require(${JSON.stringify(request)});`;

test("follows a package that is installed, linked and linked elsewhere", async (t) => {
  const project = createProject({
    "index.js": forwards("@scope/pkg"),
    "one/index.js": gives("one"),
    "two/index.js": gives("two"),
  });
  const { shows } = watchProject(t, project);
  await shows(/not-found/);
  project.write({ "node_modules/@scope/pkg/index.js": gives("installed") });
  await shows("installed");
  for (const name of ["one", "two"]) {
    fs.rmSync(project.path("node_modules/@scope/pkg"), { recursive: true });
    fs.symlinkSync(project.path(name), project.path("node_modules/@scope/pkg"), "junction");
    await shows(name);
  }
  project.write({ "two/index.js": gives("edited") });
  await shows("edited");
});

test("follows a linked file with `followSymlinks`", async (t) => {
  const project = createProject({ "index.js": forwards("./link.js"), "far/real.js": gives("before") });
  fs.symlinkSync(project.path("far/real.js"), project.path("link.js"));
  const { shows } = watchProject(t, project, { resolve: { symlinks: false } }, { followSymlinks: true });
  await shows("before");
  await sleep(100);
  project.write({ "far/real.js": gives("after") });
  await shows("after");
});

test("follows a loader's folders and missing files", async (t) => {
  const project = createProject({
    "index.js": forwards("./loader!"),
    "loader.js": `const fs = require("fs");
    module.exports = function () {
      const [folder, extra] = [__dirname + "/data", __dirname + "/far/extra"];
      this.addContextDependency(folder);
      this.addMissingDependency(extra);
      const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".txt")) : [];
      const texts = names.sort().map((name) => fs.readFileSync(folder + "/" + name, "utf8"));
      return "module.exports = " + JSON.stringify(texts.join("") + fs.existsSync(extra));
    };`,
  });
  const { shows } = watchProject(t, project);
  await shows("false");
  project.write({ "data/sub/a.txt": "a" });
  await shows("afalse");
  project.write({ "data/sub/a.txt": "b" });
  await shows("bfalse");
  project.write({ "far/extra": "" });
  await shows("btrue");
  fs.rmSync(project.path("data/sub"), { recursive: true });
  await shows("true");
});

test("does not loop when a context holds the bundle", async (t) => {
  const project = createProject({
    "index.js": `const name = "a"; module.exports = require("./" + name.trim() + ".js");`,
    "a.js": gives("a"),
  });
  const { builds, shows } = watchProject(t, project);
  await shows("a");
  project.write({ "a.js": gives("b") });
  await shows("b");
  await sleep(300);
  const count = builds.length;
  await sleep(300);
  assert.equal(builds.length, count);
});

test("follows an entry, a context and tsconfig paths that come later", async (t) => {
  const project = createProject({ "one.ts": gives("one"), "two.ts": gives("two") });
  const { shows } = watchProject(t, project, { entry: "./src/index" });
  await shows(/not-found/);
  project.write({ "src/index.ts": `module.exports = require("alias") + require.context("./parts").keys().length;` });
  await shows(/not-found.*not-found/);
  fs.mkdirSync(project.path("src/parts"));
  project.write({ "tsconfig.json": { extends: "./base.json" } });
  for (const name of ["one", "two"]) {
    project.write({ "base.json": { compilerOptions: { paths: { alias: [`./${name}.ts`] } } } });
    await shows(`${name}0`);
  }
});

test("follows Babel's settings when they first appear in a subfolder", async (t) => {
  const project = createProject({
    "index.js": `module.exports = require("./src/a");`,
    "src/a.js": `module.exports = String(() => 1);`,
  });
  const rules = [{ test: /\.js$/, loader: "babel-loader", options: { cwd: project.dir } }];
  const { shows } = watchProject(t, project, { module: { rules } });
  await shows(/=>/);
  project.write({ "src/.babelrc": { plugins: ["@babel/plugin-transform-arrow-functions"] } });
  await shows(/function/);
});
