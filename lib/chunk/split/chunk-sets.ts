import type { DraftChunk, Layout } from "../layout";

/** The chunks that some module is in. Modules with the same chunks share one of these. */
export interface ChunkSet {
  readonly chunks: readonly DraftChunk[];
  readonly modules: number[];
}

interface Path {
  readonly chunk: DraftChunk | undefined;
  readonly rest: Path | undefined;
  /** This path with one more chunk: the one being looked at, if the two are the same. */
  longer: Path | undefined;
  set: ChunkSet | undefined;
}

/** Sorts the modules by the chunks that hold them, in one step for each module of each chunk. */
export function chunkSetsOf(layout: Layout): ChunkSet[] {
  const root: Path = { chunk: undefined, rest: undefined, longer: undefined, set: undefined };
  const paths = new Array<Path>(layout.network.modules.length).fill(root);
  for (const chunk of layout.chunks) {
    for (const module of chunk.modules) {
      const rest = paths[module];
      if (rest.longer?.chunk !== chunk) rest.longer = { chunk, rest, longer: undefined, set: undefined };
      paths[module] = rest.longer;
    }
  }
  const sets: ChunkSet[] = [];
  paths.forEach((path, module) => {
    if (!path.set) {
      const chunks: DraftChunk[] = [];
      for (let step = path; step.chunk; step = step.rest!) chunks.push(step.chunk);
      sets.push((path.set = { chunks: chunks.reverse(), modules: [] }));
    }
    path.set.modules.push(module);
  });
  return sets;
}

/** Gives a function that finds, for one of these sets, the smaller ones of two chunks or more that lie within it. */
export function subsetFinder(sets: readonly ChunkSet[]): (set: ChunkSet) => ChunkSet[] {
  const shared = sets.filter(({ chunks }) => chunks.length > 1);
  const serials = shared.reduce((most, { chunks }) => Math.max(most, chunks.at(-1)!.serial + 1), 0);
  const uses = new Int32Array(serials);
  for (const { chunks } of shared) for (const { serial } of chunks) uses[serial]++;
  // Each set is filed under its rarest chunk alone, so a search meets few sets, and each of them once.
  const filed = Array.from({ length: serials }, (): ChunkSet[] => []);
  for (const set of shared) {
    filed[set.chunks.reduce((a, b) => (uses[b.serial] < uses[a.serial] ? b : a)).serial].push(set);
  }
  const owner = new Array<ChunkSet | undefined>(serials).fill(undefined);
  return (set) => {
    const found: ChunkSet[] = [];
    if (set.chunks.length < 3) return found;
    for (const { serial } of set.chunks) owner[serial] = set;
    for (const { serial } of set.chunks) {
      for (const other of filed[serial]) {
        const { chunks } = other;
        if (chunks.length >= set.chunks.length) continue;
        let at = 0;
        while (at < chunks.length && owner[chunks[at].serial] === set) at++;
        if (at === chunks.length) found.push(other);
      }
    }
    return found;
  };
}
