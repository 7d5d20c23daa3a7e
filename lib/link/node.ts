import type { Module } from "../graph/types";
import { ROW, SymbolColumn, type Facts } from "../scan/facts";
import type { Binding, StarHop } from "./bindings";

/** What linking knows about a module whatever uses it. */
export class LinkNode {
  /** One for each request. */
  targets: readonly (LinkNode | undefined)[] = [];
  /** The place at which it finishes running, when everything runs from the entries in turn. */
  order = -1;
  /** Equal for the modules of one cycle of static imports; -1 outside any. */
  cycle = -1;
  /** While cycles are being found: its place among the modules whose cycle is still open, or -1. */
  openPlace = -1;
  /** The longest chain of static imports below it, cycles aside. */
  height = 0;
  /** Importing it must run it, even if none of its exports is used. */
  hasEffects = true;
  /** What has been looked up so far. */
  ownExports: Map<string, number> | undefined = undefined;
  starHops: Map<string, StarHop | undefined> | undefined = undefined;
  /** A name that `starHops` lacks comes from no `export *`. */
  hasEveryHop = false;
  exportBindings: Map<string, Binding> | undefined = undefined;
  symbolBindings: (Binding | undefined)[] | undefined = undefined;
  exportList: { readonly names: readonly string[]; readonly isOpen: boolean } | undefined = undefined;
  namespaceNames: readonly string[] | undefined = undefined;
  /** An answer rests on more than the shape of its facts. */
  dependsOnBody = false;
  /** The facts that all this was worked out from. */
  facts: Facts;
  readonly isEsm: boolean;
  readonly declaredEffects: boolean | undefined;

  constructor(readonly module: Module) {
    this.facts = module.facts;
    this.declaredEffects = module.sideEffects;
    this.isEsm = module.facts.format === "esm";
  }

  symbolFlags(symbol: number): number {
    return this.facts.symbols[symbol * ROW + SymbolColumn.Flags];
  }

  /** The request that a symbol is imported through, or -1 for one that the module declares. */
  symbolRequest(symbol: number): number {
    return this.facts.symbols[symbol * ROW + SymbolColumn.Request];
  }

  /** Undefined for a namespace. For a symbol that the module declares, the code of its value if that is short. */
  importedName(symbol: number): string | undefined {
    const index = this.facts.symbols[symbol * ROW + SymbolColumn.Imported];
    return index < 0 ? undefined : this.facts.strings[index];
  }

  /** The symbol of an export that the module names itself, or -1. */
  exportedSymbol(name: string): number {
    const { exportNames, exportSymbols } = this.facts;
    if (exportNames.length <= 8) {
      const index = exportNames.indexOf(name);
      return index < 0 ? -1 : exportSymbols[index];
    }
    if (!this.ownExports) {
      this.ownExports = new Map();
      for (let index = 0; index < exportNames.length; index++)
        this.ownExports.set(exportNames[index], exportSymbols[index]);
    }
    return this.ownExports.get(name) ?? -1;
  }
}

export function createNodes(modules: readonly Module[]): Map<Module, LinkNode> {
  const nodes = new Map<Module, LinkNode>();
  const nodeOf = (module: Module | undefined): LinkNode | undefined => module && nodes.get(module);
  modules.forEach((module) => nodes.set(module, new LinkNode(module)));
  nodes.forEach((node) => (node.targets = node.module.targets.map(nodeOf)));
  return nodes;
}
