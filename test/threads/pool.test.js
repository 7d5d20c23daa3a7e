const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { availableParallelism } = require("node:os");
const { test } = require("node:test");
const { promisify } = require("node:util");
const v8 = require("node:v8");
const workerThreads = require("node:worker_threads");
const { spareCores, takeThreads } = require("../../dist/lib/threads/pool");
const { Thread } = require("../../dist/lib/threads/thread");
const { ROOT, createProject } = require("../support/project");

const tasks = createProject({
  "tasks.js": `
    exports.double = async (number) => number * 2;
    exports.fail = () => { throw new RangeError("too far"); };
    exports.die = () => process.exit(3);`,
  "idle.js": `
    const { takeThreads } = require(${JSON.stringify(`${ROOT}/dist/lib/threads/pool`)});
    takeThreads(1)[0].call({ file: __dirname + "/tasks.js", name: "double" }, 4, (_, result) => {
      const answered = Date.now();
      process.on("exit", () => console.log(result, Date.now() - answered < 4500));
    });`,
});
const task = (name) => ({ file: tasks.path("tasks.js"), name });
const runOnThread = (task, input) => promisify(Thread.prototype.call).call(takeThreads(1)[0], task, input);

test("a task's error and a thread's death both reject, and the pool goes on", async () => {
  await assert.rejects(runOnThread(task("fail")), { name: "RangeError", message: "too far" });
  await assert.rejects(runOnThread(task("die")), /worker thread stopped.*code 3/);
  assert.equal(await runOnThread(task("double"), 21), 42);
});

test("a thread keeps the process alive until it has answered, and no longer", () => {
  assert.equal(tasks.run("idle.js"), "8 true");
});

function largeProject() {
  const files = { "index.js": "" };
  for (let id = 0; id < 100; id++) {
    const body = Array.from({ length: 400 }, (_, n) => `const unused${n} = [${n}, "${id}"].map(String);`).join("\n");
    files[`m${id}.js`] = `${body}\nexport const value = ${id};`;
    files["index.js"] +=
      `import { value as v${id} } from "./m${id}"; globalThis.sum = (globalThis.sum ?? 0) + v${id};\n`;
  }
  files["index.js"] += "console.log(globalThis.sum);";
  return createProject(files);
}

const skip = spareCores === 0 && "one core";

test("a build whose thread dies fails with the cause, and the next one is whole", { skip }, async (t) => {
  const project = largeProject();
  const { call } = Thread.prototype;
  const mock = t.mock.method(Thread.prototype, "call", function (scanning, batch, callback) {
    call.call(this, batch.sources.length > 0 ? task("die") : scanning, batch, callback);
  });
  await assert.rejects(project.build(), /worker thread stopped/);
  mock.mock.restore();
  await project.build();
  assert.equal(project.run(), "4950");
});

test("a build goes on without a thread that cannot start", { skip }, async (t) => {
  const { call } = Thread.prototype;
  const faults = [
    [
      Thread.prototype,
      "call",
      function (_task, _input, callback) {
        call.call(this, task("die"), undefined, callback);
      },
    ],
    [
      workerThreads,
      "Worker",
      class {
        constructor() {
          throw new Error("EAGAIN");
        }
      },
    ],
  ];
  for (const fault of faults) {
    takeThreads(1)[0].endIfIdle();
    const project = largeProject();
    const { mock } = t.mock.method(...fault);
    await project.build();
    assert.ok(mock.callCount() > 0);
    mock.restore();
    assert.equal(project.run(), "4950");
  }
});

test("a large build fits a limited address space", { skip: process.platform !== "linux" }, () => {
  const project = largeProject();
  project.write({
    "build.js": `require(${JSON.stringify(`${ROOT}/dist/lib/compat/webpack.js`)})(${JSON.stringify(project.config())}, () => {});`,
  });
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -v 1600000; exec "$0" build.js', process.execPath], {
    cwd: project.dir,
  });
  assert.equal(status, 0, String(stderr));
  assert.equal(project.run(), "4950");
});

test("V8's flags are as usual again after large builds that ran side by side", { skip }, async (t) => {
  const { mock } = t.mock.method(v8, "setFlagsFromString");
  await Promise.all([largeProject().build(), largeProject().build()]);
  const flags = mock.calls.map((call) => call.arguments[0]);
  assert.equal(flags.length > 0, availableParallelism() <= 4 && /^(?:11\.3|12\.4|13\.6)\./.test(process.versions.v8));
  const usual = spawnSync(process.execPath, ["--v8-options"], { encoding: "utf8" }).stdout;
  const lastByName = new Map(flags.map((flag) => [flag.replace(/^--(?:no-)?|=.*/g, ""), flag]));
  for (const flag of lastByName.values()) assert.ok(usual.includes(`default: ${flag}\n`), flag);
});

test("facts from a thread equal those of the main thread", async () => {
  const { Helper } = require("../../dist/lib/graph/scan-helper");
  const { scan } = require("../../dist/lib/scan");
  const { generatedScanOptions } = require("../../dist/lib/scan/options");
  const options = generatedScanOptions(require("vinyl-pack/webpack")({}).options);
  const sources = [
    `import a, * as b from "a"; export { a, b };`,
    `require.context(".", true, /x/); import("b");`,
    "((",
  ];
  const [thread] = takeThreads(1);
  const jobs = sources.map((source) => ({ source, options }));
  const facts = await promisify(Helper.prototype.send).call(new Helper(thread), jobs, true);
  assert.deepEqual(
    facts,
    sources.map((source) => scan(source, options)),
  );
});

test("a syntax error is reported in a large build, whichever thread checks the module", async () => {
  const project = largeProject();
  const wrong = [3, 40, 41, 97];
  for (const id of wrong) project.write({ [`m${id}.js`]: `${project.read(`m${id}.js`)}\nconst unused7 = 0;` });
  const { errors } = (await project.tryBuild()).toJson();
  assert.deepEqual(errors.map(({ moduleName }) => moduleName).sort(), wrong.map((id) => `./m${id}.js`).sort());
  for (const { message } of errors) assert.match(message, /'unused7' has already been declared/);
});

test("the process does not wait for a call that it can do without", () => {
  tasks.write({
    "slow.js": "exports.wait = () => new Promise((resolve) => setTimeout(resolve, 60_000)); exports.now = () => 1;",
    "dispense.js": `
      const [thread] = require(${JSON.stringify(`${ROOT}/dist/lib/threads/pool`)}).takeThreads(1);
      thread.call({ file: __dirname + "/slow.js", name: "wait" }, 0, () => console.log("waited"));
      thread.dispenseWithLastCall();
      thread.call({ file: __dirname + "/slow.js", name: "now" }, 0, () => console.log("needed"));`,
  });
  assert.equal(tasks.run("dispense.js"), "needed");
});
