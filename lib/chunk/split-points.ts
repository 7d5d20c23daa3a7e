import type { Entry } from "../config/features";
import type { Options } from "../config/options";
import { splitPointNameTaken } from "../diagnostics/catalogue/chunk";
import { locate } from "../diagnostics/locate";
import { makeStarter } from "./entries";
import type { DraftGroup, Layout } from "./layout";
import type { Site } from "./network";

/** Makes a group for each split point that is to load something. Those with one name share one group. */
export function addSplitPoints(layout: Layout, options: Options): void {
  const { network } = layout;
  const eager = eagerSplitPoints(layout, options);
  const shared = new Map<string, DraftGroup>();
  for (const site of network.sites) {
    const { worker } = site.point;
    if (!worker && eager.has(site.node)) continue;
    const kind = worker ? "worker" : "lazy";
    const targets = network.successors[site.node];
    // Its module failed to resolve, which is reported already.
    if (worker && targets.length === 0) continue;
    let name = site.point.name ?? (typeof worker?.name === "string" ? worker.name : undefined);
    // A module can be both an entry and a worker. The worker's copy loads chunks in another way, so it is another file.
    const entry = worker && name !== undefined ? layout.namedChunks.get(name)?.starts : undefined;
    if (entry && targets.every((target) => entry.roots.includes(target))) name = undefined;
    if (name !== undefined && layout.namedChunks.has(name) && !shared.has(`${kind} ${name}`)) {
      const { recipe, source } = site.module;
      const diagnostic = locate(splitPointNameTaken(name), recipe.path, source, site.point.start);
      layout.diagnostics.push({ ...diagnostic, moduleName: recipe.name });
      name = undefined;
    }
    // Workers that run the same module in the same way need only one file.
    const key = name !== undefined ? `${kind} ${name}` : worker && `${targets} ${JSON.stringify(worker)}`;
    let group = key === undefined ? undefined : shared.get(key);
    if (!group) {
      group = layout.addGroup(kind, name, worker?.filename as Entry["filename"]);
      if (key !== undefined) shared.set(key, group);
    }
    group.sites.push(site);
    for (const target of targets) group.roots.push(target);
    layout.groupAt.set(site.node, group);
  }
  for (const group of shared.values()) {
    if (group.kind !== "worker") continue;
    const modules = [...new Set(group.roots)].filter((node) => node < network.modules.length);
    const requests = modules.map((number) => network.modules[number].recipe.name);
    makeStarter(group, workerOptions(group.name, requests, group.sites[0], options), modules);
  }
}

function workerOptions(name: string | undefined, requests: string[], site: Site, { output }: Options): Entry {
  const publicPath = output.workerPublicPath || undefined;
  return { chunkLoading: output.workerChunkLoading, publicPath, ...site.point.worker, name, import: requests };
}

export function canLoadChunks(entry: Entry, { output }: Options): boolean {
  return (entry.chunkLoading ?? output.chunkLoading) !== false;
}

/**
 * The nodes that an entry or worker without chunk loading can reach. A module has one text in all chunks, so its
 * split points load nothing for the other entries either.
 */
function eagerSplitPoints({ network, groups }: Layout, options: Options): Set<number> {
  const isEager = (entry: Entry): boolean =>
    !(entry.asyncChunks ?? options.output.asyncChunks) || !canLoadChunks(entry, options);
  const reached = new Set(groups.flatMap((group) => (isEager(group.entry!.options) ? group.roots : [])));
  for (const site of network.sites) {
    if (!site.point.worker || !isEager(workerOptions(undefined, [], site, options))) continue;
    for (const node of network.successors[site.node]) reached.add(node);
  }
  for (const node of reached) {
    if (node >= network.modules.length && network.siteAt(node).point.worker) continue;
    for (const next of network.successors[node]) reached.add(next);
  }
  return reached;
}
