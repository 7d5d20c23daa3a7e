import type { LinkNode } from "./node";

const ON_PATH = -2;

/**
 * Sets each node's `order`, `cycle` and `height` by Tarjan's algorithm over the static imports, and gives the nodes in order.
 * `starts` must reach them all.
 */
export function orderNodes(starts: Iterable<LinkNode>): LinkNode[] {
  const ordered: LinkNode[] = [];
  /** The nodes whose cycle is still open. */
  const open: LinkNode[] = [];
  const path: { node: LinkNode; next: number; lowest: number; importsItself: boolean }[] = [];
  const enter = (node: LinkNode): void => {
    node.order = ON_PATH;
    node.openPlace = open.length;
    path.push({ node, next: 0, lowest: open.push(node) - 1, importsItself: false });
  };
  for (const start of starts) {
    if (start.order === -1) enter(start);
    while (path.length > 0) {
      const step = path[path.length - 1];
      const { node } = step;
      if (step.next < node.targets.length) {
        const index = step.next++;
        const target = node.targets[index];
        if (!target || node.facts.requests[index].kind !== "import") continue;
        if (target.order === -1) enter(target);
        else if (target.openPlace >= 0) step.lowest = Math.min(step.lowest, target.openPlace);
        node.height = Math.max(node.height, target.height + 1);
        step.importsItself ||= target === node;
        continue;
      }
      path.pop();
      node.order = ordered.push(node) - 1;
      const parent = path.at(-1);
      if (parent) parent.node.height = Math.max(parent.node.height, node.height + 1);
      if (parent && open[step.lowest] !== node) {
        parent.lowest = Math.min(parent.lowest, step.lowest);
        continue;
      }
      const isCycle = open.length - step.lowest > 1 || step.importsItself;
      while (open.length > step.lowest) {
        const member = open.pop()!;
        member.openPlace = -1;
        if (isCycle) member.cycle = node.order;
      }
    }
  }
  return ordered;
}
