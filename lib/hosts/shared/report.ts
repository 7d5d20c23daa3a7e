import type { HostResult } from "../../compat/bundler";
import type { StatsOptions } from "../../config/options";
import { type Diagnostic, DiagnosticError } from "../../diagnostics/diagnostic";

export type AnyStats = HostResult["stats"];

/** `NO_COLOR` and `FORCE_COLOR` overrule what the stream is. */
export function wantsColors(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return Boolean(stream.isTTY) && TERM !== "dumb";
}

/** Paths are shown from the working folder, where a terminal can open them. */
export function describeDiagnostics(diagnostics: readonly Diagnostic[], colors = false): string {
  const { formatDiagnostic } = require("../../diagnostics/format") as typeof import("../../diagnostics/format");
  return diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, { context: process.cwd(), colors })).join("\n\n");
}

/** Our own errors explain themselves. Any other comes from somebody's code, and needs its stack. */
export function describeError(error: unknown, colors = false): string {
  if (error instanceof DiagnosticError) return describeDiagnostics(error.diagnostics, colors);
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}

/** The report on a build, as each configuration's `stats` asks, with `over` laid over that. */
export function describeStats(stats: AnyStats, colors: boolean, over: StatsOptions = {}): string {
  const all = "stats" in stats ? stats.stats : [stats];
  const forbidden = process.env.NO_COLOR ? { colors } : {};
  const texts = all.map((each) => each.toString({ colors, ...each.compilation.options.stats, ...forbidden, ...over }));
  return texts.filter(Boolean).join("\n\n");
}

/** What `verbose` lays over `stats`. */
export const VERBOSE: StatsOptions = { preset: "detailed" };

export const errorsOf = (stats: AnyStats): Diagnostic[] =>
  stats.diagnostics.filter(({ severity }) => severity === "error");
