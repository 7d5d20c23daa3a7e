const assert = require("node:assert/strict");
const { test } = require("node:test");
const { runOnThread, spareCores } = require("../../dist/lib/threads/pool");
const { Thread } = require("../../dist/lib/threads/thread");
const { ROOT, createProject } = require("../support/project");

const tasks = createProject({
  "tasks.js": `
    exports.double = async (number) => number * 2;
    exports.fail = () => { throw new RangeError("too far"); };
    exports.die = () => process.exit(3);`,
  "idle.js": `
    const { runOnThread } = require(${JSON.stringify(`${ROOT}/dist/lib/threads/pool`)});
    runOnThread({ file: __dirname + "/tasks.js", name: "double" }, 4).then((result) => {
      const answered = Date.now();
      process.on("exit", () => console.log(result, Date.now() - answered < 4500));
    });`,
});
const task = (name) => ({ file: tasks.path("tasks.js"), name });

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
  for (let id = 0; id < 300; id++) {
    const body = Array.from({ length: 150 }, (_, n) => `const unused${n} = [${n}, "${id}"].map(String);`).join("\n");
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
  const mock = t.mock.method(Thread.prototype, "call", function (_task, _input, callback) {
    call.call(this, task("die"), undefined, callback);
  });
  // The loader holds the build open until the thread has gone.
  project.write({
    "slow-loader.js": "module.exports = (text) => new Promise((resolve) => setTimeout(resolve, 20000, text).unref());",
  });
  await assert.rejects(project.build({ entry: ["./index.js", "./slow-loader!./m0.js"] }), /worker thread stopped/);
  mock.mock.restore();
  await project.build();
  assert.equal(project.run(), "44850");
});

test("facts from a thread equal those of the main thread", async () => {
  const { ScanQueue } = require("../../dist/lib/graph/scan-queue");
  const { scan } = require("../../dist/lib/scan");
  const { generatedScanOptions } = require("../../dist/lib/scan/options");
  const options = generatedScanOptions(require("vinyl-pack/webpack")({}).options);
  const sources = [
    `import a, * as b from "a"; export { a, b };`,
    `require.context(".", true, /x/); import("b");`,
    "((",
  ];
  const [thread] = require("../../dist/lib/threads/pool").takeThreads(1);
  const facts = [];
  await new Promise((resolve, reject) => {
    const queue = new ScanQueue((error) => (error ? reject(error) : resolve()));
    const jobs = sources.map((source) => ({ source, options, done: (each) => facts.push(each) }));
    queue.send({ thread, ready: true, inHand: 0, optionIds: new Map() }, jobs, 1);
  });
  assert.deepEqual(
    facts,
    sources.map((source) => scan(source, options)),
  );
});
