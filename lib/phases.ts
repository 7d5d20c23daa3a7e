import type { BuildHooks } from "./build";
import type { Store } from "./cache/store";
import { splitIntoChunks } from "./chunk";
import type { ChunkGraph } from "./chunk/types";
import type { Features } from "./config/features";
import type { Options } from "./config/options";
import { Emitter } from "./emit";
import type { Output } from "./emit/types";
import type { Graph } from "./graph/types";
import { Linker } from "./link";
import type { Linkage } from "./link/types";

/** The phases after the graph, with what each remembers from one build to the next. */
export class LaterPhases {
  private readonly linker: Linker;
  private readonly emitter: Emitter;
  private chunkGraph: ChunkGraph | undefined;

  constructor(
    private readonly options: Options,
    private readonly features: Features,
  ) {
    this.linker = new Linker(options, features);
    this.emitter = new Emitter(options, features);
  }

  link(graph: Graph): Linkage {
    return this.linker.link(graph);
  }

  chunk(graph: Graph, linkage: Linkage): ChunkGraph {
    return (this.chunkGraph = splitIntoChunks(graph, linkage, this.options, this.features, this.chunkGraph));
  }

  emit(
    graph: Graph,
    linkage: Linkage,
    chunkGraph: ChunkGraph,
    settings: { hooks: BuildHooks; attachMaps: boolean; store?: Store },
  ): Promise<Output> {
    return this.emitter.emit({ graph, linkage, chunkGraph, ...settings });
  }
}
