// Builds through real gulp and real Karma.
import fs from "node:fs";
import path from "node:path";
import { checkAgreement, childScript, interleave, OURS, printedBy, remove, ROOT, runNode } from "../measure.mjs";
import { manySpecs, oneFile, styledApp } from "../projects.mjs";
import { duration, printComparison, printTable } from "../table.mjs";
import { jobFor, project } from "../work.mjs";

/** A difference of some tens of milliseconds needs more samples than a ratio of seconds does. */
const SHORT_TASK_REPEATS = 5;

function runGulp(task, job) {
  remove(job.out);
  const args = ["--gulpfile", childScript("gulpfile.cjs"), "--cwd", job.folder, task];
  return runNode([path.join(ROOT, "node_modules/gulp/bin/gulp.js"), ...args], {
    env: { BENCH_JOB: JSON.stringify(job) },
  });
}

export function task({ modes, runs }) {
  const folder = project(oneFile, 1);
  const results = interleave(["none", ...modes], runs * SHORT_TASK_REPEATS, (mode) =>
    runGulp(mode === "none" ? "copy" : "bundle", jobFor(folder, OURS, mode)),
  );
  checkAgreement("one file", results.keys(), (mode) => printedBy(jobFor(folder, OURS, mode).out, "index"));
  const plain = results.get("none")?.time;
  const rows = [...results].map(([mode, { time }]) =>
    mode === "none" ? ["No pack", duration(time), ""] : [`pack, ${mode}`, duration(time), duration(time - plain)],
  );
  printTable("A gulp task with one file", ["Task", "Time", "More"], rows);
}

export function loaders({ among, modes, runs, scaled }) {
  const count = scaled(600, 6);
  const folder = project(styledApp, count);
  const cases = modes.map((mode) => {
    const results = interleave(among([OURS, "webpack"]), runs, (tool) =>
      runGulp("loaders", jobFor(folder, tool, mode)),
    );
    checkAgreement(mode, results.keys(), (tool) => {
      const { out } = jobFor(folder, tool, mode);
      const classes = new Set(fs.readFileSync(path.join(out, "main.css"), "utf8").match(/\.card-\d+/g));
      return `${printedBy(out)} ${[...classes]}`;
    });
    return [mode, results];
  });
  printComparison(`${count} components through gulp, Babel, Less and extracted CSS, beside webpack-stream`, cases);
}

export function karma({ among, runs, scaled }) {
  const count = scaled(500, 5);
  const folder = project(manySpecs, count);
  const chromium = process.env.PATH.split(path.delimiter)
    .map((bin) => path.join(bin, "chromium"))
    .find(fs.existsSync);
  const results = interleave(among([OURS, "webpack"]), runs, (tool) => {
    const result = runNode([path.join(ROOT, "node_modules/karma/bin/karma"), "start", childScript("karma.conf.cjs")], {
      cwd: folder,
      env: { BENCH_JOB: JSON.stringify({ tool, folder }), CHROME_BIN: process.env.CHROME_BIN ?? chromium },
    });
    if (!result.printed.includes(`Executed ${count} of ${count}`))
      throw new Error(`ran too few specs:\n${result.printed}`);
    return result;
  });
  printComparison(`${count} specs in Karma and Chromium, beside karma-webpack`, [["one run", results]]);
}
