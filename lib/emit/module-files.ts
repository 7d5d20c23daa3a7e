import type { ChunkGraph } from "../chunk/types";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Graph } from "../graph/types";
import type { Linkage } from "../link/types";
import type { EmittedFile } from "../load/types";
import { catalogue } from "./catalogue";
import { leavesFolder } from "./names/claims";
import { assetMayLeave } from "./names/leaving";
import type { OutputFile } from "./types";

const known = new WeakMap<EmittedFile, OutputFile & { chunks: OutputFile["chunks"] }>();

/** The files of asset modules, and those that loaders have emitted. */
export function moduleFiles(
  graph: Graph,
  linkage: Linkage,
  chunkGraph: ChunkGraph,
  diagnostics: Diagnostic[],
): OutputFile[] {
  const files: OutputFile[] = [];
  const add = (file: OutputFile, mayLeave: boolean): void => {
    if (mayLeave || !leavesFolder(file.name)) files.push(file);
    else diagnostics.push(catalogue().nameLeavesFolder(file.name));
  };
  for (const module of graph.modules) {
    if (!module.asset && module.emitted.length === 0) continue;
    const isLinked = linkage.modules.has(module);
    const chunks = isLinked ? chunkGraph.chunksOf(module) : [];
    const asset =
      module.asset && isLinked && (require("./asset") as typeof import("./asset")).assetFileOf(module, chunks);
    if (asset) add(asset, assetMayLeave(module, asset));
    for (const emitted of module.emitted) {
      const file = known.get(emitted) ?? { ...emitted, info: emitted.info ?? {}, chunks, auxiliary: true };
      file.chunks = chunks;
      known.set(emitted, file);
      add(file, false);
    }
  }
  return files;
}
