// The code that results were made with: loaders and `buildDependencies`, with all that they require.
import path from "node:path";
import type { FileCacheOptions } from "../config/options";
import type { ModuleGraph } from "../graph/module-graph";
import { Snapshot, UNKNOWN } from "../graph/snapshot";
import { createFiles } from "../input/files";
import { createTrace } from "../input/trace";

const OWN_CODE = path.resolve(__dirname, "../..") + path.sep;

/** Node loads a file once, so what counts is how it was when this process first used it. */
const firstSeen = new Snapshot();

function withRequired(roots: Iterable<string>): Set<string> {
  const found = new Set(roots);
  for (const file of found) {
    for (const { filename } of require.cache[file]?.children ?? []) {
      if (filename && !filename.startsWith(OWN_CODE)) found.add(filename);
    }
  }
  return found;
}

function locate(request: string, context: string): string {
  if (/[\\/]$/.test(request)) return path.resolve(context, request) + path.sep;
  try {
    return require.resolve(request, { paths: [context] });
  } catch {
    return path.resolve(context, request);
  }
}

export const configuredTools = ({ buildDependencies }: FileCacheOptions, context: string): string[] =>
  Object.values(buildDependencies).flatMap((requests) => requests.map((request) => locate(request, context)));

/** Adds the tools that a graph was made with to a snapshot. Folders end in a separator. They were in use from `since` on. */
export function recordTools(into: Snapshot, modules: ModuleGraph, configured: readonly string[], since: number): void {
  const roots = new Set(configured);
  for (const { recipe, content } of modules.traced) {
    for (const { loader } of recipe.loaders) roots.add(loader);
    for (const dependency of content.loaded?.buildDependencies ?? []) roots.add(dependency);
  }
  const files = createFiles();
  const trace = createTrace();
  for (const tool of withRequired(roots)) {
    if (tool.endsWith(path.sep)) into.recordTree(path.resolve(tool), files, since, () => false);
    else trace.files.add(tool);
  }
  firstSeen.record(trace, files, since);
  for (const tool of trace.files) {
    const [before, now] = [into.stamps.get(tool), firstSeen.stamps.get(tool)!];
    // Some results may come from each version of the tool, so the next start must trust none.
    into.stamps.set(tool, before && before.digest !== now.digest ? UNKNOWN : now);
  }
}
