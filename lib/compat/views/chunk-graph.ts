import type { Id } from "../../chunk/types";
import type { Compilation } from "../compilation";
import { refuseChanges } from "../members/internals";
import type { Chunk } from "./chunk";
import type { Module, NormalModule } from "./module";

/** Which modules are in which chunks. */
export class ChunkGraph {
  constructor(private readonly compilation: Compilation) {}

  get moduleGraph(): Compilation["moduleGraph"] {
    return this.compilation.moduleGraph;
  }

  getModuleId(module: Module): Id | null {
    return module.id;
  }

  getModuleChunks({ built }: Module): Chunk[] {
    const { engineChunkGraph, views } = this.compilation;
    return built && engineChunkGraph ? engineChunkGraph.chunksOf(built).map((chunk) => views.chunkOf(chunk)) : [];
  }

  getModuleChunksIterable(module: Module): Chunk[] {
    return this.getModuleChunks(module);
  }

  getNumberOfModuleChunks(module: Module): number {
    return this.getModuleChunks(module).length;
  }

  isModuleInChunk(module: Module, chunk: Chunk): boolean {
    return this.getModuleChunks(module).includes(chunk);
  }

  getChunkModules(chunk: Chunk): NormalModule[] {
    return chunk.getModules();
  }

  getChunkModulesIterable(chunk: Chunk): NormalModule[] {
    return chunk.getModules();
  }

  getOrderedChunkModulesIterable(chunk: Chunk, compare: (a: Module, b: Module) => number): NormalModule[] {
    return chunk.getModules().sort(compare);
  }

  getChunkModulesIterableBySourceType(chunk: Chunk, type: string): NormalModule[] | undefined {
    const modules = chunk.getModules().filter((module) => module.getSourceTypes().has(type));
    return modules.length > 0 ? modules : undefined;
  }

  getNumberOfChunkModules(chunk: Chunk): number {
    return chunk.getNumberOfModules();
  }

  getChunkModulesSize(chunk: Chunk): number {
    return chunk.getModules().reduce((sum, module) => sum + module.size(), 0);
  }

  getChunkEntryModulesIterable({ engineChunk }: Chunk): NormalModule[] {
    return (engineChunk.starts?.entry?.modules ?? []).map((module) => this.compilation.views.moduleOf(module));
  }

  getNumberOfEntryModules(chunk: Chunk): number {
    return this.getChunkEntryModulesIterable(chunk).length;
  }

  isEntryModuleInChunk(module: Module, chunk: Chunk): boolean {
    return this.getChunkEntryModulesIterable(chunk).includes(module as NormalModule);
  }

  isEntryModule(module: Module): boolean {
    return this.getModuleChunks(module).some((chunk) => this.isEntryModuleInChunk(module, chunk));
  }
}

refuseChanges(ChunkGraph, "chunkGraph", {
  methods: `connectChunkAndModule disconnectChunkAndModule connectChunkAndEntryModule disconnectChunkAndEntryModule
    disconnectChunk attachModules replaceModule integrateChunks setModuleId addChunkRuntimeRequirements
    addModuleRuntimeRequirements addTreeRuntimeRequirements getTreeRuntimeRequirements getChunkRuntimeModulesIterable`,
});
