import type { ChunkGraph } from "../chunk/types";
import type { Graph } from "../graph/types";
import type { Linkage } from "../link/types";
import type { EmittedFile } from "../load/types";
import type { OutputFile } from "./types";

const known = new WeakMap<EmittedFile, OutputFile & { chunks: OutputFile["chunks"] }>();

/** The files of asset modules, and those that loaders have emitted. */
export function moduleFiles(graph: Graph, linkage: Linkage, chunkGraph: ChunkGraph): OutputFile[] {
  const files: OutputFile[] = [];
  for (const module of graph.modules) {
    if (!module.asset && module.emitted.length === 0) continue;
    const isLinked = linkage.modules.has(module);
    const chunks = isLinked ? chunkGraph.chunksOf(module) : [];
    const asset =
      module.asset && isLinked && (require("./asset") as typeof import("./asset")).assetFileOf(module, chunks);
    if (asset) files.push(asset);
    for (const emitted of module.emitted) {
      const file = known.get(emitted) ?? { ...emitted, info: emitted.info ?? {}, chunks, auxiliary: true };
      file.chunks = chunks;
      known.set(emitted, file);
      files.push(file);
    }
  }
  return files;
}
