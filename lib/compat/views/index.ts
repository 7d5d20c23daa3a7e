import type { Chunk as EngineChunk, ChunkGroup as EngineGroup } from "../../chunk/types";
import type { Graph, Module as EngineModule } from "../../graph/types";
import type { Recipe } from "../../load/types";
import type { Compilation } from "../compilation";
import { Chunk, ChunkGroup } from "./chunk";
import { ChunkGraph } from "./chunk-graph";
import { ListSet } from "./list-set";
import { NormalModule } from "./module";
import { ModuleGraph } from "./module-graph";

interface EntryData {
  readonly dependencies: readonly { request: string }[];
  readonly includeDependencies: readonly never[];
  readonly options: object;
}

function byName<T extends { name: string | undefined }>(items: Iterable<T>): Map<string, T> {
  return new Map([...items].flatMap((item) => (item.name === undefined ? [] : [[item.name, item] as const])));
}

/** The modules and chunks of one compilation in webpack's shapes. Each list is empty until the engine has made it. */
export class Views {
  readonly moduleGraph: ModuleGraph;
  readonly chunkGraph: ChunkGraph;
  private readonly chunkViews = new Map<EngineChunk, Chunk>();
  private readonly groupViews = new Map<EngineGroup, ChunkGroup>();
  private listed: { graph: Graph | undefined; modules: ListSet<NormalModule> } | undefined;
  private named: { graph: Graph | undefined; modules: Map<string, EngineModule> } | undefined;
  private readonly allChunks = new ListSet<Chunk>();

  constructor(private readonly compilation: Compilation) {
    this.moduleGraph = new ModuleGraph(compilation);
    this.chunkGraph = new ChunkGraph(compilation);
  }

  moduleFor(recipe: Recipe): NormalModule {
    const { compilation } = this;
    const { moduleViews } = compilation.compiler;
    let view = moduleViews.get(recipe.identifier);
    if (!view) moduleViews.set(recipe.identifier, (view = new NormalModule(recipe, compilation)));
    view.recipe = recipe;
    view.compilation = compilation;
    return view;
  }

  moduleOf(module: EngineModule): NormalModule {
    const view = this.moduleFor(module.recipe);
    view.built = module;
    return view;
  }

  moduleNamed(name: string): NormalModule | undefined {
    const graph = this.compilation.engineGraph;
    if (!this.named || this.named.graph !== graph) {
      this.named = { graph, modules: new Map(graph?.modules.map((module) => [module.recipe.name, module])) };
    }
    const module = this.named.modules.get(name);
    return module && this.moduleOf(module);
  }

  findModule(identifier: string): NormalModule | undefined {
    return this.modules.find((module) => module.identifier() === identifier);
  }

  /** Forgets the views of modules that have left the graph, and lets go of earlier compilations. */
  dropStaleModules(): void {
    const { compilation } = this;
    const { moduleViews } = compilation.compiler;
    const live = new Set(compilation.engineGraph?.modules.map(({ recipe }) => recipe.identifier));
    for (const [identifier, view] of moduleViews) {
      if (live.has(identifier)) view.compilation = compilation;
      else moduleViews.delete(identifier);
    }
  }

  chunkOf(chunk: EngineChunk): Chunk {
    if (!this.chunkViews.has(chunk)) this.chunkViews.set(chunk, new Chunk(chunk, this.compilation));
    return this.chunkViews.get(chunk)!;
  }

  groupOf(group: EngineGroup): ChunkGroup {
    if (!this.groupViews.has(group)) this.groupViews.set(group, new ChunkGroup(group, this.compilation));
    return this.groupViews.get(group)!;
  }

  get modules(): ListSet<NormalModule> {
    const graph = this.compilation.engineGraph;
    if (!this.listed || this.listed.graph !== graph) {
      this.listed = { graph, modules: new ListSet(graph?.modules.map((module) => this.moduleOf(module))) };
    }
    return this.listed.modules;
  }

  get chunks(): ListSet<Chunk> {
    if (this.allChunks.size > 0) return this.allChunks;
    return this.allChunks.addAll(this.compilation.engineChunkGraph?.chunks.map((chunk) => this.chunkOf(chunk)) ?? []);
  }

  get chunkGroups(): ChunkGroup[] {
    return this.compilation.engineChunkGraph?.groups.map((group) => this.groupOf(group)) ?? [];
  }

  get entrypoints(): Map<string, ChunkGroup> {
    const entries = [...(this.compilation.engineChunkGraph?.entries ?? [])];
    return new Map(entries.map(([name, group]) => [name, this.groupOf(group)]));
  }

  get namedChunks(): Map<string, Chunk> {
    return byName(this.chunks);
  }

  get namedChunkGroups(): Map<string, ChunkGroup> {
    return byName(this.chunkGroups);
  }

  /** The requests that go in front of every entry. */
  get globalEntry(): EntryData {
    const requests = this.compilation.engineEntries.flatMap((entry) => (entry.name === undefined ? entry.import : []));
    return { dependencies: requests.map((request) => ({ request })), includeDependencies: [], options: {} };
  }

  get entries(): Map<string, EntryData> {
    const entries = new Map<string, EntryData>();
    for (const { import: requests, ...options } of this.compilation.engineEntries) {
      if (options.name === undefined) continue;
      const earlier = entries.get(options.name);
      const dependencies = [...(earlier?.dependencies ?? []), ...requests.map((request) => ({ request }))];
      entries.set(options.name, {
        dependencies,
        includeDependencies: [],
        options: { ...earlier?.options, ...options },
      });
    }
    return entries;
  }
}
