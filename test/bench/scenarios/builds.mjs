// Builds through each tool's own API.
import path from "node:path";
import { checkAgreement, childScript, fail, interleave, median, OURS, printedBy } from "../measure.mjs";
import { remove, runBuild, runNode, scriptBytes } from "../measure.mjs";
import { manyEntries } from "../projects.mjs";
import { printComparison } from "../table.mjs";
import { jobFor, project, workload } from "../work.mjs";

const WITH_WEBPACK_API = [OURS, "rspack", "webpack"];
const SAVES_PER_RUN = 5;

function workloadsOf({ inputs, modes, scaled }) {
  const sizes = { three: 10, app: 5000 };
  return inputs.flatMap((kind) =>
    modes.map((mode) => [`${kind}, ${mode}`, workload(kind, scaled(sizes[kind], kind === "app" ? 40 : 1)), mode]),
  );
}

function compareBuilds(label, tools, runs, jobOf, observe = printedBy) {
  const results = interleave(tools, runs, (tool) => runBuild(tool, jobOf(tool)));
  checkAgreement(label, results.keys(), (tool) => observe(jobOf(tool).out));
  for (const [tool, result] of results) result.bytes = scriptBytes(jobOf(tool).out);
  return [label, results];
}

export function cold(settings) {
  const cases = workloadsOf(settings).map(([label, folder, mode]) =>
    compareBuilds(label, settings.tools, settings.runs, (tool) => jobFor(folder, tool, mode)),
  );
  printComparison("Cold builds", cases);
}

export function warm(settings) {
  const cases = workloadsOf(settings).map(([label, folder, mode]) => {
    const jobOf = (tool) => {
      const job = jobFor(folder, tool, mode);
      return { ...job, cache: `${job.out}-cache` };
    };
    const tools = settings.among(WITH_WEBPACK_API);
    for (const tool of tools) remove(jobOf(tool).cache);
    // Twice, because a tool may distrust what it stored about files that had only just been written.
    const filled = interleave(tools, 2, (tool) => runBuild(tool, jobOf(tool)));
    return compareBuilds(label, [...filled.keys()], settings.runs, jobOf);
  });
  printComparison("A start from a warm disk cache", cases);
}

export function save({ among, runs, scaled }) {
  const count = scaled(5000, 40);
  const folder = workload("app", count);
  const leaf = path.join(folder, `src/parts/group${Math.floor((count - 1) / 50)}/Part${count - 1}.js`);
  const jobOf = (tool) => ({ ...jobFor(folder, tool, "development"), leaf, saves: runs * SAVES_PER_RUN });
  const results = new Map();
  for (const tool of among(WITH_WEBPACK_API)) {
    try {
      remove(jobOf(tool).out);
      const { printed, memory } = runNode([childScript("watch.cjs"), tool, JSON.stringify(jobOf(tool))]);
      results.set(tool, { time: median(JSON.parse(printed.split("\n").at(-1))), memory });
    } catch (error) {
      fail(`${tool} ${error.message}`);
    }
  }
  checkAgreement("after the last save", results.keys(), (tool) => printedBy(jobOf(tool).out));
  printComparison("From saving one file to the written bundle", [["app, development", results]]);
}

export function entries({ among, modes, runs, scaled }) {
  const count = scaled(200, 3);
  const folder = project(manyEntries, count);
  const names = Array.from({ length: count }, (_, id) => `page${id}`);
  const entry = Object.fromEntries(names.map((name) => [name, `./src/pages/${name}.js`]));
  const optimization = { splitChunks: { chunks: "all" } };
  const observe = (out) => [0, count >> 1, count - 1].map((id) => printedBy(out, names[id])).join();
  const cases = modes.map((mode) =>
    compareBuilds(
      mode,
      among(WITH_WEBPACK_API),
      runs,
      (tool) => ({ ...jobFor(folder, tool, mode), entry, optimization }),
      observe,
    ),
  );
  printComparison(`${count} entries that share code`, cases);
}
