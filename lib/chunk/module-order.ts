import type { Module } from "../graph/types";
import type { DraftGroup, Layout } from "./layout";

/** The modules of a group's chunks, in the order that they finish running. */
export function moduleOrderOf(group: DraftGroup, { network, groupAt }: Layout): Module[] {
  const { modules, successors } = network;
  const unseen = new Set<number>();
  for (const chunk of group.chunks) for (const number of chunk.modules) unseen.add(number);
  const order: Module[] = [];
  // What a split point needs runs later, even when it was put in the same chunk.
  const later = new Set<number>();

  function walk(roots: readonly number[]): void {
    const stack = [{ node: -1, next: roots, at: 0 }];
    while (stack.length > 0) {
      const top = stack.at(-1)!;
      if (top.at === top.next.length) {
        if (stack.pop()!.node >= 0) order.push(modules[top.node]);
        continue;
      }
      const node = top.next[top.at++];
      if (node >= modules.length) later.add(node);
      else if (unseen.delete(node)) stack.push({ node, next: successors[node], at: 0 });
    }
  }

  walk(group.roots);
  for (const node of later) if (groupAt.get(node)?.kind !== "worker") walk(successors[node]);
  // A shared chunk may hold modules that only its other groups run.
  walk([...unseen]);
  return order;
}
