import type { Chunk, ChunkGraph, ChunkGroup } from "../../chunk/types";
import type { Module } from "../../graph/types";
import type { ChunkSheet, SheetRenderer } from "../css";
import { remember } from "../memo";
import type { ScriptRenderer } from "../script";

/** An entry or a worker. */
export type EntryGroup = ChunkGroup & { readonly entry: NonNullable<ChunkGroup["entry"]> };

/** All that one runtime serves. */
export interface Reach {
  readonly entries: readonly EntryGroup[];
  /** The entries, and the lazy groups below them. */
  readonly groups: ReadonlySet<ChunkGroup>;
  readonly chunks: ReadonlySet<Chunk>;
  /** The chunks that it may have to load. */
  readonly lazy: readonly Chunk[];
  /** The chunks that its workers start from. */
  readonly workers: readonly Chunk[];
}

/** A group, and the lazy groups that can be reached from it. */
function groupsBelow(roots: readonly ChunkGroup[]): Set<ChunkGroup> {
  const groups = new Set(roots);
  for (const group of groups) for (const child of group.children) if (child.kind === "lazy") groups.add(child);
  return groups;
}

/** The chunks that must be there before an entry starts, those of its `dependOn` first. */
export function chunksBefore(group: ChunkGroup): Chunk[] {
  const groups = new Set([group]);
  for (const each of groups) if (each.kind === "entry") for (const parent of each.parents) groups.add(parent);
  return [...new Set([...groups].reverse().flatMap((each) => each.chunks))];
}

/** Which files each chunk has, and which chunks each runtime serves. */
export class Layout {
  private readonly entriesByRuntime = new Map<Chunk, EntryGroup[]>();
  private readonly reaches = new Map<Chunk, Reach>();
  private readonly scripted = new Map<Chunk, boolean>();

  constructor(
    private readonly chunkGraph: ChunkGraph,
    private readonly scripts: ScriptRenderer,
    private readonly sheets: SheetRenderer | undefined,
  ) {
    for (const group of chunkGraph.groups) {
      if (group.entry) remember(this.entriesByRuntime, group.entry.runtimeChunk, () => []).push(group as EntryGroup);
    }
  }

  sheetsOf(chunk: Chunk): readonly ChunkSheet[] {
    return this.sheets?.sheetsOf(chunk) ?? [];
  }

  hasScript(chunk: Chunk): boolean {
    return remember(this.scripted, chunk, () => {
      if (this.scripts.scopesOf(chunk).length > 0) return true;
      const entries = [chunk.starts as EntryGroup | undefined, ...(this.entriesByRuntime.get(chunk) ?? [])];
      return entries.some((group) => group !== undefined && !this.isOnlyStyles(group));
    });
  }

  /** Whether some chunk's table has the module. */
  isInTable(module: Module): boolean {
    return this.chunkGraph
      .chunksOf(module)
      .some((chunk) => this.scripts.scopesOf(chunk).some(({ root }) => root === module));
  }

  reachOf(runtime: Chunk): Reach {
    return remember(this.reaches, runtime, () => {
      const entries = this.entriesByRuntime.get(runtime) ?? [];
      const groups = groupsBelow(entries);
      const chunks = new Set([runtime]);
      const lazy = new Set<Chunk>();
      const workers = new Set<Chunk>();
      for (const group of groups) {
        for (const chunk of group.chunks) chunks.add(chunk);
        if (group.kind === "lazy") for (const chunk of group.chunks) lazy.add(chunk);
        for (const child of group.children) if (child.kind === "worker") workers.add(child.entry!.chunk);
      }
      const isAlwaysThere = (chunk: Chunk): boolean => entries.every((entry) => entry.chunks.includes(chunk));
      return {
        entries,
        groups,
        chunks,
        lazy: [...lazy].filter((chunk) => !isAlwaysThere(chunk)),
        workers: [...workers],
      };
    });
  }

  private isOnlyStyles(group: EntryGroup): boolean {
    return (
      group.kind === "entry" &&
      group.chunks.some((chunk) => this.sheetsOf(chunk).length > 0) &&
      group.chunks.every((chunk) => this.scripts.scopesOf(chunk).length === 0)
    );
  }
}
