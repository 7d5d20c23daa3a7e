import type { Graph, Module } from "../../graph/types";

/** The files of the modules that changed in a build, and of all that import those, directly or not. */
export function affectedFiles(graph: Graph): Set<string> {
  const importers = new Map<Module, Module[]>();
  for (const module of graph.modules) {
    for (const target of module.targets) {
      if (!target) continue;
      if (importers.has(target)) importers.get(target)!.push(module);
      else importers.set(target, [module]);
    }
  }
  // A set grows while it is walked.
  const affected = new Set(graph.changed);
  for (const module of affected) for (const importer of importers.get(module) ?? []) affected.add(importer);
  return new Set([...affected].flatMap(({ recipe }) => recipe.path ?? []));
}
