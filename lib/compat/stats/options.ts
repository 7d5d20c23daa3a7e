import type { Compilation } from "../compilation";
import { tapped } from "../hooks/hook-set";

/** A preset's name, `true` for `normal`, `false` for `none`, or options. */
export type StatsRequest = undefined | boolean | string | Record<string, any>;

export type StatsSettings = Record<string, any>;

const on = (names: string): StatsSettings => Object.fromEntries(names.split(/\s+/).map((name) => [name, true]));

const ERRORS = on("errors errorsCount moduleTrace");
const WARNINGS = on("warnings warningsCount");
const IN_TEXT = { ...ERRORS, ...WARNINGS, ...on("assets timings version cachedAssets cachedModules"), logging: "info" };
const IN_JSON = on(`errors errorsCount moduleTrace errorDetails errorStack warnings warningsCount assets timings version
  cachedAssets cachedModules hash builtAt publicPath outputPath ids relatedAssets chunks chunkModules chunkOrigins
  chunkRelations entrypoints chunkGroups modules orphanModules moduleAssets reasons depth usedExports providedExports
  children`);
const DETAILED = {
  ...on(
    "hash builtAt publicPath ids relatedAssets entrypoints chunks modules errorDetails usedExports providedExports children",
  ),
  logging: "log",
  assetsSpace: 1000,
  modulesSpace: 1000,
};

const PRESETS = new Map<string, StatsSettings>([
  ["none", { all: false }],
  ["errors-only", { all: false, ...ERRORS, logging: "error" }],
  ["errors-warnings", { all: false, ...ERRORS, ...WARNINGS, logging: "warn" }],
  ["summary", { all: false, ...on("version errorsCount warningsCount") }],
  [
    "minimal",
    {
      all: false,
      ...ERRORS,
      ...WARNINGS,
      ...on("version timings assets cachedAssets"),
      assetsSpace: 0,
      logging: "warn",
    },
  ],
  ["normal", {}],
  ["detailed", DETAILED],
  ["verbose", { all: true, source: false, logging: "verbose", assetsSpace: Infinity, modulesSpace: Infinity }],
]);

/** The options with their preset spelt out and the defaults filled in. */
export function statsOptionsFor(compilation: Compilation, request: StatsRequest, forToString: boolean): StatsSettings {
  const given = typeof request === "object" && request !== null ? request : { preset: request };
  const name = typeof given.preset === "string" ? given.preset : given.preset === false ? "none" : "normal";
  const preset = PRESETS.get(name);
  if (!preset) {
    const catalogue =
      require("../../diagnostics/catalogue/compat") as typeof import("../../diagnostics/catalogue/compat");
    throw catalogue.unknownPreset(name, [...PRESETS.keys()]);
  }
  const chosen = { ...preset, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
  const everything = { ...IN_JSON, source: !forToString, logging: "log" };
  const defaults = chosen.all === undefined ? (forToString ? IN_TEXT : IN_JSON) : chosen.all ? everything : {};
  const limits = forToString ? { assetsSpace: 20, modulesSpace: chosen.maxModules ?? 15 } : {};
  const older = chosen.cached === undefined ? {} : { cachedModules: chosen.cached };
  const settings = { context: compilation.compiler.context, ...defaults, ...limits, ...older, ...chosen };
  tapped(compilation.hooks, "statsNormalize")?.call(settings, { forToString });
  return settings;
}

/** `excludeAssets`, `excludeModules` and `warningsFilter`: a string, a regular expression, a function or a list. */
export function isFilteredOut(filter: unknown, text: string, subject: unknown): boolean {
  if (Array.isArray(filter)) return filter.some((each) => isFilteredOut(each, text, subject));
  if (typeof filter === "function") return filter(text, subject);
  return typeof filter === "string"
    ? text.includes(filter)
    : filter instanceof RegExp
      ? text.search(filter) !== -1
      : filter === true;
}
