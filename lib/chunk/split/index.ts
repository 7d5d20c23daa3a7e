import type { Options, Sizes, SplitChunksOptions } from "../../config/options";
import type { DraftChunk, Layout } from "../layout";
import { type Scale, type Size, type SizeLimits, sizeSetting } from "../sizes";
import { canLoadChunks } from "../split-points";
import { Views } from "../views";
import { CacheGroups, chunkFilter } from "./cache-groups";
import { Splitter } from "./splitter";

/** An entry that cannot load chunks cannot wait for the parts of itself either. */
function splittableChunks(layout: Layout, options: Options): DraftChunk[] {
  return [...layout.chunks].filter(({ starts }) => !starts || canLoadChunks(starts.entry!.options, options));
}

export function applyCacheGroups(layout: Layout, scale: Scale, settings: SplitChunksOptions, options: Options): void {
  const views = new Views(layout, scale);
  const cacheGroups = new CacheGroups(settings, layout.network, views);
  new Splitter(layout, cacheGroups, splittableChunks(layout, options), views, scale).run();
}

/** `maxSize`: a chunk's own from its cache groups, else that of `fallbackCacheGroup`. */
export function applyMaxSize(layout: Layout, scale: Scale, settings: SplitChunksOptions, options: Options): void {
  const own = settings.fallbackCacheGroup ?? {};
  const size = (...values: (Sizes | undefined)[]): Size => sizeSetting(settings.defaultSizeTypes, ...values);
  const fallback: SizeLimits = {
    minSize: size(own.minSize, settings.minSize),
    maxAsyncSize: size(own.maxAsyncSize, own.maxSize, settings.maxAsyncSize, settings.maxSize),
    maxInitialSize: size(own.maxInitialSize, own.maxSize, settings.maxInitialSize, settings.maxSize),
    delimiter: own.automaticNameDelimiter ?? settings.automaticNameDelimiter,
  };
  const hasFallback = [...fallback.maxAsyncSize, ...fallback.maxInitialSize].some(Boolean);
  const fallsBack = chunkFilter(own.chunks ?? settings.chunks, new Views(layout, scale));
  for (const chunk of splittableChunks(layout, options)) {
    const limits = chunk.limits ?? (hasFallback && fallsBack(chunk) ? fallback : undefined);
    if (!limits) continue;
    const { enforceMaxSize } = require("./max-size") as typeof import("./max-size");
    enforceMaxSize(layout, scale, chunk, limits, settings.hidePathInfo);
  }
}
