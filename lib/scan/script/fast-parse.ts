import { isMainThread, resourceLimits } from "node:worker_threads";
import type { Program } from "acorn";
import { OxcBuffer, type Convert } from "./oxc-buffer";

// oxc-parser gives the same tree as acorn in under a third of the time, but takes longer to load. acorn stays the
// reference: whatever oxc complains about, and whatever it cannot take, is parsed again there.

/** Once a thread has met this much source, the rest of the build will repay loading oxc. */
const WORTH_LOADING = 30_000;

/** A native parser that runs out of stack kills the process. Measured: a bracket takes up to 2.1 KB of it. */
const STACK_PER_OPENER = 2500;
const STACK_PER_CHARACTER = 200;
const OPENERS = ["(", "[", "{", "?", "=", ":"];
const STACK = 0.8 * 2 ** 20 * (isMainThread ? 8 : (resourceLimits.stackSizeMb ?? 1));

// A duplicate declaration or an export of nothing is a semantic error to oxc.
const MODULE = { lang: "js", sourceType: "module", preserveParens: false, showSemanticErrors: true };
const SCRIPT = { ...MODULE, sourceType: "script" };

let transfer: OxcBuffer | null | undefined;
let deserialize: Convert<{ program: Program }> | undefined;
let seen = 0;

/** Whether the source cannot nest too deeply for this thread, even if every bracket in it opened another level. */
export function fitsTheStack(source: string): boolean {
  if (source.length * STACK_PER_OPENER < STACK) return true;
  let allowed = (STACK - source.length * STACK_PER_CHARACTER) / STACK_PER_OPENER;
  for (const opener of OPENERS) {
    for (let at = source.indexOf(opener); at >= 0 && allowed > 0; at = source.indexOf(opener, at + 1)) allowed--;
  }
  return allowed > 0;
}

/** Loads oxc now, for a thread that is known to have much to scan. */
export function loadFastParser(): void {
  try {
    if (transfer === undefined) transfer = new OxcBuffer();
  } catch {
    transfer = null;
  }
}

/** Loads oxc once there has been enough source to repay it. */
export function countSource(source: string): void {
  seen += source.length;
  if (seen >= WORTH_LOADING) loadFastParser();
}

/** Undefined when oxc finds an error, or cannot run. */
function parseRaw<Result>(source: string, options: object, convert: Convert<Result>): Result | undefined {
  try {
    return transfer?.parse(source, options, convert);
  } catch (error) {
    // Raw transfer reserves gigabytes of address space, which a system may refuse.
    if (!(error instanceof RangeError && error.message.includes("call stack"))) transfer = null;
    return undefined;
  }
}

const passes = (): boolean => true;

/** The caller must know that the source does not nest deeply. */
export const isValidModule = (source: string): boolean => parseRaw(source, MODULE, passes) === true;

/** The tree from oxc, or undefined where acorn is to be asked. */
export function parseFast(source: string, sourceType: "module" | "script"): Program | undefined {
  if (!transfer || !fitsTheStack(source)) return undefined;
  deserialize ??= (require("oxc-parser/src-js/generated/deserialize/js") as { deserialize: typeof deserialize })
    .deserialize;
  return parseRaw(source, sourceType === "module" ? MODULE : SCRIPT, deserialize!)?.program;
}
