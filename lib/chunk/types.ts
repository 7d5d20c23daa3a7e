import type { Entry } from "../config/features";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Module } from "../graph/types";

export type Id = string | number;

/** Modules that are loaded together: a script, a stylesheet or both. */
export interface Chunk {
  readonly id: Id;
  readonly name: string | undefined;
  /** The cache groups that it came from. */
  readonly idHints: readonly string[];
  /** From an entry descriptor or a cache group; it overrules `output`. */
  readonly filename: Entry["filename"];
  /** In an order that does not depend on timing. */
  readonly modules: readonly Module[];
  readonly groups: readonly ChunkGroup[];
  /** The entry or worker whose modules this chunk starts. */
  readonly starts: ChunkGroup | undefined;
  readonly hasRuntime: boolean;
  /** Some entry or worker loads it before it starts. */
  readonly canBeInitial: boolean;
  /** The chunks whose runtimes can load it; itself, if it has one. */
  readonly runtimes: readonly Chunk[];
}

/** The chunks that an entry, a worker or a split point needs. */
export interface ChunkGroup {
  readonly kind: "entry" | "worker" | "lazy";
  readonly name: string | undefined;
  /** In loading order. */
  readonly chunks: readonly Chunk[];
  /** For an entry, those of its `dependOn`. */
  readonly parents: readonly ChunkGroup[];
  /** Lazy groups, workers, and entries that depend on this one. */
  readonly children: readonly ChunkGroup[];
  /** Lazy children with a hint, most urgent first. */
  readonly prefetch: readonly ChunkGroup[];
  readonly preload: readonly ChunkGroup[];
  /** Every module of `chunks`, in the order that they finish running: the order of the cascade. */
  readonly moduleOrder: readonly Module[];
  /** The split points that load it. */
  readonly origins: readonly { readonly module: Module; readonly splitPoint: number }[];
  /** Present for entries and workers. */
  readonly entry?: {
    readonly options: Entry;
    readonly modules: readonly Module[];
    readonly chunk: Chunk;
    readonly runtimeChunk: Chunk;
  };
}

export interface ChunkGraph {
  readonly chunks: readonly Chunk[];
  readonly groups: readonly ChunkGroup[];
  readonly entries: ReadonlyMap<string, ChunkGroup>;
  readonly diagnostics: readonly Diagnostic[];
  /** Defined for every linked module, and for their weak targets. */
  moduleId(module: Module): Id | undefined;
  chunksOf(module: Module): readonly Chunk[];
  /** Undefined when the split point has nothing to load. */
  groupAt(module: Module, splitPoint: number): ChunkGroup | undefined;
}
