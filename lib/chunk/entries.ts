import type { Entry } from "../config/features";
import type { Options } from "../config/options";
import * as problems from "../diagnostics/catalogue/chunk";
import type { EntryPoint } from "../graph/types";
import { addToGroup, connectGroups, type DraftGroup, type Layout } from "./layout";

/** Makes a group's own chunk start these modules, on a runtime of its own. */
export function makeStarter(group: DraftGroup, options: Entry, modules: readonly number[]): void {
  const [chunk] = group.chunks;
  chunk.starts = group;
  chunk.hasRuntime = true;
  group.entry = { options, modules, chunk, runtimeChunk: chunk };
}

/** Makes a group for each entry. Gives them with each one after those that it depends on. */
export function addEntries(layout: Layout, entries: readonly EntryPoint[], options: Options): DraftGroup[] {
  const groups = new Map<string, DraftGroup>();
  for (const { name, options: entryOptions, modules } of entries) {
    const group = layout.addGroup("entry", name, entryOptions.filename);
    const numbers = layout.network.numbersOf(modules);
    makeStarter(group, entryOptions, numbers);
    for (const number of numbers) group.roots.push(number);
    groups.set(name, group);
  }
  for (const [name, group] of groups) {
    const { dependOn = [], runtime } = group.entry!.options;
    if (dependOn.length > 0 && runtime) layout.diagnostics.push(problems.runtimeWithDependOn(name));
    for (const parentName of dependOn) {
      const parent = groups.get(parentName);
      if (parent) connectGroups(parent, group);
      else layout.diagnostics.push(problems.unknownDependOn(name, parentName, [...groups.keys()]));
    }
  }
  const ordered = parentsFirst(layout, [...groups.values()]);
  for (const group of ordered) chooseRuntime(layout, group, options);
  return ordered;
}

function parentsFirst(layout: Layout, groups: readonly DraftGroup[]): DraftGroup[] {
  const ordered = new Set(groups.filter((group) => group.parents.size === 0));
  for (const group of ordered) {
    for (const child of group.children) {
      if ([...child.parents].every((parent) => ordered.has(parent))) ordered.add(child);
    }
  }
  const circular = groups.filter((group) => !ordered.has(group));
  if (circular.length > 0) layout.diagnostics.push(problems.circularDependOn(circular.map((group) => group.name!)));
  for (const group of circular) {
    for (const parent of group.parents) parent.children.delete(group);
    group.parents.clear();
  }
  return [...ordered, ...circular];
}

function chooseRuntime(layout: Layout, group: DraftGroup, { optimization }: Options): void {
  const entry = group.entry!;
  const [parent] = group.parents;
  if (parent) {
    entry.runtimeChunk = parent.entry!.runtimeChunk;
    entry.chunk.hasRuntime = false;
    return;
  }
  const name =
    entry.options.runtime ?? (optimization.runtimeChunk && optimization.runtimeChunk.name({ name: group.name! }));
  if (!name || name === group.name) return;
  const chunk = layout.namedChunks.get(name) ?? layout.addChunk(name);
  if (chunk.starts) {
    layout.diagnostics.push(problems.runtimeIsEntry(group.name!, name));
    return;
  }
  chunk.hasRuntime = true;
  entry.chunk.hasRuntime = false;
  entry.runtimeChunk = chunk;
  addToGroup(chunk, group, 0);
}
