import type { Features } from "../config/features";
import { Heap } from "./heap";
import { canBeInitial, type DraftChunk, isFixed, isLoadedWith, type Layout } from "./layout";
import { common } from "./ordered";
import type { Scale } from "./sizes";

/** What one more request costs, in bytes. */
const CHUNK_OVERHEAD = 10_000;
/** A byte that delays the start of the page counts this many times. */
const INITIAL_WEIGHT = 10;

interface Measured {
  readonly chunk: DraftChunk;
  readonly size: number;
  readonly isInitial: boolean;
}

/** How much a merge is wanted, or undefined if it is not. `size` is that of the two together. */
type Score = (a: Measured, b: Measured, size: number) => number | undefined;

const costOf = (size: number, isInitial: boolean): number => CHUNK_OVERHEAD + size * (isInitial ? INITIAL_WEIGHT : 1);

const saving = (a: Measured, b: Measured, size: number): number =>
  costOf(a.size, a.isInitial) + costOf(b.size, b.isInitial) - costOf(size, a.isInitial || b.isInitial);

const canAbsorb = (chunk: DraftChunk, other: DraftChunk): boolean =>
  !isFixed(other) && (!isFixed(chunk) || isLoadedWith(chunk, other));

/** Merges the best pair again and again, while there is one and there are more chunks than `least`. */
function mergePairs(layout: Layout, scale: Scale, score: Score, least = 0): void {
  const current = new Set<Measured>();
  const pairs = new Heap<{ a: Measured; b: Measured; worth: number; size: number; serial: number }>(
    (x, y) => y.worth - x.worth || x.size - y.size || x.serial - y.serial,
  );
  let serial = 0;
  function enter(chunk: DraftChunk): void {
    const added = { chunk, size: scale.total(chunk.modules), isInitial: canBeInitial(chunk) };
    for (const other of current) {
      const [a, b] = isFixed(chunk) ? [added, other] : [other, added];
      if (isFixed(b.chunk)) continue;
      const size = a.size + b.size - scale.total(common(a.chunk.modules, b.chunk.modules));
      const worth = score(a, b, size);
      if (worth !== undefined) pairs.push({ a, b, worth, size, serial: serial++ });
    }
    current.add(added);
  }
  for (const chunk of layout.chunks) enter(chunk);
  for (let pair; layout.chunks.size > least && (pair = pairs.pop());) {
    const { a, b } = pair;
    if (!current.has(a) || !current.has(b) || !canAbsorb(a.chunk, b.chunk)) continue;
    current.delete(a);
    current.delete(b);
    layout.absorb(a.chunk, b.chunk);
    enter(a.chunk);
  }
}

function limitChunkCount(layout: Layout, scale: Scale, maxChunks: number): void {
  if (layout.chunks.size <= maxChunks) return;
  const fixed = [...layout.chunks].filter(isFixed);
  // The usual `maxChunks: 1` leaves no choice, so there is no need to weigh every pair.
  if (fixed.length === 1 && maxChunks <= 1) {
    for (const chunk of layout.chunks) if (canAbsorb(fixed[0], chunk)) layout.absorb(fixed[0], chunk);
  }
  mergePairs(layout, scale, saving, maxChunks);
}

/** `AggressiveMergingPlugin`, `MinChunkSizePlugin` and `LimitChunkCountPlugin`. */
export function mergeChunks(layout: Layout, scale: Scale, features: Features): void {
  const { aggressiveMerging, minChunkSize, maxChunks } = features;
  if (aggressiveMerging) {
    mergePairs(layout, scale, (a, b, size) => {
      const gain = (a.size + b.size) / size;
      return !a.isInitial && !b.isInitial && gain >= aggressiveMerging.minSizeReduce ? gain : undefined;
    });
  }
  if (minChunkSize) {
    mergePairs(layout, scale, (a, b, size) =>
      Math.min(a.size, b.size) < minChunkSize ? saving(a, b, size) : undefined,
    );
  }
  if (maxChunks) limitChunkCount(layout, scale, maxChunks);
}
