import path from "node:path";
import { decodeText } from "../input/decode";
import { createTrace } from "../input/trace";
import type { Files, Trace } from "../input/types";
import type { ModuleGraph } from "./module-graph";
import type { Node } from "./node";
import { addTrace, isWithin } from "./traces";
import type { Update } from "./update";
import type { Workshop } from "./workshop";

const isPlain = (node: Node): boolean => node.content.loaded === undefined;

function differs(file: string, graph: ModuleGraph, files: Files): boolean {
  const plain = graph.snapshot.stamps.has(file) ? [] : graph.nodesAt(file).filter(isPlain);
  if (plain.length === 0) return graph.snapshot.differs(file, files);
  return graph.snapshot.differs(file, files, (bytes) => {
    try {
      const text = decodeText(bytes, file);
      return !files.piped(file)?.map && plain.every(({ source }) => source === text);
    } catch {
      return false;
    }
  });
}

function allInputs({ trace, snapshot }: ModuleGraph): Set<string> {
  return new Set([...trace.files, ...trace.missing, ...snapshot.stamps.keys()]);
}

/**
 * The paths that are not as the graph last saw them, among the suspects or else among all its inputs. A suspect
 * that is a folder stands for all that is in it.
 */
export function findChanges(graph: ModuleGraph, suspects: Iterable<string> | undefined, files: Files): Set<string> {
  const { snapshot } = graph;
  const candidates = suspects ? new Set(suspects) : allInputs(graph);
  const listed = new Set(suspects ? [...candidates].map((file) => path.dirname(file)) : snapshot.listings.keys());
  let mayHaveMoved = !suspects;
  if (suspects) {
    const mayBeFolder = (file: string): boolean =>
      graph.nodesAt(file).length === 0 && files.list(path.dirname(file))?.get(path.basename(file)) !== "file";
    const folders = new Set([...candidates].filter(mayBeFolder));
    if (folders.size > 0) {
      mayHaveMoved = true;
      const prefixes = [...folders].map((folder) => folder + path.sep);
      const isInside = (file: string): boolean =>
        prefixes.length > 8 ? isWithin(folders, file) : prefixes.some((prefix) => file.startsWith(prefix));
      for (const file of allInputs(graph)) if (isInside(file)) candidates.add(file);
      for (const folder of snapshot.listings.keys()) if (folders.has(folder) || isInside(folder)) listed.add(folder);
    }
  }
  const changed = new Set([...listed].flatMap((folder) => snapshot.listingChanges(folder, files)));
  if (mayHaveMoved) for (const folder of snapshot.newLinks(files)) changed.add(folder);
  for (const file of candidates) {
    const isInput =
      !suspects || graph.nodesAt(file).length > 0 || snapshot.stamps.has(file) || graph.trace.missing.has(file);
    if (isInput && differs(file, graph, files)) changed.add(file);
  }
  return changed;
}

/** Finds the inputs that an update has seen in another state than earlier ones did, before any watcher said so. */
export function reconcileInputs({ snapshot }: ModuleGraph, update: Update, before: Trace, files: Files): void {
  const seen = createTrace();
  for (const trace of update.folders.values()) addTrace(seen, trace);
  for (const { node } of update.drafts.values()) {
    if (node.recipe.path) seen.files.add(node.recipe.path);
    if (node.content.trace) addTrace(seen, node.content.trace);
  }
  for (const file of new Set([...seen.files, ...seen.missing])) {
    if (before.files.has(file) || before.missing.has(file)) snapshot.reconcile(file, files, before.files.has(file));
  }
  for (const directory of seen.directories) snapshot.reconcileListing(directory, files);
}

/** Stamps what a committed update has looked at for the first time. */
export function recordInputs(graph: ModuleGraph, update: Update, since: number, { files, options }: Workshop): void {
  const { snapshot } = graph;
  const trees = new Set<string>();
  update.drafts.forEach(({ node }) => {
    snapshot.recordRealFolders(node.directory, files);
    const { trace } = node.content;
    if (!trace) return;
    snapshot.record(trace, files, since);
    for (const directory of trace.directories) {
      if (node.kind === "context") snapshot.recordListing(directory, files);
      else trees.add(directory);
    }
  });
  const isSource = (file: string): boolean => graph.nodesAt(file).length > 0;
  for (const trace of update.folders.values()) {
    snapshot.record(trace, files, since, isSource);
    for (const directory of trace.directories) trees.add(directory);
  }
  for (const root of trees) snapshot.recordTree(root, files, since, (folder) => folder === options.output.path);
}

/** Drops the stamps of paths that nothing depends on any more. */
export function pruneSnapshot({ trace, snapshot: { stamps, listings } }: ModuleGraph): void {
  for (const folder of listings.keys()) if (!isWithin(trace.directories, folder)) listings.delete(folder);
  for (const file of stamps.keys()) {
    if (!trace.files.has(file) && !trace.missing.has(file) && !listings.has(path.dirname(file))) stamps.delete(file);
  }
}
