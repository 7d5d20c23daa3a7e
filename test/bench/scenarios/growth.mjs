// How our own time and memory grow with the input.
import { fail, interleave, OURS, printedBy, remove, runBuild } from "../measure.mjs";
import { hugeAsset, hugeSource, importChain, longExpression } from "../projects.mjs";
import { duration, megabytes, printTable, ratio } from "../table.mjs";
import { jobFor, project, workload } from "../work.mjs";

const HEADER = ["Build", "Sizes", "Time", "Growth", "Peak memory", "Growth"];

function compareSizes(label, sizes, folderOf, mode, runs, isRight) {
  const jobs = new Map(sizes.map((size) => [size, jobFor(folderOf(size), OURS, mode)]));
  const results = interleave(sizes, runs, (size) => runBuild(OURS, jobs.get(size)));
  for (const size of results.keys()) {
    const printed = printedBy(jobs.get(size).out);
    if (!isRight(printed, size)) fail(`${label} at ${size}, ${mode}: the bundle prints "${printed}".`);
    remove(jobs.get(size).out);
  }
  const [small, large] = sizes.map((size) => results.get(size) ?? {});
  return [
    `${label}, ${mode}`,
    sizes.map((size) => size.toLocaleString("en")).join(" and "),
    `${duration(small.time)} and ${duration(large.time)}`,
    ratio(large.time, small.time),
    `${megabytes(small.memory)} and ${megabytes(large.memory)}`,
    ratio(large.memory, small.memory),
  ];
}

export function scale({ modes, runs, scaled }) {
  const count = scaled(5000, 40);
  const printedAt = new Map();
  const isRight = (printed, size) => {
    if (!printedAt.has(size)) printedAt.set(size, printed);
    return /^\d+:\d+$/.test(printed) && printed === printedAt.get(size);
  };
  const rows = modes.map((mode) =>
    compareSizes("app", [count, count * 10], (size) => workload("app", size), mode, runs, isRight),
  );
  printTable("Ten times the modules", HEADER, rows);
}

/** Each of these programs prints its own size. */
export function large({ modes, runs, scaled }) {
  const inputs = [
    ["A chain of imports", importChain, scaled(5000, 10)],
    ["The terms of an expression", longExpression, scaled(5000, 10)],
    ["The bytes of a source file", hugeSource, scaled(125_000, 10) * 100],
    ["The bytes of an asset", hugeAsset, scaled(125_000_000, 1000)],
  ];
  const rows = inputs.flatMap(([label, generate, quarter]) =>
    modes.map((mode) =>
      compareSizes(
        label,
        [quarter, quarter * 4],
        (size) => project(generate, size),
        mode,
        runs,
        (printed, size) => printed === `${size}`,
      ),
    ),
  );
  printTable("Large inputs, at a quarter of the size and in full", HEADER, rows);
}
