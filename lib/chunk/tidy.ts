import { type DraftChunk, isFixed, type Layout, startersByGroup } from "./layout";
import { ascending, merged } from "./ordered";

/**
 * Externals are read from the entry's own file: only its wrapper gets AMD's and UMD's arguments, and a relative
 * `require` is meant from its folder. A static `import` works in any chunk, and stays lazy there.
 */
export function moveExternalsToEntries(layout: Layout): void {
  const { modules } = layout.network;
  const mustMove = (number: number): boolean => {
    const { external } = modules[number];
    return external !== undefined && external.variable !== undefined
      ? external.type !== "module"
      : external !== undefined && /commonjs/.test(external.type);
  };
  const lazy = layout.groups.filter((group) => !group.entry && group.chunks[0].modules.some(mustMove));
  if (lazy.length === 0) return;
  const starters = startersByGroup(layout);
  const arrivals = new Map<DraftChunk, Set<number>>();
  for (const group of lazy) {
    const [chunk] = group.chunks;
    const externals = chunk.modules.filter(mustMove);
    chunk.modules = chunk.modules.filter((number) => !mustMove(number));
    for (const { entry } of starters.get(group)!) {
      const arrived = arrivals.get(entry!.chunk) ?? new Set();
      arrivals.set(entry!.chunk, arrived);
      for (const external of externals) arrived.add(external);
    }
  }
  for (const [chunk, arrived] of arrivals) chunk.modules = merged(chunk.modules, ascending([...arrived]));
}

export function removeEmptyChunks(layout: Layout): void {
  for (const chunk of layout.chunks) if (chunk.modules.length === 0 && !isFixed(chunk)) layout.removeChunk(chunk);
}

export function mergeDuplicateChunks(layout: Layout): void {
  const byDigest = new Map<number, DraftChunk[]>();
  for (const chunk of layout.chunks) {
    const { modules } = chunk;
    if (isFixed(chunk) || modules.length === 0) continue;
    let digest = modules.length;
    for (const number of modules) digest = (Math.imul(digest, 31) + number) & 0x3fffffff;
    const alike = byDigest.get(digest) ?? [];
    const twin = alike.find(
      (other) => other.modules.length === modules.length && other.modules.every((number, at) => number === modules[at]),
    );
    if (twin) layout.absorb(twin, chunk);
    else byDigest.set(digest, [...alike, chunk]);
  }
}
