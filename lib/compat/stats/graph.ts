import type { Chunk as EngineChunk, Id } from "../../chunk/types";
import type { OutputFile } from "../../emit/types";
import type { Compilation } from "../compilation";
import type { Chunk, ChunkGroup } from "../views/chunk";
import type { Dependency } from "../views/dependency";
import type { NormalModule } from "../views/module";
import { sortBy } from "./assets";
import type { StatsCompilation } from "./json";
import { isFilteredOut, type StatsSettings } from "./options";

export interface StatsModule extends Record<string, any> {
  identifier: string;
  name: string;
  size: number;
}

export interface StatsChunk extends Record<string, any> {
  id: Id;
  names: string[];
  files: string[];
  size: number;
  modules?: StatsModule[];
}

export interface StatsChunkGroup extends Record<string, any> {
  name: string | undefined;
  chunks: Id[];
  assets: { name: string; size: number }[];
  assetsSize: number;
}

/** Listing every module's whole path to an entry would take the square of a long chain's length. */
const LONGEST_ISSUER_PATH = 50;

const placeOf = ({ name, start }: Dependency["loc"]): string =>
  start ? `${start.line}:${start.column}` : (name ?? "");
const sum = (items: readonly { size: number }[]): number => items.reduce((total, { size }) => total + size, 0);
const idsOf = (groups: readonly ChunkGroup[]): Id[] => [
  ...new Set(groups.flatMap(({ chunks }) => chunks.map(({ id }) => id))),
];

class GraphReport {
  private readonly modules = new Map<NormalModule, StatsModule>();
  private readonly filesByChunk = new Map<Id, OutputFile[]>();

  constructor(
    private readonly compilation: Compilation,
    private readonly settings: StatsSettings,
  ) {
    for (const file of compilation.outputFiles().values()) {
      for (const { id } of file.chunks) this.filesByChunk.set(id, [...(this.filesByChunk.get(id) ?? []), file]);
    }
  }

  private filesOf(chunks: readonly Pick<EngineChunk, "id">[], auxiliary: boolean): { name: string; size: number }[] {
    const files = new Set(chunks.flatMap(({ id }) => this.filesByChunk.get(id) ?? []));
    const wanted = [...files].filter((file) => file.auxiliary === auxiliary);
    return wanted.map(({ name, contents }) => ({ name, size: Buffer.byteLength(contents) }));
  }

  listModules(views: Iterable<NormalModule>): StatsModule[] {
    const { orphanModules, cachedModules, excludeModules, exclude, modulesSort } = this.settings;
    const kept = [...views]
      .map((view) => this.modules.get(view) ?? this.module(view))
      .filter((module) => (orphanModules !== false || !module.orphan) && (cachedModules !== false || module.built))
      .filter((module) => !isFilteredOut([excludeModules, exclude], module.name, module));
    return sortBy(kept, modulesSort);
  }

  private module(view: NormalModule): StatsModule {
    const { compilation, settings } = this;
    const { moduleGraph } = compilation;
    const issuerPath = [];
    for (let at = view.issuer; at && issuerPath.length < LONGEST_ISSUER_PATH; at = at.issuer) {
      issuerPath.unshift({ identifier: at.identifier(), name: at.readableIdentifier(), id: at.id });
    }
    const issuer = issuerPath.at(-1);
    const [size, chunks, incoming] = [view.size(), view.getChunks(), moduleGraph.getIncomingConnections(view)];
    const [index, index2] = [moduleGraph.getPreOrderIndex(view), moduleGraph.getPostOrderIndex(view)];
    const built = compilation.engineGraph!.changed.has(view.built!);
    const count = (severity: string): number =>
      view.built!.diagnostics.filter((each) => each.severity === severity).length;
    const json: StatsModule = {
      type: "module",
      moduleType: view.type,
      layer: view.layer,
      identifier: view.identifier(),
      name: view.readableIdentifier(),
      nameForCondition: view.nameForCondition(),
      size,
      sizes: { [[...view.getSourceTypes()].at(-1)!]: size },
      built,
      cached: !built,
      ...{ index, preOrderIndex: index, index2, postOrderIndex: index2 },
      optional: incoming.length > 0 && incoming.every(({ optional }) => optional),
      orphan: chunks.length === 0,
      issuer: issuer?.identifier ?? null,
      issuerName: issuer?.name ?? null,
      issuerPath: issuer ? issuerPath : null,
      failed: view.built!.facts.format === "broken",
      errors: count("error"),
      warnings: count("warning"),
    };
    if (settings.ids)
      Object.assign(json, { id: view.id, issuerId: issuer?.id ?? null, chunks: chunks.map(({ id }) => id) });
    if (settings.moduleAssets) json.assets = view.assetNames();
    if (settings.reasons) json.reasons = incoming.slice(0, settings.reasonsSpace).map(reasonOf);
    if (settings.depth) json.depth = moduleGraph.getDepth(view);
    if (settings.source) json.source = view.built!.stylesheet?.text ?? view.built!.source;
    if (settings.usedExports) {
      const used = compilation.options.optimization.usedExports ? moduleGraph.getUsedExports(view) : null;
      json.usedExports = used instanceof Set ? [...used] : used;
    }
    if (settings.providedExports) {
      const provided = moduleGraph.getProvidedExports(view);
      json.providedExports = provided === true ? null : provided;
    }
    this.modules.set(view, json);
    return json;
  }

  chunk(chunk: Chunk): StatsChunk {
    const { settings, compilation } = this;
    const groups = [...chunk.groupsIterable];
    const size = compilation.chunkGraph.getChunkModulesSize(chunk);
    const hints = groups.flatMap((group) => Object.entries(group.getChildrenByOrders()));
    const json: StatsChunk = {
      id: chunk.id,
      rendered: true,
      initial: chunk.canBeInitial(),
      entry: chunk.hasRuntime(),
      size,
      sizes: { javascript: size },
      names: chunk.name === undefined ? [] : [chunk.name],
      idHints: [...chunk.idNameHints],
      runtime: typeof chunk.runtime === "string" ? [chunk.runtime] : [...chunk.runtime],
      files: this.filesOf([chunk], false).map(({ name }) => name),
      auxiliaryFiles: this.filesOf([chunk], true).map(({ name }) => name),
      get hash() {
        return chunk.renderedHash;
      },
      childrenByOrder: Object.fromEntries(hints.map(([hint, children]) => [hint, idsOf(children)])),
    };
    if (settings.chunkRelations) {
      json.siblings = idsOf(groups).filter((id) => id !== chunk.id);
      json.parents = idsOf(groups.flatMap((group) => group.getParents()));
      json.children = idsOf(groups.flatMap((group) => group.getChildren()));
    }
    if (settings.chunkModules) json.modules = this.listModules(chunk.getModules()).slice(0, settings.chunkModulesSpace);
    if (settings.chunkOrigins) {
      json.origins = groups
        .flatMap(({ origins }) => origins)
        .map(({ module, request, loc }) => ({ ...originOf(module, ""), loc: placeOf(loc), request }));
    }
    return json;
  }

  group(group: ChunkGroup, withChildren = true): StatsChunkGroup {
    const { chunks, name } = group;
    const { chunkGroupAuxiliary, chunkGroupChildren, chunkGroupMaxAssets } = this.settings;
    const assets = this.filesOf(chunks, false);
    const auxiliaryAssets = chunkGroupAuxiliary === false ? [] : this.filesOf(chunks, true);
    const hints = withChildren && chunkGroupChildren !== false ? Object.entries(group.getChildrenByOrders()) : [];
    const namesIn = (groups: ChunkGroup[]): string[] =>
      this.filesOf(
        groups.flatMap((each) => each.chunks),
        false,
      ).map((file) => file.name);
    const { performance } = this.compilation.options;
    return {
      name,
      chunks: chunks.map(({ id }) => id),
      assets: assets.slice(0, chunkGroupMaxAssets),
      assetsSize: sum(assets),
      auxiliaryAssets: auxiliaryAssets.slice(0, chunkGroupMaxAssets),
      auxiliaryAssetsSize: sum(auxiliaryAssets),
      children: Object.fromEntries(
        hints.map(([hint, groups]) => [hint, groups.map((each) => this.group(each, false))]),
      ),
      childAssets: Object.fromEntries(hints.map(([hint, groups]) => [hint, namesIn(groups)])),
      isOverSizeLimit:
        this.settings.performance !== false &&
        !!performance &&
        !!performance.hints &&
        group.isInitial() &&
        sum(assets) > performance.maxEntrypointSize,
    };
  }

  groups(byName: ReadonlyMap<string, ChunkGroup>): Record<string, StatsChunkGroup> {
    return Object.fromEntries([...byName].map(([name, group]) => [name, this.group(group)]));
  }
}

function originOf(module: NormalModule | null, none: string | null): Record<string, unknown> {
  const identifier = module?.identifier() ?? none;
  return {
    module: identifier,
    moduleIdentifier: identifier,
    moduleName: module?.readableIdentifier() ?? none,
    moduleId: module?.id ?? null,
  };
}

function reasonOf({ originModule, type, request, loc }: Dependency): Record<string, unknown> {
  const origin = originOf(originModule, null);
  return { ...origin, module: origin.moduleName, type, active: true, userRequest: request, loc: placeOf(loc) };
}

/** The chunks, modules and entrypoints of `toJson`. */
export function statsGraph(compilation: Compilation, settings: StatsSettings): StatsCompilation {
  const report = new GraphReport(compilation, settings);
  const json: StatsCompilation = {};
  if (settings.chunks)
    json.chunks = sortBy(
      compilation.chunks.map((chunk) => report.chunk(chunk)),
      settings.chunksSort,
    );
  if (settings.modules) {
    json.modules = report.listModules(compilation.modules).slice(0, settings.modulesSpace);
    json.filteredModules = compilation.modules.size - json.modules.length || undefined;
  }
  if (settings.entrypoints) json.entrypoints = report.groups(compilation.entrypoints);
  if (settings.chunkGroups) json.namedChunkGroups = report.groups(compilation.namedChunkGroups);
  return json;
}
