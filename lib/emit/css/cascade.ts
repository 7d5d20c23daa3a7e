import type { Chunk, ChunkGraph, ChunkGroup } from "../../chunk/types";
import type { CssExtractor } from "../../config/features";
import { cascadeOrder } from "../../diagnostics/catalogue/styles";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import type { Module } from "../../graph/types";
import { shortNameOf } from "./short-name";

/** The modules of one CSS file, in the order of the cascade. */
export interface SheetPlan {
  readonly extractor: CssExtractor | undefined;
  readonly modules: readonly Module[];
}

export interface Cascade {
  readonly plans: ReadonlyMap<Chunk, readonly SheetPlan[]>;
  readonly diagnostics: Diagnostic[];
}

export const isLinked = (module: Module): boolean =>
  module.stylesheet?.linked ?? module.external?.type === "css-import";

function extractorOf({ stylesheet }: Module, extractors: readonly CssExtractor[]): CssExtractor | undefined {
  const extraction = stylesheet?.extraction;
  return extraction && (extractors.find(({ id }) => id === extraction.id) ?? extractors[0]);
}

function titleOf({ kind, name, origins }: ChunkGroup): string {
  if (kind !== "lazy") return `The ${kind} "${name}"`;
  return name ? `The chunk "${name}"` : `A chunk that ${origins[0]?.module.recipe.name} loads`;
}

/** Reports the first pair of sheets that a group's files put in another order than its imports do. */
function checkOrder(
  group: ChunkGroup,
  wanted: readonly Module[],
  orders: ReadonlyMap<Chunk, readonly Module[]>,
): Diagnostic[] {
  // Of two copies of a sheet the later one decides.
  const places = new Map<Module, { index: number; chunk: Chunk }>();
  let index = 0;
  for (const chunk of group.chunks)
    for (const module of orders.get(chunk) ?? []) places.set(module, { index: index++, chunk });
  const placed = wanted.filter((module) => places.has(module));
  const late = placed.findIndex(
    (module, at) => at > 0 && places.get(module)!.index < places.get(placed[at - 1])!.index,
  );
  if (late === -1) return [];
  const [earlier, later] = [placed[late - 1], placed[late]];
  const [first, second] = [places.get(later)!.chunk, places.get(earlier)!.chunk];
  const cause =
    first === second
      ? `they share the chunk "${first.name ?? first.id}" with code that imports them the other way round`
      : `the chunk "${first.name ?? first.id}" is loaded before "${second.name ?? second.id}"`;
  return [
    { ...cascadeOrder(shortNameOf(earlier), shortNameOf(later), titleOf(group), cause), file: later.recipe.path },
  ];
}

/** extract-text-webpack-plugin's `allChunks`: the entry's file takes the sheets of everything that it can load. */
function pullIntoEntries(
  chunkGraph: ChunkGraph,
  orders: Map<Chunk, Module[]>,
  isPulled: (module: Module) => boolean,
): void {
  const lazyChunks = new Set<Chunk>();
  for (const entry of chunkGraph.entries.values()) {
    const groups = new Set([entry]);
    const modules = new Set(orders.get(entry.entry!.chunk));
    for (const group of groups) {
      for (const child of group.children) if (child.kind === "lazy") groups.add(child);
      for (const chunk of group.chunks.filter(({ canBeInitial }) => !canBeInitial)) {
        lazyChunks.add(chunk);
        for (const module of orders.get(chunk) ?? []) if (isPulled(module)) modules.add(module);
      }
    }
    orders.set(entry.entry!.chunk, [...modules]);
  }
  for (const chunk of lazyChunks) orders.set(chunk, orders.get(chunk)?.filter((module) => !isPulled(module)) ?? []);
}

/** Decides which CSS files each chunk has, and the order of the sheets in them. */
export function planCascade(chunkGraph: ChunkGraph, extractors: readonly CssExtractor[]): Cascade {
  const importOrders = new Map(chunkGraph.groups.map((group) => [group, group.moduleOrder.filter(isLinked)]));
  const orders = new Map<Chunk, Module[]>();
  for (const chunk of chunkGraph.chunks) {
    const members = new Set(chunk.modules.filter(isLinked));
    if (members.size === 0) continue;
    const imported = chunk.groups.flatMap(
      (group) => importOrders.get(group)?.filter((module) => members.has(module)) ?? [],
    );
    orders.set(chunk, [...new Set([...imported, ...members])]);
  }

  const diagnostics = [...importOrders].flatMap(([group, modules]) => {
    const checked = modules.filter((module) => !extractorOf(module, extractors)?.ignoreOrder);
    return checked.length > 1 ? checkOrder(group, checked, orders) : [];
  });
  if (extractors.some(({ allChunks }) => allChunks)) {
    pullIntoEntries(chunkGraph, orders, (module) => extractorOf(module, extractors)?.allChunks === true);
  }

  const plans = new Map<Chunk, SheetPlan[]>();
  for (const [chunk, modules] of orders) {
    // Only extract-text-webpack-plugin gives each of its instances a file, and the runtime loads one file for a chunk.
    const isLazy = chunk.groups.some(({ kind }) => kind === "lazy");
    const shared = modules.map((module) => extractorOf(module, extractors)).find(Boolean);
    const files = new Map<CssExtractor | undefined, Module[]>();
    for (const module of modules) {
      const own = extractorOf(module, extractors);
      const extractor = own && !isLazy ? own : shared;
      if (!files.get(extractor)?.push(module)) files.set(extractor, [module]);
    }
    plans.set(
      chunk,
      [...files].map(([extractor, members]) => ({ extractor, modules: members })),
    );
  }
  return { plans, diagnostics };
}
