import type { Features } from "../config/features";
import type { Options } from "../config/options";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { EntryPoint, Graph, Module } from "../graph/types";
import { exportListOf, findEveryHop, namespaceNamesOf } from "./bindings";
import { checkImports } from "./check";
import { connectUsages } from "./edges";
import { createNodes, type LinkNode } from "./node";
import { orderNodes } from "./order";
import { Shaker } from "./shake";
import { findSideEffects } from "./side-effects";
import type { Linkage } from "./types";
import type { Usage } from "./usage";

interface Linked {
  readonly linkage: Linkage;
  readonly nodes: ReadonlyMap<Module, LinkNode>;
  readonly structureVersion: number;
}

function providedExports(node: LinkNode | undefined): readonly string[] | null {
  if (node?.isEsm) return exportListOf(node).isOpen ? null : namespaceNamesOf(node);
  if (node?.facts.format === "json") return node.facts.exportNames;
  const commonJs = node?.facts.commonJs;
  return commonJs && commonJs.shape !== "dynamic" && !commonJs.escapes ? commonJs.assigned : null;
}

/** Binds imports to exports, and finds what the entries need. */
export class Linker {
  private last: Linked | undefined;

  constructor(
    private readonly options: Options,
    private readonly features: Features,
  ) {}

  link(graph: Graph): Linkage {
    if (this.last && this.stillHolds(this.last, graph)) return this.last.linkage;
    const { optimization } = this.options;
    const nodes = createNodes(graph.modules);
    const starts = graph.entries.flatMap(({ modules }) => modules.map((module) => nodes.get(module)!));
    const ordered = orderNodes([...starts, ...nodes.values()]);
    findSideEffects(ordered, optimization.sideEffects);
    // Every list is needed when modules are kept whole, and each is quick to make after those that it draws on.
    for (const node of optimization.usedExports ? [] : ordered.filter(({ facts }) => facts.stars.length > 0)) {
      exportListOf(node);
      findEveryHop(node);
    }

    const modules = this.shake(nodes, graph.entries, nodes.values());
    const diagnostics: Diagnostic[] = [];
    modules.forEach(({ node }) => node.isEsm && checkImports(node, diagnostics));
    const linkage: Linkage = {
      modules,
      diagnostics,
      inlinesConstants: this.inlinesConstants,
      providedExports: (module) => providedExports(nodes.get(module)),
      usedExports: (module) => modules.get(module)?.allExports || [...(modules.get(module)?.names ?? [])].sort(),
      narrow: (entries) => this.shake(nodes, entries),
    };
    this.last = { linkage, nodes, structureVersion: graph.structureVersion };
    return linkage;
  }

  /** A hot update replaces one module, which would leave the copies of its constants behind. */
  private get inlinesConstants(): boolean {
    const { usedExports, inlineExports } = this.options.optimization;
    return Boolean(usedExports && inlineExports) && !this.features.hot;
  }

  private shake(
    nodes: ReadonlyMap<Module, LinkNode>,
    entries: readonly EntryPoint[],
    order?: Iterable<LinkNode>,
  ): Map<Module, Usage> {
    const { optimization, output } = this.options;
    const shaker = new Shaker({
      byStatement: Boolean(optimization.usedExports),
      keepAllExports: this.features.keepAllExports,
      inlinesConstants: this.inlinesConstants,
    });
    for (const { modules, options } of entries) {
      const isLibrary = Boolean(options.library ?? output.library);
      for (const module of modules) shaker.addRoot(nodes.get(module)!, isLibrary && module === modules.at(-1));
    }
    shaker.finish();
    return connectUsages(shaker.usages, order ?? [...shaker.usages.keys()].sort((a, b) => a.order - b.order));
  }

  /** Whether the last result is also this graph's. If so, it is brought up to the edited modules' facts. */
  private stillHolds({ linkage, nodes, structureVersion }: Linked, graph: Graph): boolean {
    if (structureVersion !== graph.structureVersion) return false;
    const edited: LinkNode[] = [];
    for (const node of nodes.values()) {
      if (node.declaredEffects !== node.module.sideEffects) return false;
      if (node.facts !== node.module.facts) edited.push(node);
    }
    if (edited.length === 0) return true;
    // Shaking reads every reference, and a message shows its line, so neither outlives an edit.
    if (this.options.optimization.usedExports) return false;
    const reported = new Set(linkage.diagnostics.map(({ moduleName }) => moduleName));
    const { haveSameShape } = require("./same-shape") as typeof import("./same-shape");
    if (
      edited.some(
        ({ module, facts, dependsOnBody }) =>
          reported.has(module.recipe.name) || !haveSameShape(facts, module.facts) || dependsOnBody,
      )
    )
      return false;
    for (const node of edited) node.facts = node.module.facts;
    return true;
  }
}
