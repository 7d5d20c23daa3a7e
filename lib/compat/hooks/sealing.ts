import type { Graph } from "../../graph/types";
import type { Compilation } from "../compilation";
import { awaited, tapped } from "./hook-set";

/** The hooks between `finishMake` and chunking. The engine builds modules in batches, so they are reported afterwards. */
export async function announceModules(compilation: Compilation, graph: Graph): Promise<void> {
  const { hooks } = compilation;
  const perModule = ["buildModule", "succeedModule", "failedModule", "stillValidModule"] as const;
  if (perModule.some((name) => tapped(hooks, name))) {
    for (const module of graph.modules) {
      const view = compilation.views.moduleOf(module);
      if (!graph.changed.has(module)) {
        tapped(hooks, "stillValidModule")?.call(view);
        continue;
      }
      tapped(hooks, "buildModule")?.call(view);
      if (view.error) tapped(hooks, "failedModule")?.call(view, view.error);
      else tapped(hooks, "succeedModule")?.call(view);
    }
  }
  await awaited(hooks, "finishModules")?.promise(compilation.modules);
  tapped(hooks, "seal")?.call();
  tapped(hooks, "optimizeDependencies")?.call(compilation.modules);
  tapped(hooks, "afterOptimizeDependencies")?.call(compilation.modules);
  tapped(hooks, "beforeChunks")?.call();
}

/** The hooks between chunking and hashing. The chunks are final by now: plugins can only look. */
export async function announceChunks(compilation: Compilation): Promise<void> {
  const { hooks } = compilation;
  tapped(hooks, "afterChunks")?.call(compilation.chunks);
  tapped(hooks, "optimize")?.call();
  tapped(hooks, "optimizeModules")?.call(compilation.modules);
  tapped(hooks, "afterOptimizeModules")?.call(compilation.modules);
  tapped(hooks, "optimizeChunks")?.call(compilation.chunks, compilation.chunkGroups);
  tapped(hooks, "afterOptimizeChunks")?.call(compilation.chunks, compilation.chunkGroups);
  await awaited(hooks, "optimizeTree")?.promise(compilation.chunks, compilation.modules);
  tapped(hooks, "afterOptimizeTree")?.call(compilation.chunks, compilation.modules);
  await awaited(hooks, "optimizeChunkModules")?.promise(compilation.chunks, compilation.modules);
  tapped(hooks, "afterOptimizeChunkModules")?.call(compilation.chunks, compilation.modules);
  tapped(hooks, "afterOptimizeModuleIds")?.call(compilation.modules);
  tapped(hooks, "afterOptimizeChunkIds")?.call(compilation.chunks);
  tapped(hooks, "beforeHash")?.call();
}

/** What the plugins add to the hashes, as one digest. Undefined when none adds anything. */
export function hashAdditions(compilation: Compilation): string | undefined {
  const perChunk = [tapped(compilation.hooks, "chunkHash"), tapped(compilation.javascriptHooks, "chunkHash")];
  const forAll = tapped(compilation.hooks, "fullHash");
  if (!forAll && !perChunk.some(Boolean)) return undefined;
  const { createHash } = require("../../naming/hash") as typeof import("../../naming/hash");
  // A set, so that adding a chunk leaves the other chunks' hashes alone.
  const digests = new Set<string>();
  const collect = (fill: (hash: any) => void): void => {
    const hash = createHash("sha256");
    fill(hash);
    digests.add(hash.digest("hex") as string);
  };
  const context = { chunkGraph: compilation.chunkGraph, moduleGraph: compilation.moduleGraph };
  for (const chunk of compilation.chunks)
    collect((hash) => perChunk.forEach((hook) => hook?.call(chunk, hash, context)));
  collect((hash) => forAll?.call(hash));
  return [...digests].sort().join("");
}

/** The hooks between hashing and `processAssets`. */
export function announceAssets(compilation: Compilation): void {
  const { hooks } = compilation;
  tapped(hooks, "afterHash")?.call();
  tapped(hooks, "beforeModuleAssets")?.call();
  if (tapped(hooks, "moduleAsset")) {
    for (const module of compilation.modules) {
      for (const name of module.assetNames()) hooks.moduleAsset.call(module, name);
    }
  }
  tapped(hooks, "beforeChunkAssets")?.call();
  if (tapped(hooks, "chunkAsset")) {
    for (const chunk of compilation.chunks) for (const name of chunk.files) hooks.chunkAsset.call(chunk, name);
  }
}
