import type { CommonsChunkFeature } from "../config/features";
import { unknownCommonsChunk } from "../diagnostics/catalogue/chunk";
import { addToGroup, connectGroups, type DraftChunk, type DraftGroup, isFixed, isLoadedWith } from "./layout";
import { type Layout, loadBeside } from "./layout";
import { ascending, merged } from "./ordered";
import type { Scale } from "./sizes";
import { Views } from "./views";

/** `CommonsChunkPlugin` of webpack 1 to 3. */
export function applyCommonsChunk(layout: Layout, scale: Scale, feature: CommonsChunkFeature): void {
  const { name, children, async } = feature;
  const existing = name === undefined ? undefined : layout.namedChunks.get(name);
  if (async || children) {
    const parents = name === undefined ? [...layout.chunks] : existing ? [existing] : [];
    if (name !== undefined && !existing) layout.diagnostics.push(unknownCommonsChunk(name));
    for (const parent of parents) extractFromChildren(layout, scale, feature, parent);
    return;
  }

  const selected = (namedChunks(layout, feature) ?? [...layout.chunks].filter(holdsPageRuntime)).filter(
    (chunk) => chunk !== existing,
  );
  const modules = commonModules(layout, scale, feature, selected);
  if (!modules) return;
  const target = existing ?? layout.addChunk(name);
  target.filename = feature.filename ?? target.filename;
  if (isFixed(target) || selected.some(holdsPageRuntime)) takeOverRuntimes(layout, target, selected);
  else for (const chunk of selected) loadBeside(target, chunk);
  const sources = selected.filter((chunk) => isLoadedWith(target, chunk));
  moveModules(modules, sources, target);
  // A `vendor` entry with `minChunks: Infinity` takes nothing, but nobody else needs a copy of what it has.
  moveModules(target.modules, sources, target);
}

const holdsPageRuntime = (chunk: DraftChunk): boolean => chunk.hasRuntime && chunk.starts?.kind !== "worker";

function namedChunks(layout: Layout, { chunks }: CommonsChunkFeature): DraftChunk[] | undefined {
  return chunks?.flatMap((name) => {
    const chunk = layout.namedChunks.get(name);
    if (!chunk) layout.diagnostics.push(unknownCommonsChunk(name));
    return chunk ?? [];
  });
}

/** Undefined when they are too small to be worth a chunk. */
function commonModules(
  layout: Layout,
  scale: Scale,
  { minChunks, minSize }: CommonsChunkFeature,
  selected: readonly DraftChunk[],
): number[] | undefined {
  const counts = new Map<number, number>();
  for (const chunk of selected) for (const number of chunk.modules) counts.set(number, (counts.get(number) ?? 0) + 1);
  const views = new Views(layout, scale);
  const modules = ascending([...counts.keys()]).filter((number) => {
    if (layout.network.modules[number].external) return false;
    const count = counts.get(number)!;
    if (typeof minChunks === "function") return minChunks(views.module(number), count);
    return count >= (minChunks ?? Math.max(2, selected.length));
  });
  return minSize && scale.total(modules) < minSize ? undefined : modules;
}

function moveModules(modules: readonly number[], sources: readonly DraftChunk[], target: DraftChunk): void {
  const moving = new Set(modules);
  for (const chunk of sources) chunk.modules = chunk.modules.filter((number) => !moving.has(number));
  target.modules = merged(target.modules, modules);
}

/** The commons chunk loads first, so the runtime goes there. That is all that the manifest idiom is after. */
function takeOverRuntimes(layout: Layout, target: DraftChunk, selected: readonly DraftChunk[]): void {
  const owner = target.starts;
  const runtimeChunk = owner?.entry!.runtimeChunk ?? target;
  const affected = new Set(selected.flatMap((chunk) => [...chunk.groups]).filter(({ kind }) => kind === "entry"));
  const replaced = new Set([...affected].map(({ entry }) => entry!.runtimeChunk));
  replaced.delete(runtimeChunk);
  for (const group of layout.groups) {
    if (group.kind !== "entry" || group === owner) continue;
    const entry = group.entry!;
    if (!affected.has(group) && !replaced.has(entry.runtimeChunk)) continue;
    entry.runtimeChunk.hasRuntime = false;
    entry.runtimeChunk = runtimeChunk;
    if (owner && !isAncestor(group, owner)) connectGroups(owner, group);
    else if (!owner && group.parents.size === 0) addToGroup(target, group, 0);
  }
  runtimeChunk.hasRuntime = true;
}

function isAncestor(candidate: DraftGroup, group: DraftGroup): boolean {
  const ancestors = new Set(group.parents);
  for (const ancestor of ancestors) for (const parent of ancestor.parents) ancestors.add(parent);
  return ancestors.has(candidate);
}

/** `children` moves what lazy chunks share up into their parent, and `async` into a new chunk beside them. */
function extractFromChildren(layout: Layout, scale: Scale, feature: CommonsChunkFeature, parent: DraftChunk): void {
  const { async } = feature;
  const lazy = [...parent.groups].flatMap((group) => [...group.children]).filter(({ kind }) => kind === "lazy");
  const selected = [...new Set(namedChunks(layout, feature) ?? lazy.flatMap((group) => group.chunks))].filter(
    (chunk) => chunk !== parent && (async || isLoadedWith(parent, chunk)),
  );
  const modules = commonModules(layout, scale, feature, selected);
  if (!modules?.length) return;
  const moving = new Set(modules);
  const sources = selected.filter((chunk) => chunk.modules.some((number) => moving.has(number)));
  if (!async) return moveModules(modules, sources, parent);
  const name = typeof async === "string" ? async : undefined;
  const named = name === undefined ? undefined : layout.namedChunks.get(name);
  const target = named && !isFixed(named) ? named : layout.addChunk(named ? undefined : name, feature.filename);
  for (const chunk of sources) loadBeside(target, chunk);
  moveModules(modules, sources, target);
}
