import { format } from "node:util";
import type { Compilation } from "../compilation";
import { isShown } from "../services/logger";
import type { StatsSettings } from "./options";

export type StatsLogging = Record<string, { entries: { type: string; message: string }[]; filteredEntries: number }>;

export function statsLogging(compilation: Compilation, { logging, loggingDebug }: StatsSettings): StatsLogging {
  const level = logging === true ? "log" : logging || "none";
  const origins = [...compilation.logging].flatMap(([origin, all]) => {
    const shown = all.filter(({ type }) => isShown(origin, type, level, loggingDebug));
    const entries = shown.map(({ type, args }) => ({ type, message: format(...args) }));
    return entries.length > 0 ? [[origin, { entries, filteredEntries: all.length - entries.length }] as const] : [];
  });
  return Object.fromEntries(origins);
}
