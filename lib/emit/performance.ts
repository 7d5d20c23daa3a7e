import type { Chunk, ChunkGraph } from "../chunk/types";
import type { PerformanceOptions } from "../config/options";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { catalogue } from "./catalogue";
import { remember } from "./memo";
import type { OutputFile } from "./types";

const sizes = new WeakMap<OutputFile, number>();

const sizeOf = (file: OutputFile): number => remember(sizes, file, () => Buffer.byteLength(file.contents));

/** The hints of the `performance` option. */
export function performanceHints(
  { hints, maxAssetSize, maxEntrypointSize, assetFilter }: PerformanceOptions,
  files: Iterable<OutputFile>,
  chunkGraph: ChunkGraph,
): Diagnostic[] {
  if (!hints) return [];
  const counted = [...files].filter((file) => {
    if (!assetFilter) return !file.info.development && !file.info.hotModuleReplacement;
    return assetFilter(file.name, { source: () => file.contents, size: () => sizeOf(file) }, file.info);
  });
  const loaded = new Map<Chunk, OutputFile[]>();
  for (const file of counted)
    if (!file.auxiliary) for (const chunk of file.chunks) remember(loaded, chunk, () => []).push(file);

  const assets = counted
    .filter((file) => sizeOf(file) > maxAssetSize)
    .map((file) => [file.name, sizeOf(file)] as const);
  const entries = [...chunkGraph.entries]
    .map(([name, { chunks }]) => {
      const initial = chunks.flatMap((chunk) => loaded.get(chunk) ?? []);
      return [name, initial.reduce((sum, file) => sum + sizeOf(file), 0), initial.map((file) => file.name)] as const;
    })
    .filter(([, size]) => size > maxEntrypointSize);
  return [
    ...(assets.length > 0 ? [catalogue().largeAssets(hints, maxAssetSize, assets)] : []),
    ...(entries.length > 0 ? [catalogue().largeEntries(hints, maxEntrypointSize, entries)] : []),
  ];
}
