// node watch.cjs TOOL JOB: watches, saves JOB.leaf several times, and prints the milliseconds to each written bundle.
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { createCompiler } = require("./tools.cjs");

const SETTLE_MS = 500;
const PATIENCE_MS = 300_000;

const job = JSON.parse(process.argv[3]);
const original = fs.readFileSync(job.leaf, "utf8");
process.on("exit", () => fs.writeFileSync(job.leaf, original));

let onBuild;
const watching = createCompiler(process.argv[2], job).watch({ aggregateTimeout: 0 }, (error, stats) => {
  const now = performance.now();
  if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
  onBuild(now);
});

const isWritten = (text) =>
  fs.readdirSync(job.out).some((name) => fs.readFileSync(path.join(job.out, name)).includes(text));

/** The time of the first build whose files hold this text. */
const buildWith = (text) => new Promise((resolve) => (onBuild = (now) => isWritten(text) && resolve(now)));

setTimeout(() => {
  throw new Error("No build followed the save.");
}, PATIENCE_MS).unref();

(async () => {
  await buildWith("");
  const times = [];
  for (let save = 0; save < job.saves; save++) {
    await sleep(save === 0 ? 4 * SETTLE_MS : SETTLE_MS);
    const mark = `saved ${"again ".repeat(save)}now`;
    const built = buildWith(mark);
    const start = performance.now();
    fs.writeFileSync(job.leaf, original.replace('title: "', `title: "${mark}`));
    times.push((await built) - start);
  }
  console.log(JSON.stringify(times));
  watching.close(() => process.exit());
})();
