import type { Compilation } from "../compilation";
import { tapped } from "../hooks/hook-set";
import { ownVersion } from "../version";
import { listFiles, type ListedFile } from "./assets";
import type { StatsSettings } from "./options";
import type { StatsError } from "./problems";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 };

export type Paints = Record<keyof typeof CODES, (text: string) => string>;

function paintsFor(colors: unknown): Paints {
  const paint = (start: string) => (text: string) => (colors && text ? `${start}${text}\x1b[0m` : text);
  const paints = Object.entries(CODES).map(([name, code]) => [name, paint(Object(colors)[name] ?? `\x1b[${code}m`)]);
  return Object.fromEntries(paints) as Paints;
}

export function formatSize(bytes: number): string {
  const unit = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const value = bytes / 1024 ** unit;
  return `${unit === 0 ? bytes : value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0)} ${["B", "KiB", "MiB", "GiB"][unit]}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Plugins label their files through `statsPrinter`: `[minimized]`, `[copied]`. */
function labelsFor(compilation: Compilation, settings: StatsSettings, paints: Paints): (file: ListedFile) => string {
  if (!tapped(compilation.hooks, "statsPrinter")) return () => "";
  const { assetLabels } = require("./printer") as typeof import("./printer");
  return assetLabels(compilation, settings, paints);
}

/** When the table must be cut, it keeps the largest files that a page can load. */
function fileTable(compilation: Compilation, settings: StatsSettings, paints: Paints): string[] {
  const all = listFiles(compilation, settings);
  const space = settings.assetsSpace ?? Infinity;
  const weight = ({ file, size }: ListedFile): number => (file.info.development ? -1 : size);
  const kept = new Set(all.length > space ? all.toSorted((a, b) => weight(b) - weight(a)).slice(0, space) : all);
  const shown = all.filter((each) => kept.has(each));
  const labelOf = labelsFor(compilation, settings, paints);
  const width = shown.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const rows = shown.map((each) => {
    const name = paints[each.file.info.development ? "dim" : "green"](each.name.padEnd(width));
    return `${name}  ${formatSize(each.size).padStart(9)}  ${labelOf(each)}`.trimEnd();
  });
  const rest = all.filter((each) => !kept.has(each));
  const total = formatSize(rest.reduce((sum, { size }) => sum + size, 0));
  if (rest.length > 0) rows.push(`${counted(rest.length, rows.length > 0 ? "more file" : "file")}, ${total}`);
  return rows;
}

function problemText({ message, details, stack }: StatsError, label: string): string {
  return [`${label} ${message}`, details, stack].filter(Boolean).join("\n");
}

function summary(
  compilation: Compilation,
  settings: StatsSettings,
  paints: Paints,
  errors: number,
  warnings: number,
): string {
  const { name, startTime, endTime } = compilation;
  const counts = [
    settings.errorsCount && errors > 0 && paints.red(counted(errors, "error")),
    settings.warningsCount && warnings > 0 && paints.yellow(counted(warnings, "warning")),
  ].filter(Boolean);
  if (counts.length === 0 && !(settings.version || settings.timings || settings.hash || settings.builtAt)) return "";
  const words = [
    settings.builtAt && endTime && `${new Date(endTime).toISOString()}:`,
    name && paints.bold(`${name}:`),
    settings.version && `vinyl-pack ${ownVersion()}`,
    "compiled",
    counts.length > 0 ? `with ${counts.join(" and ")}` : errors === 0 && paints.green("successfully"),
    settings.timings && endTime && `in ${endTime - startTime} ms`,
    settings.hash && `(${compilation.hash})`,
  ];
  return words.filter(Boolean).join(" ");
}

/** The text of `toString`: files, any details that were asked for, warnings, errors and a last line. */
export function statsText(compilation: Compilation, settings: StatsSettings): string {
  const paints = paintsFor(settings.colors);
  const stats = compilation.getStats();
  const problems = (severity: "error" | "warning", given: StatsSettings): StatsError[] => {
    if (!(severity === "error" ? stats.hasErrors() : stats.hasWarnings())) return [];
    return (require("./problems") as typeof import("./problems")).statsErrors(compilation, severity, given);
  };
  const flat = { ...settings, children: false };
  const [errors, warnings] = [problems("error", flat), problems("warning", flat)];
  const withheld = errors.length > 0 && !compilation.options.optimization.emitOnErrors;
  const head = settings.assets && !withheld ? fileTable(compilation, settings, paints) : [];
  const { publicPath, entrypoints, chunkGroups, chunks, modules, children } = settings;
  if (publicPath || entrypoints || chunkGroups || chunks || modules || children || compilation.logging.size > 0) {
    head.push(...(require("./details") as typeof import("./details")).detailLines(compilation, settings, paints));
  }
  const blocks = [
    ...(settings.warnings ? warnings.slice(0, settings.warningsSpace) : []).map((each) =>
      problemText(each, paints.yellow("WARNING")),
    ),
    ...(settings.errors ? errors.slice(0, settings.errorsSpace) : []).map((each) =>
      problemText(each, paints.red("ERROR")),
    ),
  ];
  const last = summary(compilation, settings, paints, errors.length, warnings.length);
  return [head.join("\n"), ...blocks, last].filter(Boolean).join(blocks.length > 0 ? "\n\n" : "\n");
}
