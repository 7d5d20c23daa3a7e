import type { ChunkGraph } from "./chunk/types";
import type { Entry } from "./config/features";
import type { Diagnostic } from "./diagnostics/diagnostic";
import type { EmitHooks, Output } from "./emit/types";
import type { Graph } from "./graph/types";
import type { PipedFile, Trace } from "./input/types";
import type { Linkage } from "./link/types";
import type { LoadHooks } from "./load/types";

/** Where other people's plugins come in. Each member is absent unless something taps it. */
export interface BuildHooks extends LoadHooks, EmitHooks {
  /** May give more entries, which are then built too. */
  afterGraph?(graph: Graph): Promise<readonly Entry[] | void>;
  afterChunks?(linkage: Linkage, chunkGraph: ChunkGraph): Promise<void>;
  progress?(fraction: number, step: string): void;
}

export interface BuildRequest {
  readonly entries: readonly Entry[];
  readonly piped?: readonly PipedFile[];
  /** All the paths that changed since the last build, from a watcher. Without it the engine checks for itself. */
  readonly changed?: ReadonlySet<string>;
  /** Leave each source map on its file, with no comment and no `.map` file, whatever `devtool` says. */
  readonly attachMaps?: boolean;
  readonly hooks?: BuildHooks;
}

export interface Build {
  /** These three are getters that compute on first use when the output came whole from the disk cache. */
  readonly graph: Graph;
  readonly linkage: Linkage;
  readonly chunkGraph: ChunkGraph;
  readonly output: Output;
  /** Of every phase, sorted, with import chains. */
  readonly diagnostics: readonly Diagnostic[];
  /** Everything that the build read or looked for. Computed on first use. */
  readonly trace: Trace;
}
