import path from "node:path";
import type { Files } from "../input/types";
import type { ModuleGraph } from "./module-graph";
import type { Node } from "./node";
import { SETTINGS_NAMES, searchesForSettings } from "./tool-settings";
import { intersects, lineage } from "./traces";

/** The work that the next update must do again. */
export interface Stale {
  /** To be loaded and scanned. */
  readonly contents: Set<Node>;
  /** Whose requests are to be followed. */
  readonly links: Set<Node>;
  /** No earlier answer holds for a request made from these. */
  readonly folders: Set<string>;
}

export const nothingStale = (): Stale => ({ contents: new Set(), links: new Set(), folders: new Set() });

/** What changes to these paths make stale. The modules of stale folders are not in `links` yet. */
export function staleAfter(changed: ReadonlySet<string>, graph: ModuleGraph, files: Files): Stale {
  const stale = nothingStale();
  if (changed.size === 0) return stale;
  const gone = new Set<Node>();
  /** Leaves out plain edits of sources, which cannot move any request. */
  const structural = new Set<string>();
  const listings = new Set<string>();
  const lineages = new Set<string>();
  for (const file of changed) {
    const folder = path.dirname(file);
    const kind = files.list(folder)?.get(path.basename(file));
    const nodes = graph.nodesAt(file);
    for (const node of nodes) {
      stale.contents.add(node);
      if (kind !== "file") gone.add(node);
    }
    if (kind === "symlink" && graph.snapshot.realFolders.has(file)) {
      for (const node of graph.nodes.values()) if (node.recipe.path?.startsWith(file + path.sep)) gone.add(node);
    }
    if (SETTINGS_NAMES.has(path.basename(file))) {
      for (const node of graph.traced) {
        if (searchesForSettings(node.recipe) && node.recipe.path?.startsWith(folder + path.sep))
          stale.contents.add(node);
      }
    }
    if (nodes.length === 0 || kind !== "file" || file.endsWith(".json")) structural.add(file);
    if (graph.snapshot.listingDiffers(folder, files)) listings.add(folder);
    if (graph.snapshot.listingDiffers(file, files)) listings.add(file);
    for (const step of lineage(file)) lineages.add(step);
  }

  for (const node of graph.traced) {
    const trace = node.content.trace!;
    const inFolders = intersects(trace.directories, node.kind === "context" ? listings : lineages);
    if (inFolders || intersects(trace.files, changed) || intersects(trace.missing, changed)) stale.contents.add(node);
  }
  for (const [folder, trace] of graph.folders) {
    const isHit = intersects(trace.missing, changed) || intersects(trace.files, structural);
    if (isHit || intersects(trace.directories, lineages)) stale.folders.add(folder);
  }
  if (gone.size > 0) {
    for (const node of graph.nodes.values()) {
      if (node.targets.some((target) => gone.has(target!))) stale.folders.add(node.directory);
    }
    for (const { directory, node } of graph.roots.values()) if (gone.has(node)) stale.folders.add(directory);
  }
  return stale;
}
