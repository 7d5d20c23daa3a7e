import path from "node:path";
import type { SplitChunk, SplitModule } from "../config/options";
import type { Module } from "../graph/types";
import { canBeInitial, type DraftChunk, isOnlyInitial, type Layout } from "./layout";
import { isTypeName, type Scale } from "./sizes";

/** The path that a `test` is matched against. */
export function nameForCondition({ recipe, kind }: Module): string | undefined {
  if (kind !== "file") return undefined;
  return recipe.matchResource?.replace(/\?.*/s, "") ?? recipe.path ?? recipe.resource;
}

/** The types that a module answers to. Configurations know an extracted stylesheet by mini-css-extract's. */
export function typesOf({ recipe, stylesheet }: Module): string[] {
  return stylesheet ? [recipe.type, "css/mini-extract"] : [recipe.type];
}

function remembered<K, V>(cache: Map<K, V>, key: K, create: () => V): V {
  if (!cache.has(key)) cache.set(key, create());
  return cache.get(key)!;
}

/** Modules and chunks as the functions of a webpack configuration expect them. Each is made when first asked for. */
export class Views {
  private readonly modules = new Map<number, SplitModule>();
  private readonly numbers = new Map<unknown, number>();
  private readonly chunks = new Map<DraftChunk, SplitChunk>();
  private readonly drafts = new Map<unknown, DraftChunk>();
  private homes: DraftChunk[][] | undefined;
  private issuers: Map<number, number | undefined> | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly scale: Scale,
  ) {}

  module(number: number): SplitModule {
    return remembered(this.modules, number, () => {
      const module = this.layout.network.modules[number];
      const { recipe } = module;
      const view = {
        type: module.stylesheet && !recipe.type.startsWith("css") ? "css/mini-extract" : recipe.type,
        context: recipe.path ? path.dirname(recipe.path) : null,
        resource: module.kind === "file" ? recipe.resource : undefined,
        request: recipe.identifier,
        userRequest: recipe.resource,
        layer: recipe.layer ?? null,
        identifier: () => recipe.identifier,
        readableIdentifier: () => recipe.name,
        libIdent: () => recipe.name,
        nameForCondition: () => nameForCondition(module) ?? null,
        getSourceTypes: () => new Set([module.stylesheet ? "css" : "javascript"]),
        size: (type?: string) => (type === undefined || isTypeName(module, type) ? this.scale.weigh(number) : 0),
        getChunks: () => this.chunksOf(number),
      };
      this.numbers.set(view, number);
      return Object.defineProperties(view, {
        issuer: { get: () => this.issuerOf(number) },
        chunksIterable: { get: view.getChunks },
      });
    });
  }

  chunk(chunk: DraftChunk): SplitChunk {
    return remembered(this.chunks, chunk, () => {
      const view = {
        name: chunk.name,
        id: null,
        canBeInitial: () => canBeInitial(chunk),
        isOnlyInitial: () => isOnlyInitial(chunk),
        hasRuntime: () => chunk.hasRuntime,
        hasEntryModule: () => chunk.starts !== undefined,
        getNumberOfGroups: () => chunk.groups.size,
        groupsIterable: [...chunk.groups].map(({ name, kind }) => ({ name, isInitial: () => kind === "entry" })),
      };
      this.drafts.set(view, chunk);
      return view;
    });
  }

  /** The second argument of a `test` function: webpack 4's list of chunks, with webpack 5's two graphs on it. */
  testContext(number: number): unknown {
    return Object.assign(this.chunksOf(number), this.graphs);
  }

  private readonly graphs = ((): object => {
    const chunksOf = (module: unknown): SplitChunk[] => this.chunksOf(this.numbers.get(module)!);
    const modulesOf = (chunk: unknown): SplitModule[] => this.drafts.get(chunk)!.modules.map((n) => this.module(n));
    return {
      chunkGraph: {
        getModuleChunks: chunksOf,
        getModuleChunksIterable: chunksOf,
        getNumberOfModuleChunks: (module: unknown) => chunksOf(module).length,
        getChunkModules: modulesOf,
        getChunkModulesIterable: modulesOf,
        isEntryModule: (module: unknown) =>
          this.layout.groups.some(({ entry }) => entry?.modules.includes(this.numbers.get(module)!)),
      },
      moduleGraph: { getIssuer: (module: unknown) => this.issuerOf(this.numbers.get(module)!) },
    };
  })();

  private chunksOf(number: number): SplitChunk[] {
    if (!this.homes) {
      this.homes = this.layout.network.modules.map(() => []);
      for (const chunk of this.layout.chunks) for (const module of chunk.modules) this.homes[module].push(chunk);
    }
    return this.homes[number].map((chunk) => this.chunk(chunk));
  }

  /** The importer that is nearest to an entry. */
  private issuerOf(number: number): SplitModule | null {
    if (!this.issuers) {
      const { groups, network } = this.layout;
      const roots = groups.flatMap((group) => (group.kind === "entry" ? group.roots : []));
      this.issuers = new Map(roots.map((root) => [root, undefined]));
      for (const [node, issuer] of this.issuers) {
        for (const next of network.successors[node]) {
          if (!this.issuers.has(next)) this.issuers.set(next, node < network.modules.length ? node : issuer);
        }
      }
    }
    const issuer = this.issuers.get(number);
    return issuer === undefined ? null : this.module(issuer);
  }
}
