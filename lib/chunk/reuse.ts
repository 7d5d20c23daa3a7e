import { isDeepStrictEqual } from "node:util";
import type { EntryPoint, Graph } from "../graph/types";
import type { Linkage } from "../link/types";
import type { Network } from "./network";
import type { Scale } from "./sizes";
import type { Chunk, ChunkGraph } from "./types";

/** All that a chunk graph was computed from, besides the options. */
export interface Inputs {
  readonly entries: readonly EntryPoint[];
  readonly network: Network;
  readonly scale: Scale;
}

function sameLists<T>(a: readonly T[], b: readonly T[], same: (a: T, b: T) => boolean = Object.is): boolean {
  return a.length === b.length && a.every((item, at) => same(item, b[at]));
}

/** The same entries, edges and split points. An edit may still have changed sizes. */
export function hasSameShape({ entries, network }: Inputs, graph: Graph, linkage: Linkage): boolean {
  return (
    network.linkage === linkage &&
    sameLists(
      entries,
      graph.entries,
      (a, b) => a.name === b.name && sameLists(a.modules, b.modules) && isDeepStrictEqual(a.options, b.options),
    ) &&
    // A chunk's name or hint is in a comment, which linking does not see.
    network.sites.every(({ module, splitPoint, point }) => {
      const current = module.facts.splitPoints[splitPoint];
      return current === point || isDeepStrictEqual({ ...current, start: 0 }, { ...point, start: 0 });
    })
  );
}

/** For two chunk graphs of the same shape, whose groups are therefore the same. */
export function hasSameChunks(a: ChunkGraph, b: ChunkGraph): boolean {
  const sameChunk = (x: Chunk, y: Chunk): boolean =>
    x.id === y.id &&
    x.name === y.name &&
    x.filename === y.filename &&
    x.hasRuntime === y.hasRuntime &&
    sameLists(x.idHints, y.idHints) &&
    sameLists(x.modules, y.modules);
  return (
    sameLists(a.chunks, b.chunks, sameChunk) &&
    sameLists(a.groups, b.groups, (x, y) => sameLists(x.chunks, y.chunks, (p, q) => p.id === q.id))
  );
}
