import type { LinkNode } from "./node";

const ON_PATH = -2;

/**
 * Sets each node's `order` and `cycle` by Tarjan's algorithm over the static imports, and gives the nodes in order.
 * `starts` must reach them all.
 */
export function orderNodes(starts: Iterable<LinkNode>): LinkNode[] {
  const ordered: LinkNode[] = [];
  /** The nodes whose cycle is still open, and the place of each among them. */
  const open: LinkNode[] = [];
  const places = new Map<LinkNode, number>();
  const path: { node: LinkNode; next: number; lowest: number; importsItself: boolean }[] = [];
  const enter = (node: LinkNode): void => {
    node.order = ON_PATH;
    places.set(node, open.length);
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
        else step.lowest = Math.min(step.lowest, places.get(target) ?? step.lowest);
        step.importsItself ||= target === node;
        continue;
      }
      path.pop();
      node.order = ordered.push(node) - 1;
      if (open[step.lowest] !== node) {
        const parent = path[path.length - 1];
        parent.lowest = Math.min(parent.lowest, step.lowest);
        continue;
      }
      const isCycle = open.length - step.lowest > 1 || step.importsItself;
      while (open.length > step.lowest) {
        const member = open.pop()!;
        places.delete(member);
        if (isCycle) member.cycle = node.order;
      }
    }
  }
  return ordered;
}
