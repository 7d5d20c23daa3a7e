// Builds on a system that runs out of something.
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { test } = require("node:test");
const { ROOT, createProject } = require("../support/project");

const skip = process.platform === "win32";

/** Builds twice in a process with a limit. `squeeze` runs before the first build, and `relax` before the second. */
function buildUnder(project, limit, { squeeze = "", relax = "" } = {}) {
  const config = project.config({ cache: { type: "filesystem", cacheDirectory: project.path(".cache") } });
  project.write({
    "build.js": `
      const fs = require("fs");
      const compiler = require(${JSON.stringify(`${ROOT}/dist/entries/webpack.js`)})(${JSON.stringify(config)});
      const build = () => new Promise((done) => compiler.run((error, stats) => {
        done(error ? error.message : stats.toString("errors-only"));
      }));
      (async () => {
        await build();
        ${squeeze};
        const reports = [await build()];
        ${relax};
        console.log(JSON.stringify([...reports, await build()]));
      })();`,
  });
  const { stdout, stderr } = spawnSync("sh", ["-c", `ulimit ${limit}; exec "$0" build.js`, process.execPath], {
    cwd: project.dir,
    encoding: "utf8",
  });
  assert.ok(stdout, stderr);
  return JSON.parse(stdout);
}

test("running out of file handles is explained, and misleads no later build", { skip }, () => {
  const project = createProject({ "index.js": `console.log(require("./a"));`, "a.js": "module.exports = 1;" });
  const [starved, after] = buildUnder(project, "-n 64", {
    squeeze: `
      fs.writeFileSync("a.js", "module.exports = 2;");
      const held = [];
      try { for (;;) held.push(fs.openSync("a.js")); } catch {}`,
    relax: "held.forEach((handle) => fs.closeSync(handle))",
  });
  assert.match(starved, /ulimit -n/);
  assert.equal(after, "");
  assert.equal(project.run(), "2");
});

test("a write that fails halfway leaves the last output whole, and no temporary file", { skip }, () => {
  const project = createProject({ "index.js": `console.log(1);`, "large.js": `console.log("${"x".repeat(5e6)}");` });
  const [full] = buildUnder(project, "-f 4000", {
    squeeze: `process.on("SIGXFSZ", () => {}); fs.writeFileSync("index.js", "require('./large')")`,
  });
  assert.match(full, /main\.js/);
  assert.equal(project.run(), "1");
  assert.deepEqual(
    project.list(".").filter((name) => name.endsWith(".tmp")),
    [],
  );
});
