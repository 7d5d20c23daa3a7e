import type { OptimizationOptions } from "../config/options";
import type { Module } from "../graph/types";
import { assignChunkIds } from "./ids/chunks";
import { assignModuleIds, type EarlierIds } from "./ids/modules";
import { canBeInitial, type DraftChunk, type DraftGroup, type Layout, startersByGroup } from "./layout";
import { moduleOrderOf } from "./module-order";
import type { Chunk, ChunkGraph, ChunkGroup } from "./types";

type Writable<T> = { -readonly [K in keyof T]: T[K] };

const NO_CHUNKS: readonly Chunk[] = [];

function hinted(parent: DraftGroup, hint: "prefetch" | "preload"): DraftGroup[] {
  const urgencies = new Map<DraftGroup, number>();
  for (const child of parent.children) {
    if (child.kind !== "lazy" || child.chunks.length === 0) continue;
    for (const { point } of child.sites) {
      const urgency = point[hint];
      if (urgency !== undefined) urgencies.set(child, Math.max(urgency, urgencies.get(child) ?? -Infinity));
    }
  }
  return [...urgencies.keys()].sort((a, b) => urgencies.get(b)! - urgencies.get(a)!);
}

/** Gives the ids, and turns the drafts into the read-only result. */
export function finishLayout(
  layout: Layout,
  optimization: OptimizationOptions,
  earlierIds: EarlierIds | undefined,
): ChunkGraph {
  const { network } = layout;
  const drafts = [...new Set(layout.groups.flatMap((group) => group.chunks))];
  const ids = assignChunkIds(drafts, network, optimization.chunkIds);
  const chunks = new Map<DraftChunk, Writable<Chunk>>();
  const groups = new Map<DraftGroup, Writable<ChunkGroup>>();
  const chunksFor = (list: Iterable<DraftChunk>): Chunk[] => [...list].map((draft) => chunks.get(draft)!);
  const groupsFor = (list: Iterable<DraftGroup>): ChunkGroup[] => [...list].map((draft) => groups.get(draft)!);

  for (const [index, draft] of drafts.entries()) {
    chunks.set(draft, {
      id: ids[index],
      name: draft.name,
      idHints: [...draft.idHints].sort(),
      filename: draft.filename,
      modules: draft.modules.map((number) => network.modules[number]),
      groups: [],
      starts: undefined,
      hasRuntime: draft.hasRuntime,
      canBeInitial: canBeInitial(draft),
      runtimes: [],
    });
  }
  for (const draft of layout.groups) {
    const { entry } = draft;
    let moduleOrder: Module[] | undefined;
    groups.set(draft, {
      kind: draft.kind,
      name: draft.name,
      chunks: chunksFor(draft.chunks),
      parents: [],
      children: [],
      prefetch: [],
      preload: [],
      // Only builds with stylesheets ask for it.
      get moduleOrder() {
        return (moduleOrder ??= moduleOrderOf(draft, layout));
      },
      origins: draft.sites.map(({ module, splitPoint }) => ({ module, splitPoint })),
      entry: entry && {
        options: entry.options,
        modules: entry.modules.map((number) => network.modules[number]),
        chunk: chunks.get(entry.chunk)!,
        runtimeChunk: chunks.get(entry.runtimeChunk)!,
      },
    });
  }
  for (const [draft, group] of groups) {
    group.parents = groupsFor(draft.parents);
    group.children = groupsFor(draft.children);
    group.prefetch = groupsFor(hinted(draft, "prefetch"));
    group.preload = groupsFor(hinted(draft, "preload"));
  }

  const starters = startersByGroup(layout);
  const homes = new Array<readonly Chunk[]>(network.modules.length).fill(NO_CHUNKS);
  for (const [draft, chunk] of chunks) {
    chunk.groups = groupsFor(draft.groups);
    chunk.starts = draft.starts && groups.get(draft.starts);
    const runtimes = new Set<DraftChunk>();
    for (const group of draft.groups) for (const { entry } of starters.get(group)!) runtimes.add(entry!.runtimeChunk);
    chunk.runtimes = chunksFor(runtimes);
    // Most modules are in one chunk, and share one list.
    const alone = [chunk];
    for (const number of draft.modules) {
      const known = homes[number];
      if (known.length < 2) homes[number] = known.length === 0 ? alone : [known[0], chunk];
      else (known as Chunk[]).push(chunk);
    }
  }

  const loadedAt = new Map<Module, ChunkGroup[]>();
  for (const group of groups.values()) {
    if (group.chunks.length === 0) continue;
    for (const { module, splitPoint } of group.origins) {
      if (!loadedAt.has(module)) loadedAt.set(module, []);
      loadedAt.get(module)![splitPoint] = group;
    }
  }

  const allGroups = [...groups.values()];
  return {
    chunks: [...chunks.values()],
    groups: allGroups,
    entries: new Map(allGroups.filter(({ kind }) => kind === "entry").map((group) => [group.name!, group])),
    diagnostics: layout.diagnostics,
    moduleId: assignModuleIds(layout, optimization.moduleIds, earlierIds),
    chunksOf: (module) => homes[network.numbers.get(module) ?? -1] ?? NO_CHUNKS,
    groupAt: (module, splitPoint) => loadedAt.get(module)?.[splitPoint],
  };
}
