import {
  ambiguousExport,
  circularReexport,
  missingExport,
  missingTypeScriptExport,
  namedJsonImport,
  noDefaultInStylesheet,
  readBeforeSet,
} from "../diagnostics/catalogue/link";
import type { Diagnostic, Problem, Severity } from "../diagnostics/diagnostic";
import { locate } from "../diagnostics/locate";
import { toOriginal } from "../graph/report";
import { ROW, SymbolColumn, SymbolFlag, Trait } from "../scan/facts";
import { bindingOfSymbol, exportListOf, type Binding } from "./bindings";
import { exactFlags } from "./exact-flags";
import type { LinkNode } from "./node";

/** How bad a missing export is, by `exportsPresence` and its kin. Undefined when it is to be let through. */
function severityOf(node: LinkNode, flags: number): Severity | undefined {
  const { parser } = node.module.recipe;
  const specific = flags & SymbolFlag.Reexport ? parser.reexportExportsPresence : parser.importExportsPresence;
  const setting = specific ?? parser.exportsPresence ?? (parser.strictExportPresence ? "error" : "auto");
  if (setting === false) return undefined;
  if (setting !== "auto") return setting === "error" ? "error" : "warning";
  // `namespace.missing` is just undefined, also in Node, and is often a test for a newer version.
  return node.facts.traits & Trait.StrictInterop && !(flags & SymbolFlag.NamespaceMember) ? "error" : "warning";
}

/** The shortest way from a module back to itself through `other`, by name. */
function cycleThrough(node: LinkNode, other: LinkNode): string[] {
  const wayBetween = (from: LinkNode, to: LinkNode): LinkNode[] => {
    const cameFrom = new Map<LinkNode, LinkNode | undefined>([[from, undefined]]);
    for (const step of cameFrom.keys()) {
      for (const [index, target] of step.targets.entries()) {
        if (target?.cycle === node.cycle && !cameFrom.has(target) && step.facts.requests[index].kind === "import")
          cameFrom.set(target, step);
      }
    }
    const way: LinkNode[] = [];
    for (let step: LinkNode | undefined = to; step && step !== from; step = cameFrom.get(step)) way.push(step);
    return way.reverse();
  };
  return [other, ...wayBetween(other, node), ...wayBetween(node, other)].map(({ module }) => module.recipe.name);
}

function jsonProblem(binding: Binding, name: string, request: string, severity: Severity): Problem | undefined {
  const { facts, module } = binding.origin!;
  if (binding.name === "default" || binding.source !== binding.origin) return undefined;
  const { namedExports = !binding.strict } = module.recipe.parser;
  if (!namedExports) return namedJsonImport(severity, name, request);
  const isKnown = facts.exportNames.includes(binding.name!) || !module.source.trimStart().startsWith("{");
  return isKnown ? undefined : missingExport(severity, name, request, facts.exportNames);
}

const otherExports = (node: LinkNode, name: string): string[] =>
  exportListOf(node).names.filter((other) => other !== name);

function problemOf(node: LinkNode, symbol: number, flags: number): Problem | undefined {
  const binding = bindingOfSymbol(node, symbol);
  const { kind, origin } = binding;
  const readsEarly =
    kind === "symbol" &&
    flags & SymbolFlag.ReadForCertain &&
    origin!.order > node.order &&
    origin!.cycle === node.cycle;
  if (kind === "symbol" && !readsEarly && !binding.ambiguous) return undefined;
  const name = node.importedName(symbol);
  if (name === undefined || !origin) return undefined;
  const index = node.symbolRequest(symbol);
  const { request } = node.facts.requests[index];
  if (binding.ambiguous) return ambiguousExport(name, request, origin.module.recipe.name);
  if (readsEarly)
    return origin.symbolFlags(binding.symbol) & SymbolFlag.Hoisted ||
      !(exactFlags(node, symbol) & SymbolFlag.ReadForCertain)
      ? undefined
      : readBeforeSet(name, cycleThrough(node, origin));
  const severity = severityOf(node, flags);
  if (!severity) return undefined;
  if (kind === "circular") return circularReexport(severity, name, request);
  if (kind === "missing") {
    if (name === "default" && origin.module.stylesheet) return noDefaultInStylesheet(severity, request);
    const others = otherExports(node.targets[index]!, name);
    if (flags & SymbolFlag.Reexport && /\.[cm]?tsx?$/.test(node.module.recipe.path ?? ""))
      return missingTypeScriptExport(severity, name, request, others);
    return missingExport(severity, name, request, others);
  }
  const { commonJs } = origin.facts;
  if (
    kind === "property" &&
    commonJs &&
    commonJs.shape !== "dynamic" &&
    !commonJs.escapes &&
    commonJs.assigned.length > 0
  ) {
    const isGiven = binding.name === "default" || binding.name === "__esModule" || binding.name! in Object.prototype;
    if (!isGiven && !commonJs.assigned.includes(binding.name!))
      return missingExport("warning", name, request, commonJs.assigned);
  }
  return kind === "property" && origin.facts.format === "json"
    ? jsonProblem(binding, name, request, severity)
    : undefined;
}

/** Reports the imports of a module that will not give what they seem to. */
export function checkImports(node: LinkNode, diagnostics: Diagnostic[]): void {
  const { facts, module } = node;
  for (let symbol = 0; symbol < facts.symbolNames.length; symbol++) {
    const flags = node.symbolFlags(symbol);
    if (node.symbolRequest(symbol) < 0) continue;
    if (!(flags & (SymbolFlag.Referenced | SymbolFlag.Reexport)) && !facts.exportSymbols.includes(symbol)) continue;
    const problem = problemOf(node, symbol, flags);
    if (!problem) continue;
    const start = facts.symbols[symbol * ROW + SymbolColumn.Start];
    const placed = toOriginal(locate(problem, module.recipe.path, module.source, start), module);
    diagnostics.push({ ...placed, moduleName: module.recipe.name });
  }
}
