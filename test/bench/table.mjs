import { OURS } from "./measure.mjs";

const NONE = "-";

export const duration = (ms) =>
  ms === undefined ? NONE : ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(2)} s`;
export const megabytes = (bytes, digits = 0) => (bytes === undefined ? NONE : `${(bytes / 1e6).toFixed(digits)} MB`);
export const ratio = (a, b) => (a === undefined || b === undefined ? NONE : `${(a / b).toFixed(2)}x`);

export function printTable(title, header, rows) {
  const widths = header.map((cell, column) => Math.max(3, cell.length, ...rows.map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(`\n### ${title}\n\n${[header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n")}`);
}

/** One row for each tool of each case. `cases` holds pairs of a label and the tools' results. */
export function printComparison(title, cases) {
  const has = (key) => cases.some(([, results]) => [...results.values()].some((result) => key in result));
  const columns = [
    ["time", "Time", duration],
    ["memory", "Peak memory", megabytes],
    ["bytes", "Scripts", (bytes) => megabytes(bytes, 3)],
  ].filter(([key]) => has(key));
  const rows = cases.flatMap(([label, results]) =>
    [...results].map(([tool, result]) => [
      label,
      tool,
      ...columns.flatMap(([key, , show]) => [
        show(result[key]),
        tool === OURS ? "" : ratio(results.get(OURS)?.[key], result[key]),
      ]),
    ]),
  );
  printTable(title, ["Build", "Tool", ...columns.flatMap(([, heading]) => [heading, "Ours / theirs"])], rows);
}
