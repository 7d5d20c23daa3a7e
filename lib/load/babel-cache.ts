// Babel keeps a path for every node in a WeakMap. V8's quick collections take such values for alive, so each file's
// whole tree is copied into the old generation, which is a sixth of Babel's time. Babel has a function to drop the map.
import { createRequire } from "node:module";
import { loaderName } from "./loader-name";
import type { LoaderUse } from "./types";

interface Cache {
  clear(): void;
}

const byLoader = new Map<string, Cache | undefined>();
const used = new Set<Cache>();

function findCache(loader: string): Cache | undefined {
  if (loaderName(loader) !== "babel-loader") return undefined;
  try {
    const traverse = createRequire(createRequire(loader).resolve("@babel/core")).resolve("@babel/traverse");
    const cache = require.cache[traverse]?.exports.default?.cache as Partial<Cache> | undefined;
    return typeof cache?.clear === "function" ? (cache as Cache) : undefined;
  } catch {
    return undefined;
  }
}

/** For loaders that have just run. */
export function noteBabelUse(loaders: readonly LoaderUse[]): void {
  for (const { loader } of loaders) {
    if (!byLoader.has(loader)) byLoader.set(loader, findCache(loader));
    const cache = byLoader.get(loader);
    if (cache) used.add(cache);
  }
}

/** Only while no loader is running on this thread: one in the middle of a file counts on its paths staying the same. */
export function dropBabelCaches(): void {
  for (const cache of used) cache.clear();
  used.clear();
}
