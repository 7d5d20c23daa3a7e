// Starts the real gulp, Grunt, Karma and vinyl-pack commands in temporary projects.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { ROOT, createProject } = require("./project");

const PATIENCE_MS = 60_000;

const BINS = {
  gulp: "node_modules/gulp/bin/gulp.js",
  gulp4: "node_modules/gulp4/bin/gulp.js",
  grunt: "node_modules/grunt/bin/grunt",
  karma: "node_modules/karma/bin/karma",
  "vinyl-pack": "dist/entries/bin.js",
};

/** A project in which vinyl-pack is installed. `links` adds packages under other names: `{ gulp: "gulp4" }`. */
function createUserProject(files, links = {}) {
  const project = createProject(files);
  fs.mkdirSync(project.path("node_modules"), { recursive: true });
  fs.symlinkSync(ROOT, project.path("node_modules/vinyl-pack"), "junction");
  for (const [name, installed] of Object.entries(links)) {
    fs.symlinkSync(path.join(ROOT, "node_modules", installed), project.path("node_modules", name), "junction");
  }
  return Object.assign(project, { write: (saved) => saveAtOnce(project, saved) });
}

/** On a loaded machine a watcher can find a file empty between its truncation and its write, and build once more. */
function saveAtOnce(project, files) {
  const draft = createProject(files);
  for (const name of Object.keys(files)) {
    fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
    fs.renameSync(draft.path(name), project.path(name));
  }
  return project;
}

/** Waits until `condition` gives something truthy, and gives that. */
async function until(condition, explain = () => `Timed out waiting for ${condition}`) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
    const value = await condition();
    if (value) return value;
  }
  assert.fail(explain());
}

class RunningTool {
  stdout = "";
  /** Standard output and standard error together. */
  output = "";
  #readUpTo = 0;
  #hasEnded = false;

  constructor(cwd, file, args, env) {
    const { NODE_TEST_CONTEXT, FORCE_COLOR, ...inherited } = process.env;
    this.child = spawn(process.execPath, [file, ...args], {
      cwd,
      env: { ...inherited, ...env },
      timeout: 2 * PATIENCE_MS,
    });
    this.child.stdout.setEncoding("utf8").on("data", (text) => ((this.stdout += text), (this.output += text)));
    this.child.stderr.setEncoding("utf8").on("data", (text) => (this.output += text));
    /** Gives `{ code, signal, stdout, output }`. */
    this.ended = new Promise((resolve) => {
      this.child.on("close", (code, signal) => {
        this.#hasEnded = true;
        resolve({ code, signal, stdout: this.stdout, output: this.output });
      });
    });
  }

  /** Waits for the pattern to appear after the last one that was waited for, and gives the text up to its end. */
  async next(pattern) {
    const explain = () => `${pattern} did not appear after offset ${this.#readUpTo} of:\n${this.output}`;
    const match = await until(
      () => pattern.exec(this.output.slice(this.#readUpTo)) ?? (this.#hasEnded && assert.fail(explain())),
      explain,
    );
    const text = match.input.slice(0, match.index + match[0].length);
    this.#readUpTo += text.length;
    return text;
  }

  interrupt() {
    this.child.kill("SIGINT");
    return this.ended;
  }
}

const launch = (project, tool, args, env) =>
  new RunningTool(project.dir, path.resolve(ROOT, BINS[tool] ?? tool), args, env);

/** Starts a tool that keeps running, and ends it with the test. */
function start(t, project, tool, args = [], env = {}) {
  const running = launch(project, tool, args, env);
  t.after(() => running.interrupt());
  return running;
}

/** Runs a tool to its end and checks its exit code. */
async function run(project, tool, args = [], { code = 0, env } = {}) {
  const result = await launch(project, tool, args, env).ended;
  assert.equal(result.code, code, `${tool} ${args.join(" ")} printed:\n${result.output}`);
  return result;
}

const countOf = (text, pattern) => text.match(new RegExp(pattern, "g"))?.length ?? 0;

module.exports = { countOf, createUserProject, run, start, until };
