// Temporary projects: write sources, bundle them, run the bundle.
const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const ROOT = path.resolve(__dirname, "../..");

// Projects sit below a link to our node_modules, so they find every package and may have a node_modules of their own.
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "vinyl-pack-test-")));
fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(scratch, "node_modules"), "junction");
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

class Project {
  dir = fs.mkdtempSync(path.join(scratch, "project-"));

  path(...parts) {
    return path.join(this.dir, ...parts);
  }

  /** Takes `{ "src/a.js": text, bytes, or an object to write as JSON }`. */
  write(files) {
    for (const [name, contents] of Object.entries(files)) {
      const isData = typeof contents === "string" || Buffer.isBuffer(contents);
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), isData ? contents : JSON.stringify(contents));
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** The files below a folder, sorted, with forward slashes. */
  list(folder = "dist") {
    if (!fs.existsSync(this.path(folder))) return [];
    return fs
      .readdirSync(this.path(folder), { recursive: true })
      .filter((name) => fs.statSync(this.path(folder, name)).isFile())
      .map((name) => name.replaceAll(path.sep, "/"))
      .sort();
  }

  /** Fills in what most tests want: ./index.js to dist/main.js, for Node, in development. */
  config(config = {}) {
    const defaults = { context: this.dir, entry: "./index.js", mode: "development", target: "node", devtool: false };
    return { ...defaults, ...config, output: { path: this.path("dist"), ...config.output } };
  }

  /** Builds, and gives the stats whether or not the build has errors. */
  async tryBuild(config) {
    const compiler = require("vinyl-pack/webpack")(this.config(config));
    try {
      return await new Promise((resolve, reject) => {
        compiler.run((error, stats) => (error ? reject(error) : resolve(stats)));
      });
    } finally {
      await new Promise((resolve) => compiler.close(resolve));
    }
  }

  async build(config) {
    const stats = await this.tryBuild(config);
    if (stats.hasErrors()) assert.fail(stats.toString("errors-only"));
    return stats;
  }

  /** Runs a file in a new Node process, and gives what it printed, trimmed. */
  run(file = "dist/main.js", ...args) {
    const result = spawnSync(process.execPath, [file, ...args], { cwd: this.dir, encoding: "utf8", timeout: 120_000 });
    assert.equal(result.status, 0, `${file} failed:\n${result.stdout}${result.stderr}`);
    return result.stdout.trim();
  }
}

/** A new project with these files. It is removed when the test process ends. */
const createProject = (files = {}) => new Project().write({ "package.json": {}, ...files });

module.exports = { ROOT, MODES: ["development", "production"], createProject };
