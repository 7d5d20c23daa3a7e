import { format } from "node:util";
import type { Compilation } from "../compilation";
import type { Compiler } from "../compiler";
import { tapped } from "../hooks/hook-set";
import { type Matcher, matchPart } from "../members/module-filename-helpers";

type Name = string | (() => string);
type Sink = (origin: string, type: string, args: unknown[]) => void;

export interface LogEntry {
  readonly time: number;
  readonly type: string;
  readonly args: unknown[];
}

const LEVELS = ["none", "error", "warn", "info", "log", "verbose", "debug"];
const LEVEL_OF_TYPE: Record<string, string> = {
  status: "info",
  group: "log",
  groupCollapsed: "log",
  time: "verbose",
  trace: "debug",
};
const COLOURS: Record<string, number> = { error: 31, warn: 33, info: 32 };
const SILENT_TYPES = ["groupEnd", "clear", "profile", "profileEnd"];

/** Whether an entry shows at a `level` of `infrastructureLogging` or `stats.logging`, given the `debug` filter. */
export function isShown(origin: string, type: string, level: string, debug: unknown): boolean {
  if (SILENT_TYPES.includes(type)) return false;
  const filters = [debug].flat() as (Matcher | boolean | undefined)[];
  const matches = (filter: (typeof filters)[number]): boolean =>
    typeof filter === "string" ? origin.includes(filter) : filter === true || (!!filter && matchPart(origin, filter));
  return filters.some(matches) || LEVELS.indexOf(LEVEL_OF_TYPE[type] ?? type) <= LEVELS.indexOf(level);
}

/** Its methods do not need `this`, because loaders hand them on as plain functions. */
function createLogger(name: Name, sink: Sink) {
  const nameOf = (given: Name): string => (typeof given === "function" ? given() : given);
  const method =
    (type: string) =>
    (...args: unknown[]): void =>
      sink(nameOf(name), type, args);
  const started = new Map<string, number>();
  const totals = new Map<string, number>();
  const stop = (label: string): number => {
    const elapsed = performance.now() - (started.get(label) ?? performance.now());
    started.delete(label);
    return elapsed;
  };
  const logTime = (label: string, elapsed: number): void => method("time")(`${label}: ${elapsed.toFixed(2)} ms`);
  return {
    error: method("error"),
    warn: method("warn"),
    info: method("info"),
    log: method("log"),
    debug: method("debug"),
    trace: method("trace"),
    status: method("status"),
    clear: method("clear"),
    group: method("group"),
    groupCollapsed: method("groupCollapsed"),
    groupEnd: method("groupEnd"),
    profile: method("profile"),
    profileEnd: method("profileEnd"),
    assert: (holds: unknown, ...args: unknown[]): void => void (holds || method("error")(...args)),
    time: (label: string): void => void started.set(label, performance.now()),
    timeLog: (label: string): void => logTime(label, performance.now() - (started.get(label) ?? performance.now())),
    timeEnd: (label: string): void => logTime(label, stop(label)),
    timeAggregate: (label: string): void => void totals.set(label, (totals.get(label) ?? 0) + stop(label)),
    timeAggregateEnd(label: string): void {
      if (totals.has(label)) logTime(label, totals.get(label)!);
      totals.delete(label);
    },
    getChildLogger: (child: Name): any => createLogger(() => `${nameOf(name)}/${nameOf(child)}`, sink),
  };
}

export type Logger = ReturnType<typeof createLogger>;

/** Prints at once, as `infrastructureLogging` says. */
export function infrastructureLogger(compiler: Compiler, name: Name): Logger {
  return createLogger(name, (origin, type, args) => {
    if (tapped(compiler.hooks, "infrastructureLog")?.call(origin, type, args) !== undefined) return;
    const {
      level = "info",
      debug,
      colors,
      console,
      stream = process.stderr,
    } = compiler.options.infrastructureLogging ?? {};
    if (args.length === 0 || !isShown(origin, type, level, debug)) return;
    const text = `[${origin}] ${format(...args)}`;
    const line = colors && type in COLOURS ? `\x1b[${COLOURS[type]}m${text}\x1b[0m` : text;
    if (console) console[type === "error" || type === "warn" || type === "info" ? type : "log"](line);
    else stream.write(`${line}\n`);
  });
}

/** Keeps its entries for the stats. */
export function compilationLogger(compilation: Compilation, name: Name): Logger {
  return createLogger(name, (origin, type, args) => {
    const entry = { time: Date.now(), type, args };
    if (tapped(compilation.hooks, "log")?.call(origin, entry) !== undefined) return;
    if (!compilation.logging.has(origin)) compilation.logging.set(origin, []);
    compilation.logging.get(origin)!.push(entry);
  });
}
