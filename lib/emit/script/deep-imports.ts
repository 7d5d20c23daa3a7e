import type { Module } from "../../graph/types";
import type { Usage } from "../../link/usage";

/** Each import under way takes two calls of an engine's stack, which ends at some thousands. */
const DEEPEST = 1000;

/**
 * Chains of imports too long to run by recursion. The module at the head of one runs the rest from the bottom up, so
 * that each finds its imports done. That is the order they would have run in, unless there is a cycle or an `await`.
 */
export class DeepImports {
  /** The longest chain below each module. Absent where there is a cycle or an `await` on the way. */
  private readonly heights = new Map<Usage, number>();

  constructor(
    usages: ReadonlyMap<Module, Usage>,
    private readonly entries: ReadonlySet<Module>,
  ) {
    const all = [...usages.values()];
    if (!all.some(({ node }) => node.height >= DEEPEST)) return;
    for (const usage of all.sort((a, b) => a.node.order - b.node.order)) {
      let height = usage.async || usage.node.cycle >= 0 ? NaN : 0;
      for (const { reached, request } of usage.edges) {
        if (usage.node.facts.requests[request].kind === "import")
          height = Math.max(height, 1 + (this.heights.get(reached) ?? NaN));
      }
      if (height >= 0) this.heights.set(usage, height);
    }
  }

  private importsOf({ edges, node }: Usage): Usage[] {
    return edges.filter(({ request }) => node.facts.requests[request].kind === "import").map(({ reached }) => reached);
  }

  /** What an importer must run before a module, in order. */
  before(importer: Usage, target: Usage): Usage[] | undefined {
    if (target.node.height < DEEPEST || (this.heights.get(target) ?? 0) < DEEPEST) return undefined;
    const isHead = !this.heights.has(importer) || importer.reachedById || this.entries.has(importer.module);
    if (!isHead) return undefined;
    const order: Usage[] = [];
    const seen = new Set([target]);
    const path = [{ usage: target, waiting: this.importsOf(target).reverse() }];
    while (path.length > 0) {
      const next = path.at(-1)!.waiting.pop();
      if (!next) order.push(path.pop()!.usage);
      else if (seen.size < seen.add(next).size) path.push({ usage: next, waiting: this.importsOf(next).reverse() });
    }
    return order.slice(0, -1);
  }
}
