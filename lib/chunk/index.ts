import type { Features } from "../config/features";
import type { Options } from "../config/options";
import type { Graph } from "../graph/types";
import type { Linkage } from "../link/types";
import { addEntries } from "./entries";
import { fillGroups } from "./fill";
import { finishLayout } from "./finish";
import { type EarlierIds, uniqueNameOf } from "./ids/modules";
import { Layout } from "./layout";
import { Network } from "./network";
import type { Inputs } from "./reuse";
import { Scale } from "./sizes";
import { addSplitPoints } from "./split-points";
import { mergeDuplicateChunks, moveExternalsToEntries, removeEmptyChunks } from "./tidy";
import type { ChunkGraph } from "./types";

const inputsOf = new WeakMap<ChunkGraph, Inputs>();

/**
 * Decides which modules load together, and gives modules and chunks their ids. `previous`, which must come from the
 * same options, is itself the result when nothing that matters has changed.
 */
export function splitIntoChunks(
  graph: Graph,
  linkage: Linkage,
  options: Options,
  features: Features,
  previous?: ChunkGraph,
): ChunkGraph {
  // A diagnostic holds a position, which any edit may have moved.
  const before = previous?.diagnostics.length === 0 ? inputsOf.get(previous) : undefined;
  const reuse = before && (require("./reuse") as typeof import("./reuse"));
  const sameShape = reuse?.hasSameShape(before!, graph, linkage) ?? false;
  if (sameShape && before!.scale.isCurrent()) return previous!;

  const network = sameShape ? before!.network : new Network(linkage);
  const scale = new Scale(network.modules);
  const layout = new Layout(network);
  const entries = addEntries(layout, graph.entries, options);
  addSplitPoints(layout, options);
  fillGroups(layout, entries);
  moveExternalsToEntries(layout);
  rearrange(layout, scale, options, features);
  const fresh = finishLayout(layout, options.optimization, earlierIds(options, features, previous));

  const result =
    sameShape && fresh.diagnostics.length === 0 && reuse!.hasSameChunks(fresh, previous!) ? previous! : fresh;
  inputsOf.set(result, { entries: graph.entries, network, scale });
  return result;
}

/** Ids last through the records. So do those that any new import would shift, while hot updates refer to them. */
function earlierIds(options: Options, features: Features, previous: ChunkGraph | undefined): EarlierIds | undefined {
  const { moduleIds } = options.optimization;
  if (moduleIds === "named" || moduleIds === "hashed") return undefined;
  const modules = previous && inputsOf.get(previous)?.network.modules;
  if (modules && features.hot && moduleIds !== "deterministic") {
    return new Map(modules.map((module) => [uniqueNameOf(module), previous.moduleId(module)]));
  }
  if (!options.recordsInputPath) return undefined;
  const { readRecords } = require("../naming/records") as typeof import("../naming/records");
  // Emitting reads the records too, and reports what is wrong with them.
  return new Map(readRecords(options.recordsInputPath, [])?.moduleIds);
}

function rearrange(layout: Layout, scale: Scale, options: Options, features: Features): void {
  const { optimization } = options;
  const { splitChunks } = optimization;
  const tidy = (): void => {
    if (optimization.removeEmptyChunks) removeEmptyChunks(layout);
    if (optimization.mergeDuplicateChunks) mergeDuplicateChunks(layout);
  };
  tidy();
  for (const feature of features.commonsChunks) {
    (require("./commons") as typeof import("./commons")).applyCommonsChunk(layout, scale, feature);
  }
  if (splitChunks && !isBeyondSplitting(layout, splitChunks)) {
    const { applyCacheGroups, applyMaxSize } = require("./split") as typeof import("./split");
    applyCacheGroups(layout, scale, splitChunks, options);
    tidy();
    applyMaxSize(layout, scale, splitChunks, options);
  } else tidy();
  if (features.maxChunks || features.minChunkSize || features.aggressiveMerging) {
    (require("./merge") as typeof import("./merge")).mergeChunks(layout, scale, features);
  }
}

/** The defaults split only lazy chunks, so a build with none need not load the splitter. */
function isBeyondSplitting(layout: Layout, settings: Exclude<Options["optimization"]["splitChunks"], false>): boolean {
  const takesOnlyLazy = (group: (typeof settings.cacheGroups)[string] | undefined): boolean =>
    typeof group !== "function" && ((Object(group) as { chunks?: unknown }).chunks ?? settings.chunks) === "async";
  return (
    layout.groups.every((group) => group.entry) &&
    takesOnlyLazy(settings.fallbackCacheGroup) &&
    Object.values(settings.cacheGroups).every(takesOnlyLazy)
  );
}
