import { isMainThread, resourceLimits } from "node:worker_threads";
import type { Program } from "acorn";

// oxc-parser gives the same tree as acorn in under a third of the time, but takes longer to load. acorn stays the
// reference: whatever oxc complains about, and whatever it cannot take, is parsed again there.

/** Once a thread has met this much source, the rest of the build will repay loading oxc. */
const WORTH_LOADING = 30_000;

/** A native parser that runs out of stack kills the process. Measured: a bracket takes up to 2.1 KB of it. */
const STACK_PER_OPENER = 2500;
const STACK_PER_CHARACTER = 200;
const OPENERS = ["(", "[", "{", "?", "=", ":"];
const STACK = 0.8 * 2 ** 20 * (isMainThread ? 8 : (resourceLimits.stackSizeMb ?? 1));

type ParseSync = (name: string, source: string, options: object) => { program: Program; errors: readonly unknown[] };

// A duplicate declaration or an export of nothing is a semantic error to oxc.
const MODULE = { lang: "js", sourceType: "module", rawTransfer: true, preserveParens: false, showSemanticErrors: true };
const SCRIPT = { ...MODULE, sourceType: "script" };

let parseSync: ParseSync | null | undefined;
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
export function loadFastParser(): ParseSync | null {
  try {
    if (parseSync === undefined) parseSync = (require("oxc-parser") as { parseSync: ParseSync }).parseSync;
  } catch {
    parseSync = null;
  }
  return parseSync;
}

/** The tree from oxc, or undefined where acorn is to be asked. */
export function parseFast(source: string, sourceType: "module" | "script"): Program | undefined {
  seen += source.length;
  if ((parseSync === undefined && seen < WORTH_LOADING) || !fitsTheStack(source)) return undefined;
  try {
    const result = loadFastParser()?.("module.js", source, sourceType === "module" ? MODULE : SCRIPT);
    return result?.errors.length === 0 ? result.program : undefined;
  } catch (error) {
    // Raw transfer reserves gigabytes of address space, which a system may refuse.
    if (!(error instanceof RangeError && error.message.includes("call stack"))) parseSync = null;
    return undefined;
  }
}
