import { availableParallelism } from "node:os";
import type { Environment } from "../../config/options";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import type { SourceMap } from "../../input/types";
import { textOfPiece, type Code, textOf } from "../code";
import { mapOfCode, type MapSettings } from "../source-map";
import { measureChains } from "./chains";
import { type Job, type Outcome, targetFor } from "./job";

export interface MinifySettings {
  /** The file's name, for messages. */
  readonly name: string;
  /** The code is an ES module. */
  readonly module: boolean;
  readonly environment: Environment;
  readonly map: MapSettings | undefined;
}

export interface Minified {
  readonly text: string;
  readonly map?: SourceMap;
  /** Whole comments, taken out of `text`. */
  readonly licences: string[];
  readonly diagnostics: Diagnostic[];
}

/** Node's own threads have 8 MB of stack, of which a level of the tree can take 3 KB. */
const SAFE_DEPTH = 1000;
/** In more code than this, inlining one variable into the next could itself build too deep a tree. */
const SAFE_LENGTH = 1_000_000;
/** The same, for code that the scanner has not measured. */
const SAFE_UNMEASURED_LENGTH = 4000;
/** Compressing takes time by the square of the depth: seconds for a sum of 20,000 terms. */
const DEEPEST_COMPRESSED = 3000;
/** About two seconds of inlining. */
const MOST_STEPS = 40_000_000;

let threads: typeof import("./large-stack") | undefined;
let running = 0;
const waiting: (() => void)[] = [];

/** Each job holds a whole syntax tree, so more of them at once than there are cores would only cost memory. */
async function inTurn(work: () => Promise<Outcome>): Promise<Outcome> {
  if (running < availableParallelism()) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } catch (error) {
    return { failure: (error as Error).message };
  } finally {
    const next = waiting.shift();
    if (next) next();
    else if (--running === 0) threads?.releaseThreads();
  }
}

function runMinifier(code: Code, settings: MinifySettings): Promise<Outcome> {
  let length = 0;
  let depth = 0;
  let unmeasured = 0;
  const chains = { longest: 0, steps: 0 };
  for (const piece of code) {
    length += piece.length;
    if (typeof piece === "string") continue;
    measureChains(piece.text, chains);
    if (piece.origin.depth) depth = Math.max(depth, piece.origin.depth);
    else unmeasured = Math.max(unmeasured, piece.length);
  }
  depth = Math.max(depth, chains.longest);
  const job: Job = {
    module: settings.module,
    target: targetFor(settings.environment),
    compress: depth <= DEEPEST_COMPRESSED && chains.steps <= MOST_STEPS,
    sourceMap: settings.map !== undefined,
  };
  const isSafe = depth <= SAFE_DEPTH && length <= SAFE_LENGTH && unmeasured <= SAFE_UNMEASURED_LENGTH;
  return inTurn(() => {
    if (isSafe && job.target !== "es5") {
      return (require("./oxc") as typeof import("./oxc")).minifyWithOxc(textOf(code), job);
    }
    threads ??= require("./large-stack") as typeof import("./large-stack");
    return threads.minifyOnLargeStack(code.map(textOfPiece), job);
  });
}

/** Never rejects: code that cannot be minified comes back as it is, with an error. */
export async function minifyCode(code: Code, settings: MinifySettings): Promise<Minified> {
  const pending = runMinifier(code, settings);
  let translator: import("../source-map/translate").MapTranslator | undefined;
  if (settings.map) {
    // Once the caller has started all of its jobs, this thread has nothing else to do.
    await undefined;
    const { MapTranslator } = require("../source-map/translate") as typeof import("../source-map/translate");
    translator = new MapTranslator(code, settings.map);
  }
  const outcome = await pending;
  if ("failure" in outcome) {
    const { minifyFailed } =
      require("../../diagnostics/catalogue/minify") as typeof import("../../diagnostics/catalogue/minify");
    const diagnostics = [minifyFailed(settings.name, outcome.failure, outcome.excerpt)];
    return { text: textOf(code), map: settings.map && mapOfCode(code, settings.map), licences: [], diagnostics };
  }
  return {
    text: outcome.text,
    map: outcome.map && translator!.translate(outcome.map.mappings, outcome.map.names),
    licences: [...new Set(outcome.licences)].sort(),
    diagnostics: [],
  };
}
