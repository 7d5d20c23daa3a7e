import type { Diagnostic, Problem } from "../diagnostics/diagnostic";
import { codeFrame, locate } from "../diagnostics/locate";
import { NONE, type Node } from "./node";
import type { Graph, Module } from "./types";
import type { Draft } from "./update";

/** Moves a place in a loader's result to the file that the user wrote, where a map shows the way. */
export function toOriginal(diagnostic: Diagnostic, { map }: Pick<Module, "map">): Diagnostic {
  if (!map?.mappings) return diagnostic;
  const mapping = require("@jridgewell/trace-mapping") as typeof import("@jridgewell/trace-mapping");
  const traced = new mapping.TraceMap({ ...map, version: 3 });
  const segment = mapping.traceSegment(traced, diagnostic.line! - 1, diagnostic.column! - 1);
  if (!segment || segment.length === 1) return diagnostic;
  const text = map.sourcesContent?.[segment[1]];
  if (typeof text !== "string") return diagnostic;
  const position = { line: segment[2] + 1, column: segment[3] + 1 };
  return { ...diagnostic, file: map.sources[segment[1]], ...position, frame: codeFrame(text, position) };
}

function place(problem: Problem, node: Node, text: string, offset: number): Diagnostic {
  // The text of any other kind of module is generated, and would tell the user nothing.
  if (node.kind !== "file") return problem;
  return toOriginal({ ...problem, ...locate(problem, node.recipe.path, text, offset) }, node);
}

function scanProblems(node: Node): Diagnostic[] {
  const { facts, targets, content, recipe } = node;
  // Loading has said why it failed.
  if (content.loaded && content.loaded.contents === undefined) return [];
  // A request that is too dynamic to follow is no longer a worry once a plugin has said what it means.
  const explained = facts.requests.filter((_, index) => {
    const blueprint = targets[index]?.blueprint;
    return blueprint?.kind === "context" && blueprint.context.replaced;
  });
  return facts.problems
    .filter(({ severity, start }) => severity === "error" || !explained.some((request) => request.start === start))
    .map(({ start, ...problem }) => {
      if (facts.format === "broken" && node.kind === "file") {
        const { remedyForUnparsed } = require("../load/parse-remedy") as typeof import("../load/parse-remedy");
        problem.remedy = remedyForUnparsed(recipe) ?? problem.remedy;
      }
      return place(problem, node, node.stylesheet?.text ?? node.source, start);
    });
}

/** All that is wrong with a module whose content and targets are set. */
export function diagnosticsOf(node: Node, failures: Draft["failures"]): readonly Diagnostic[] {
  const { content, facts, recipe } = node;
  if (!failures && facts.problems.length === 0 && !content.loaded?.diagnostics.length && !content.diagnostics?.length) {
    return NONE;
  }
  const unresolved = [...(failures ?? [])]
    .sort(([a], [b]) => a - b)
    .map(([index, failure]) => {
      const { start, optional } = facts.requests[index];
      const problem: Diagnostic = optional ? { ...failure, severity: "warning" } : failure;
      return problem.file ? problem : place(problem, node, node.stylesheet?.text ?? node.source, start);
    });
  return [
    ...(content.loaded?.diagnostics ?? []),
    ...(content.diagnostics ?? []),
    ...scanProblems(node),
    ...unresolved,
  ].map((diagnostic) => ({ ...diagnostic, file: diagnostic.file ?? recipe.path, moduleName: recipe.name }));
}

/** Gives each diagnostic of a module the shortest chain of imports that leads to it. */
export function withChains(diagnostics: readonly Diagnostic[], graph: Graph): readonly Diagnostic[] {
  const wanted = new Set(diagnostics.filter(({ chain }) => !chain).map(({ moduleName }) => moduleName));
  wanted.delete(undefined);
  if (wanted.size === 0) return diagnostics;

  const importers = new Map<Module, Module | undefined>();
  const named = new Map<string | undefined, Module>();
  for (const { modules } of graph.entries) for (const module of modules) importers.set(module, undefined);
  // The modules are in breadth-first order, so the first importer is the nearest to an entry.
  for (const module of graph.modules) {
    if (wanted.delete(module.recipe.name)) named.set(module.recipe.name, module);
    if (wanted.size === 0) break;
    for (const target of module.targets) if (target && !importers.has(target)) importers.set(target, module);
  }
  const chains = new Map<Module, string[]>();
  return diagnostics.map((diagnostic) => {
    const module = named.get(diagnostic.moduleName);
    if (!module || diagnostic.chain) return diagnostic;
    let chain = chains.get(module);
    if (!chain) {
      chains.set(module, (chain = []));
      for (let at = importers.get(module); at; at = importers.get(at)) chain.push(at.recipe.name);
    }
    return { ...diagnostic, chain };
  });
}
