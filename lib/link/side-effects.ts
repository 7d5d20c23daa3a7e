import { SymbolFlag, Trait } from "../scan/facts";
import { bindingOfSymbol } from "./bindings";
import type { LinkNode } from "./node";

/**
 * A module without effects runs when it is first needed, which may be later than written. That shows if it copies a
 * value that changes:
 *
 *     import { count } from "./counter";
 *     export const initial = count;
 */
function readsChangingImport(node: LinkNode): boolean {
  for (let symbol = 0; symbol < node.facts.symbolNames.length; symbol++) {
    if (!(node.symbolFlags(symbol) & SymbolFlag.ReadAtOnce)) continue;
    const { kind, origin, symbol: declared } = bindingOfSymbol(node, symbol);
    if (kind === "symbol" ? origin!.symbolFlags(declared) & SymbolFlag.Reassigned : origin?.facts.format !== "json")
      return true;
  }
  return false;
}

function hasInferredEffects(node: LinkNode): boolean {
  const { facts, module, targets } = node;
  if (facts.traits & (Trait.HasSideEffects | Trait.Awaits) && !module.asset) return true;
  // Where a cycle is entered decides the order of all its modules.
  if (node.cycle >= 0) return true;
  if (facts.requests.some(({ kind }, index) => kind === "import" && targets[index]?.hasEffects !== false)) return true;
  return (facts.traits & Trait.CopiesGlobal) !== 0 || readsChangingImport(node);
}

/** Sets `hasEffects` by `optimization.sideEffects`. A node's imports must come before it. */
export function findSideEffects(ordered: readonly LinkNode[], setting: boolean | "flag" | undefined): void {
  if (!setting) return;
  // Bindings depend on the answers, and looking one up remembers it, so every declared answer comes first.
  for (const node of ordered) node.hasEffects = node.module.sideEffects !== false || node.facts.format === "broken";
  if (setting === "flag") return;
  for (const node of ordered) {
    const { sideEffects, stylesheet } = node.module;
    if (sideEffects === undefined && !stylesheet) node.hasEffects = hasInferredEffects(node);
  }
}
