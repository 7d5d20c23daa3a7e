import v8 from "node:v8";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { ModuleGraph } from "../graph/module-graph";
import { createNode, setContent, type Blueprint, type Content, type Node } from "../graph/node";
import type { Snapshot } from "../graph/snapshot";
import type { Graph } from "../graph/types";
import type { Trace } from "../input/types";
import { packFacts, unpackFacts } from "../scan/packed";
import { labelOf, type Label, type Result } from "./earlier";
import type { Keys } from "./keys";

interface StoredModule {
  readonly label: Label;
  readonly content: Omit<Content, "facts">;
  /** The loaders' result is the source, and is stored once. */
  readonly loadedIsSource: boolean;
}

/** How the modules fit together. It holds only under the same configuration, in the same folder. */
interface Structure {
  readonly places: readonly {
    readonly blueprint: Blueprint;
    readonly directory: string;
    readonly targets: readonly number[];
    readonly diagnostics: readonly Diagnostic[];
  }[];
  readonly folders: ReadonlyMap<string, Trace>;
  readonly roots: readonly (readonly [key: string, directory: string, module: number])[];
  readonly entries: readonly (Omit<Graph["entries"][number], "modules"> & { readonly modules: readonly number[] })[];
}

interface StoredGraph {
  readonly modules: readonly StoredModule[];
  readonly facts: ReturnType<typeof packFacts>;
  readonly structure: Structure | undefined;
}

/** What a loader threw may hold anything. */
export const withoutCauses = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.map(({ cause: _cause, ...diagnostic }) => diagnostic);

function storeModule(node: Node, keys: Keys): StoredModule {
  const { facts: _facts, loaded, diagnostics, ...content } = node.content;
  const loadedIsSource = loaded?.contents === content.source;
  return {
    label: labelOf(node, keys),
    loadedIsSource,
    content: {
      ...content,
      diagnostics: diagnostics && withoutCauses(diagnostics),
      loaded: loaded && {
        ...loaded,
        contents: loadedIsSource ? "" : loaded.contents,
        diagnostics: withoutCauses(loaded.diagnostics),
      },
    },
  };
}

function structureOf(modules: ModuleGraph, graph: Graph): Structure {
  const indices = new Map<unknown, number>(graph.modules.map((module, index) => [module, index]));
  const indexOf = (module: unknown): number => indices.get(module) ?? -1;
  return {
    places: (graph.modules as Node[]).map(({ blueprint, directory, targets, diagnostics }) => {
      return { blueprint, directory, targets: targets.map(indexOf), diagnostics: withoutCauses(diagnostics) };
    }),
    folders: modules.folders,
    roots: [...modules.roots].map(([key, { directory, node }]) => [key, directory, indexOf(node)]),
    entries: graph.entries.map((entry) => ({ ...entry, modules: entry.modules.map(indexOf) })),
  };
}

export function serializeGraph(modules: ModuleGraph, graph: Graph, keys: Keys, withStructure: boolean): Buffer {
  const nodes = graph.modules as Node[];
  return v8.serialize({
    modules: nodes.map((node) => storeModule(node, keys)),
    facts: packFacts(nodes.map(({ facts }) => facts)),
    structure: withStructure ? structureOf(modules, graph) : undefined,
  } satisfies StoredGraph);
}

function contentsOf({ modules, facts }: StoredGraph): Content[] {
  const unpacked = unpackFacts(facts);
  return modules.map(({ content, loadedIsSource }, index) => {
    const loaded = loadedIsSource ? { ...content.loaded!, contents: content.source } : content.loaded;
    return { ...content, loaded, facts: unpacked[index] };
  });
}

export function readResults(bytes: Buffer): Result[] {
  const stored = v8.deserialize(bytes) as StoredGraph;
  return contentsOf(stored).map(({ source, facts, loaded }, index) => ({
    ...stored.modules[index].label,
    source,
    facts,
    loaded,
  }));
}

export function readGraph(bytes: Buffer, snapshot: Snapshot): { modules: ModuleGraph; graph: Graph } {
  const stored = v8.deserialize(bytes) as StoredGraph;
  const { places, folders, roots, entries } = stored.structure!;
  const nodes = places.map(({ blueprint, directory }) => createNode(blueprint, directory));
  contentsOf(stored).forEach((content, index) => {
    const { blueprint, targets, diagnostics } = places[index];
    const node = nodes[index];
    setContent(node, blueprint, content);
    node.version = 1;
    node.targets = targets.map((target) => (target === -1 ? undefined : nodes[target]));
    node.diagnostics = diagnostics;
  });
  const modules = new ModuleGraph(snapshot);
  for (const [folder, trace] of folders) modules.folders.set(folder, trace);
  for (const [key, directory, index] of roots) modules.roots.set(key, { directory, node: nodes[index] });
  const entryPoints = entries.map((entry) => ({ ...entry, modules: entry.modules.map((index) => nodes[index]) }));
  return { modules, graph: modules.restore(nodes, entryPoints) };
}
