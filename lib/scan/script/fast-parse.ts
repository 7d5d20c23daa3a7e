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

/**
 * Where oxc's buffer holds the offset of its result, and where the result holds the number of errors, in 32-bit steps.
 * Reading the count spares building a tree. That is why package.json pins the version, and a test checks both.
 */
const RESULT_AT = 536_870_890;
const ERROR_COUNT_AT = 70;
/** The lengths of the result's lists of comments, imports and exports. We read none, so they are emptied first. */
const UNUSED_LENGTHS_AT = [38, 44, 50, 56, 62];

type RawBuffer = Uint8Array & { readonly int32: Int32Array };
type Convert<Result> = (buffer: RawBuffer, source: string, start: number, length: number) => Result;

interface RawTransfer {
  parseSyncRawImpl<Result>(name: string, source: string, options: object, convert: Convert<Result>): Result;
  returnBufferToCache(buffer: RawBuffer): void;
}

// A duplicate declaration or an export of nothing is a semantic error to oxc.
const MODULE = { lang: "js", sourceType: "module", preserveParens: false, showSemanticErrors: true };
const SCRIPT = { ...MODULE, sourceType: "script" };

let transfer: RawTransfer | null | undefined;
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
    if (transfer === undefined) transfer = require("oxc-parser/src-js/raw-transfer/common") as RawTransfer;
  } catch {
    transfer = null;
  }
}

/** Counts a source, and tells whether oxc is in use by now. */
export function wantsFastParser(source: string): boolean {
  seen += source.length;
  if (seen >= WORTH_LOADING) loadFastParser();
  return Boolean(transfer);
}

/** Undefined when oxc finds an error, or cannot run. */
function parseRaw<Result>(source: string, options: object, convert: Convert<Result>): Result | undefined {
  const raw = transfer;
  try {
    return raw?.parseSyncRawImpl("module.js", source, options, (buffer, text, start, length) => {
      raw.returnBufferToCache(buffer);
      const result = buffer.int32[RESULT_AT] >> 2;
      for (const at of UNUSED_LENGTHS_AT) buffer.int32[result + at] = 0;
      return buffer.int32[result + ERROR_COUNT_AT] === 0 ? convert(buffer, text, start, length) : undefined;
    });
  } catch (error) {
    // Raw transfer reserves gigabytes of address space, which a system may refuse.
    if (!(error instanceof RangeError && error.message.includes("call stack"))) transfer = null;
    return undefined;
  }
}

/** The caller must know that the source does not nest deeply. */
export const isValidModule = (source: string): boolean => parseRaw(source, MODULE, () => true) === true;

/** The tree from oxc, or undefined where acorn is to be asked. */
export function parseFast(source: string, sourceType: "module" | "script"): Program | undefined {
  if (!transfer || !fitsTheStack(source)) return undefined;
  deserialize ??= (require("oxc-parser/src-js/generated/deserialize/js") as { deserialize: typeof deserialize })
    .deserialize;
  return parseRaw(source, sourceType === "module" ? MODULE : SCRIPT, deserialize!)?.program;
}
