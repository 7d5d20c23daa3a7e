import type { OutputFile } from "../../emit/types";
import type { Compilation } from "../compilation";
import { isFilteredOut, type StatsSettings } from "./options";

export interface ListedFile {
  readonly file: OutputFile;
  readonly name: string;
  readonly size: number;
  readonly emitted: boolean;
  readonly comparedForEmit: boolean;
  /** An earlier build has written it. */
  readonly cached: boolean;
}

/** `field` or `!field`, which is the reverse. */
export function sortBy<T extends object>(items: T[], order: string | false | undefined): T[] {
  if (!order) return items;
  const field = order.replace("!", "") as keyof T;
  const sign = order.startsWith("!") ? -1 : 1;
  return items.sort((a, b) => sign * (a[field] < b[field] ? -1 : a[field] > b[field] ? 1 : 0));
}

/** The files that the options let through. It does not look at their chunks, which a cached build has yet to compute. */
export function listFiles(compilation: Compilation, settings: StatsSettings): ListedFile[] {
  const listed = [...compilation.outputFiles().values()].map((file) => {
    const emitted = compilation.emittedAssets.has(file.name);
    const comparedForEmit = compilation.comparedForEmitAssets.has(file.name);
    const size = Buffer.byteLength(file.contents);
    return { file, name: file.name, size, emitted, comparedForEmit, cached: !emitted && !comparedForEmit };
  });
  const hidesCached = settings.cachedAssets === false;
  const kept = listed.filter(
    (each) => !(hidesCached && each.cached) && !isFilteredOut(settings.excludeAssets, each.name, each),
  );
  return sortBy(kept, settings.assetsSort);
}
