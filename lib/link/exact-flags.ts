import { ROW, SymbolColumn, Trait, type Facts } from "../scan/facts";
import type { LinkNode } from "./node";

const walked = new WeakMap<Facts, Facts>();

/**
 * A symbol's flags, with `UsesThis` and `ReadForCertain` exact. Skimming cannot tell those two, and so few answers
 * depend on them that the module is walked only when one does.
 */
export function exactFlags(node: LinkNode, symbol: number): number {
  const { facts, module } = node;
  if (!(facts.traits & Trait.Skimmed)) return node.symbolFlags(symbol);
  node.dependsOnBody = true;
  if (node.symbolRequest(symbol) < 0 && !module.source.includes("this")) return node.symbolFlags(symbol);
  let exact = walked.get(facts);
  if (!exact) {
    const { walkOrdinaryModule } = require("../scan/script") as typeof import("../scan/script");
    walked.set(facts, (exact = walkOrdinaryModule(module.source)));
  }
  const { symbols, exportSymbols } = exact;
  const start = facts.symbols[symbol * ROW + SymbolColumn.Start];
  const twin =
    node.symbolRequest(symbol) < 0
      ? exportSymbols[facts.exportSymbols.indexOf(symbol)]
      : exact.symbolNames.findIndex((_, other) => symbols[other * ROW + SymbolColumn.Start] === start);
  return symbols[twin * ROW + SymbolColumn.Flags];
}
