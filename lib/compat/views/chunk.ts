import type { Chunk as EngineChunk, ChunkGroup as EngineGroup, Id } from "../../chunk/types";
import type { Compilation } from "../compilation";
import { refuseChanges } from "../members/internals";
import { ListSet } from "./list-set";
import type { NormalModule } from "./module";

/** Every group that can be reached from these through `children`, without entering a worker. */
function reachableGroups(groups: Iterable<EngineGroup>, follows: (group: EngineGroup) => boolean): Set<EngineGroup> {
  const reached = new Set(groups);
  for (const { children } of reached) for (const child of children) if (follows(child)) reached.add(child);
  return reached;
}

let viewCount = 0;

export class Chunk {
  readonly debugId = ++viewCount;
  readonly rendered = true;

  constructor(
    readonly engineChunk: EngineChunk,
    private readonly compilation: Compilation,
  ) {}

  get id(): Id {
    return this.engineChunk.id;
  }

  get ids(): Id[] {
    return [this.id];
  }

  get name(): string | undefined {
    return this.engineChunk.name;
  }

  get idNameHints(): Set<string> {
    return new Set(this.engineChunk.idHints);
  }

  get filenameTemplate(): EngineChunk["filename"] {
    return this.engineChunk.filename;
  }

  get runtime(): string | Set<string> {
    const names = this.engineChunk.runtimes.map(({ name, id }) => name ?? String(id));
    return names.length === 1 ? names[0] : new Set(names);
  }

  get files(): ListSet<string> {
    return this.compilation.assetTable.filesOf(this.engineChunk).files;
  }

  set files(names: Iterable<string>) {
    const list = [...names];
    this.files.clear();
    this.files.addAll(list);
  }

  get auxiliaryFiles(): ListSet<string> {
    return this.compilation.assetTable.filesOf(this.engineChunk).auxiliaryFiles;
  }

  /** Of its files as they stand. */
  get hash(): string {
    return this.digest([...this.files]);
  }

  get renderedHash(): string {
    return this.hash.slice(0, this.compilation.outputOptions.hashDigestLength);
  }

  get contentHash(): Record<string, string> {
    const entries = this.files.map((name) => {
      const named = [this.compilation.assetsInfo.get(name)?.contenthash].flat()[0];
      const hash = named ?? this.digest([name]).slice(0, this.compilation.outputOptions.hashDigestLength);
      return [/\.css(\?|$)/.test(name) ? "css" : "javascript", hash];
    });
    return Object.fromEntries(entries);
  }

  private digest(names: readonly string[]): string {
    const { digestOf } = require("../../naming/hash") as typeof import("../../naming/hash");
    const { assets, outputOptions } = this.compilation;
    return digestOf(outputOptions, ...names.map((name) => assets[name]?.source() ?? ""));
  }

  get groupsIterable(): ListSet<ChunkGroup> {
    return new ListSet(this.engineChunk.groups.map((group) => this.compilation.views.groupOf(group)));
  }

  get entryModule(): NormalModule | undefined {
    return this.compilation.chunkGraph.getChunkEntryModulesIterable(this).at(-1);
  }

  get modulesIterable(): NormalModule[] {
    return this.getModules();
  }

  getModules(): NormalModule[] {
    return this.engineChunk.modules.map((module) => this.compilation.views.moduleOf(module));
  }

  /** This and the next three are how webpack 1 to 3 spelt it. */
  get modules(): NormalModule[] {
    return this.getModules();
  }

  forEachModule(visit: (module: NormalModule) => void): void {
    this.getModules().forEach(visit);
  }

  mapModules<Result>(map: (module: NormalModule) => Result): Result[] {
    return this.getModules().map(map);
  }

  isInitial(): boolean {
    return this.canBeInitial();
  }

  getNumberOfModules(): number {
    return this.engineChunk.modules.length;
  }

  getNumberOfGroups(): number {
    return this.engineChunk.groups.length;
  }

  isInGroup(group: ChunkGroup): boolean {
    return this.engineChunk.groups.includes(group.engineGroup);
  }

  hasRuntime(): boolean {
    return this.engineChunk.hasRuntime;
  }

  hasEntryModule(): boolean {
    return this.entryModule !== undefined;
  }

  canBeInitial(): boolean {
    return this.engineChunk.groups.some(({ kind }) => kind === "entry");
  }

  isOnlyInitial(): boolean {
    return this.engineChunk.groups.every(({ kind }) => kind === "entry");
  }

  getEntryOptions(): object | undefined {
    return this.engineChunk.starts?.entry?.options;
  }

  getAllInitialChunks(): Set<Chunk> {
    const initial = this.engineChunk.groups.filter(({ kind }) => kind !== "lazy");
    return this.chunksOf(reachableGroups(initial, ({ kind }) => kind === "entry"));
  }

  getAllReferencedChunks(): Set<Chunk> {
    return this.chunksOf(reachableGroups(this.engineChunk.groups, ({ kind }) => kind !== "worker"));
  }

  getAllAsyncChunks(): Set<Chunk> {
    const { groups } = this.engineChunk;
    const isLoaded = ({ engineChunk }: Chunk): boolean => groups.every(({ chunks }) => chunks.includes(engineChunk));
    const below = [...reachableGroups(groups, ({ kind }) => kind !== "worker")].filter(({ kind }) => kind === "lazy");
    return new Set([...this.chunksOf(below)].filter((chunk) => !isLoaded(chunk)));
  }

  hasAsyncChunks(): boolean {
    return this.getAllAsyncChunks().size > 0;
  }

  private chunksOf(groups: Iterable<EngineGroup>): Set<Chunk> {
    return new Set([...groups].flatMap(({ chunks }) => chunks.map((chunk) => this.compilation.views.chunkOf(chunk))));
  }
}

refuseChanges(Chunk, "chunk", {
  methods: "addModule removeModule moveModule addGroup removeGroup split integrate remove",
  properties: "id ids name filenameTemplate runtime hash renderedHash",
});

/** An entrypoint, a worker, or what a split point loads. */
export class ChunkGroup {
  constructor(
    readonly engineGroup: EngineGroup,
    private readonly compilation: Compilation,
  ) {}

  get name(): string | undefined {
    return this.engineGroup.name;
  }

  get id(): string {
    return this.engineGroup.chunks.map(({ id }) => id).join("+");
  }

  get options(): object {
    return this.engineGroup.entry?.options ?? { name: this.name };
  }

  get chunks(): Chunk[] {
    return this.engineGroup.chunks.map((chunk) => this.compilation.views.chunkOf(chunk));
  }

  get origins(): { module: NormalModule | null; request: string; loc: object }[] {
    const { moduleGraph, views } = this.compilation;
    const { kind, name, origins } = this.engineGroup;
    const dependencies = origins.flatMap(({ module, splitPoint }) => {
      return moduleGraph.dependenciesOf(views.moduleOf(module)).find((each) => each.splitPoint === splitPoint) ?? [];
    });
    if (kind === "entry") dependencies.push(...moduleGraph.entryDependencies(name!));
    return dependencies.map(({ originModule, request, loc }) => ({ module: originModule, request, loc }));
  }

  get childrenIterable(): ChunkGroup[] {
    return this.getChildren();
  }

  get parentsIterable(): ChunkGroup[] {
    return this.getParents();
  }

  isInitial(): boolean {
    return this.engineGroup.kind === "entry";
  }

  getFiles(): string[] {
    return [...new Set(this.chunks.flatMap(({ files }) => [...files]))];
  }

  getChildren(): ChunkGroup[] {
    return this.viewsOf(this.engineGroup.children.filter(({ kind }) => kind !== "worker"));
  }

  getParents(): ChunkGroup[] {
    return this.viewsOf(this.engineGroup.parents);
  }

  getNumberOfChildren(): number {
    return this.getChildren().length;
  }

  getNumberOfParents(): number {
    return this.engineGroup.parents.length;
  }

  getChildrenByOrders(): Record<string, ChunkGroup[]> {
    const hinted = (["preload", "prefetch"] as const).filter((hint) => this.engineGroup[hint].length > 0);
    return Object.fromEntries(hinted.map((hint) => [hint, this.viewsOf(this.engineGroup[hint])]));
  }

  getRuntimeChunk(): Chunk | null {
    const { entry } = this.engineGroup;
    return entry ? this.compilation.views.chunkOf(entry.runtimeChunk) : null;
  }

  getEntrypointChunk(): Chunk | null {
    const { entry } = this.engineGroup;
    return entry ? this.compilation.views.chunkOf(entry.chunk) : null;
  }

  private viewsOf(groups: readonly EngineGroup[]): ChunkGroup[] {
    return groups.map((group) => this.compilation.views.groupOf(group));
  }
}

refuseChanges(ChunkGroup, "chunkGroup", {
  methods: "pushChunk unshiftChunk insertChunk replaceChunk removeChunk addChild removeChild addParent setRuntimeChunk",
  properties: "name chunks",
});
