// Skimming finds the facts of an ordinary ES module from its tokens, at a fifth of the cost of building and walking a
// tree. It serves builds that neither shake nor hoist, where all that is needed is where the imports are read. It
// gives up at anything that it cannot be sure of, and a parser still checks the syntax. A test holds it equal to the walk.
import { Trait, type Facts } from "../facts";
import type { ScanOptions } from "../options";
import { definitionsOf, type Definitions } from "../script/definitions";
import { UNSURE } from "./cursor";
import { Outline } from "./outline";
import { Skimmer } from "./skimmer";
import { Words } from "./words";

const known = new WeakMap<Definitions, Words>();

function wordsOf(options: ScanOptions): Words {
  const definitions = definitionsOf(options);
  let words = known.get(definitions);
  if (!words) known.set(definitions, (words = new Words(definitions)));
  return words;
}

/** The facts, provided that the source is a valid module. Undefined when it takes a tree. */
export function skim(source: string, options: ScanOptions): Facts | undefined {
  const { type, parser } = options;
  if (type === "javascript/dynamic" || parser.harmony === false || parser.overrideStrict) return undefined;
  const words = wordsOf(options);
  const outline = new Outline(source, words);
  const skimmer = new Skimmer(source, outline, words);
  try {
    skimmer.run();
    return outline.isModule
      ? outline.toFacts(
          skimmer.end,
          (type === "javascript/esm" ? Trait.StrictInterop : 0) | (skimmer.hasVar ? Trait.HasVar : 0),
        )
      : undefined;
  } catch (error) {
    if (error === UNSURE) return undefined;
    throw error;
  } finally {
    words.dropImports();
  }
}
