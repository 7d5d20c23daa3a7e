import type { Module } from "../graph/types";
import { Trait } from "../scan/facts";
import type { Usage } from "./usage";

const NEEDS_OWN_FUNCTION = Trait.UsesEval | Trait.UsesModuleObject | Trait.UsesExportsObject | Trait.ShadowsRuntime;

const canHoldOthers = ({ node }: Usage): boolean =>
  node.isEsm && (node.facts.traits & (NEEDS_OWN_FUNCTION | Trait.Analysed)) === Trait.Analysed;

/** JSON, an asset or an external: just a value, which one variable can hold. */
function isValue({ facts, asset, external }: Module): boolean {
  if (facts.format === "json") return true;
  const isSupplied = external?.variable !== undefined && external.type !== "module";
  return Boolean(asset ?? external) && !isSupplied && facts.commonJs?.soleValue !== undefined;
}

const canBeHeld = (usage: Usage): boolean =>
  !usage.async && !usage.reachedById && (canHoldOthers(usage) || isValue(usage.module));

/**
 * Decides which modules share a function scope, and gives each module's root. A module joins a scope when only that
 * scope imports it. Then it runs exactly when the root's imports would have reached it.
 */
export function hoistScopes(
  usages: ReadonlyMap<Module, Usage>,
  entries: ReadonlySet<Module>,
  inSameChunks: (a: Module, b: Module) => boolean,
): Map<Usage, Usage> {
  const imports = new Map<Usage, Usage[]>();
  const roots = new Set<Usage>();
  for (const usage of usages.values()) {
    const { requests } = usage.node.facts;
    const imported = usage.edges
      .filter(({ request }) => requests[request].kind === "import")
      .map(({ reached }) => reached);
    imports.set(usage, imported);
    if (entries.has(usage.module) || !canBeHeld(usage) || !usage.reachedByScript) roots.add(usage);
    if (!canHoldOthers(usage)) for (const target of imported) roots.add(target);
  }
  // Importers come before what they import, cycles aside.
  const importersFirst = [...usages.values()].sort((a, b) => b.node.order - a.node.order);
  for (;;) {
    const rootOf = new Map<Usage, Usage>();
    const { size } = roots;
    let isSettled = true;
    const passed = new Set<Usage>();
    const claim = (usage: Usage, root: Usage): void => {
      if (roots.has(usage)) return;
      const known = rootOf.get(usage);
      if (known === root) return;
      if (known === undefined && inSameChunks(usage.module, root.module)) rootOf.set(usage, root);
      else roots.add(usage);
      // What it has handed down is out of date.
      if (passed.has(usage)) isSettled = false;
    };
    // A member of a cycle may come before every importer. It waits for the next round of this loop.
    for (let waiting = importersFirst; waiting.length > 0;) {
      const later: Usage[] = [];
      for (const usage of waiting) {
        const root = roots.has(usage) ? usage : rootOf.get(usage);
        if (!root) later.push(usage);
        else {
          rootOf.set(usage, root);
          passed.add(usage);
          for (const target of imports.get(usage)!) claim(target, root);
        }
      }
      if (later.length === waiting.length) roots.add(later[0]);
      waiting = later;
    }
    if (isSettled || roots.size === size) return rootOf;
  }
}
