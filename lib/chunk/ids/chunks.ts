import type { OptimizationOptions } from "../../config/options";
import type { DraftChunk } from "../layout";
import type { Network } from "../network";
import { compareText } from "../ordered";
import type { Id } from "../types";
import { deterministicNumbers, ranksByWeight, renumbered, uniqueNames } from "./numbering";
import { identifierOf, isFromPackage, shortHash } from "./text";

const LONGEST_NAME = 100;

/** Each chunk's name, or else its hints and the modules that nothing else in it imports: `vendors-node_modules_x_js`. */
function describe(chunks: readonly DraftChunk[], { modules, successors }: Network): string[] {
  const importedIn = new Int32Array(successors.length).fill(-1);
  return chunks.map((chunk, index) => {
    if (chunk.name !== undefined) return chunk.name;
    chunk.modules.forEach((number) => {
      const targets = successors[number];
      for (let at = 0; at < targets.length; at++) if (targets[at] !== number) importedIn[targets[at]] = index;
    });
    const roots = chunk.modules.filter((number) => importedIn[number] !== index);
    const names = (roots.length > 0 ? roots : chunk.modules.slice(0, 1)).map((number) => modules[number].recipe.name);
    // No more than can show in the name: a chunk may have thousands.
    const shown = names.slice(0, LONGEST_NAME / 2).map(identifierOf);
    const text = [...[...chunk.idHints].sort(), ...shown].join("-") || "chunk";
    return text.length <= LONGEST_NAME ? text : `${text.slice(0, LONGEST_NAME - 7)}-${shortHash(`${names}`).slice(2)}`;
  });
}

/** The ids of `chunks`, in their order. */
export function assignChunkIds(
  chunks: readonly DraftChunk[],
  network: Network,
  mode: OptimizationOptions["chunkIds"],
): Id[] {
  const ids = idsByMode(chunks, network, mode);
  // A chunk without a name has its id for `[name]`, so beside an entry named 404 that number is not to be had.
  const reserved = new Set(chunks.flatMap(({ name }) => (name && /^\d+$/.test(name) ? Number(name) : [])));
  return mode === "named" || reserved.size === 0 ? ids : renumbered(ids as number[], [], reserved);
}

function idsByMode(chunks: readonly DraftChunk[], network: Network, mode: OptimizationOptions["chunkIds"]): Id[] {
  if (mode === "size" || mode === "total-size") {
    // The ids that are written most often get the fewest digits. `size` counts only what loads at the start.
    const mentions = (chunk: DraftChunk): number =>
      [...chunk.groups].reduce((sum, { sites, parents }) => {
        const counts = mode === "total-size" || [...parents].some((parent) => parent.entry);
        return sum + 1 + (counts ? sites.length : 0);
      }, 0);
    return ranksByWeight(chunks.map(mentions));
  }
  if (mode !== "named" && mode !== "deterministic") return chunks.map((_, index) => index);

  const keys = describe(chunks, network);
  const isNamed = (index: number): number => Number(chunks[index].name !== undefined);
  // Who gets a contested id must not depend on the order of imports.
  const order = chunks.map((_, index) => index);
  order.sort((a, b) => isNamed(b) - isNamed(a) || compareText(keys[a], keys[b]));
  const sortedKeys = order.map((index) => keys[index]);
  const holdsOnlyPackages = (at: number): boolean =>
    chunks[order[at]].modules.every((number) => isFromPackage(network.modules[number].recipe.name));
  // A named id becomes a file's name, and some file systems ignore letter case.
  const sortedIds =
    mode === "named"
      ? uniqueNames(sortedKeys, (name) => name.toLowerCase())
      : deterministicNumbers(sortedKeys, holdsOnlyPackages);
  const ids: Id[] = [...keys];
  order.forEach((index, at) => (ids[index] = sortedIds[at]));
  return ids;
}
