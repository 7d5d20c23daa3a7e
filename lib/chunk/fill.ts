import { type BitSet, createBitSet, hasBit, intersection, union, withBits } from "./bit-set";
import { connectGroups, type DraftGroup, type Layout, sharingParents } from "./layout";
import { ascending } from "./ordered";

interface Progress {
  /** The modules that are there by every way known so far to reach the group. It only ever shrinks. */
  available: BitSet;
  readonly modules: number[];
  /** Nodes still to look at: first the roots, later the modules that were left out for being available. */
  pending: number[];
}

/**
 * Puts into each group's chunk the modules that it needs and that not every parent has, and finds the parents on
 * the way. When another parent turns up with less to offer, the walk resumes from the modules that were left out.
 */
export function fillGroups(layout: Layout, entries: readonly DraftGroup[]): void {
  const { modules: allModules, successors } = layout.network;
  const nothing = createBitSet(allModules.length);
  const progress = new Map<DraftGroup, Progress>();
  const queue = new Set<DraftGroup>(entries);
  const visited = new Int32Array(successors.length);
  let visit = 0;

  const begin = (group: DraftGroup, available: BitSet): Progress => {
    const state = { available, modules: [], pending: [...group.roots] };
    progress.set(group, state);
    return state;
  };
  const offerOf = ({ available, modules }: Progress): BitSet => withBits(available, modules);

  function walk(group: DraftGroup, state: Progress): void {
    const { available, modules, pending: stack } = state;
    state.pending = [];
    visit++;
    for (const module of modules) visited[module] = visit;
    for (let node; (node = stack.pop()) !== undefined;) {
      if (visited[node] === visit) continue;
      visited[node] = visit;
      if (node >= allModules.length) {
        const child = layout.groupAt.get(node);
        if (child) {
          if (child !== group) connectGroups(group, child);
          continue;
        }
      } else if (hasBit(available, node)) {
        state.pending.push(node);
        continue;
      } else modules.push(node);
      const next = successors[node];
      for (let at = next.length - 1; at >= 0; at--) if (visited[next[at]] !== visit) stack.push(next[at]);
    }
  }

  for (const group of queue) {
    queue.delete(group);
    const state =
      progress.get(group) ??
      begin(
        group,
        sharingParents(group).reduce((all, parent) => union(all, offerOf(progress.get(parent)!)), nothing),
      );
    walk(group, state);
    let offer: BitSet | undefined;
    for (const child of group.children) {
      if (child.kind === "entry") continue;
      const offered = child.kind === "worker" ? nothing : (offer ??= offerOf(state));
      const known = progress.get(child);
      const available = known ? intersection(known.available, offered) : offered;
      if (available === known?.available) continue;
      (known ?? begin(child, available)).available = available;
      queue.add(child);
    }
  }

  for (const [group, { modules }] of progress) group.chunks.at(-1)!.modules = ascending(modules);
  // Later steps take the groups in the order that they were found.
  for (const group of layout.groups.splice(0)) {
    if (progress.has(group)) continue;
    layout.removeChunk(group.chunks[0]);
    for (const { node } of group.sites) layout.groupAt.delete(node);
  }
  for (const group of progress.keys()) if (group.kind !== "entry") layout.groups.push(group);
  layout.groups.unshift(...entries.toSorted((a, b) => a.entry!.chunk.serial - b.entry!.chunk.serial));
}
