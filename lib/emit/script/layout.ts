import type { Chunk } from "../../chunk/types";
import type { Module } from "../../graph/types";
import { hoistScopes } from "../../link/hoist";
import type { Scope } from "../../link/types";
import type { RenderContext } from "./context";
import { DeepImports } from "./deep-imports";

/** The scopes of the modules that were shaken together. */
export class Layout {
  private readonly scopes = new Map<Module, { root: Module; members: Module[] }>();
  private readonly rootOf = new Map<Module, Module>();
  private readonly byChunk = new Map<Chunk, readonly Scope[]>();
  private required: Set<Module> | undefined;

  constructor(
    readonly context: RenderContext,
    hoists: boolean,
    /** All the modules are in one chunk, whatever other chunks have copies of them. */
    isOneChunk: boolean,
  ) {
    const { usages, entries, chunkGraph } = context;
    const inSameChunks = (a: Module, b: Module): boolean => {
      const [first, second] = [chunkGraph.chunksOf(a), chunkGraph.chunksOf(b)];
      return (
        isOneChunk ||
        (first.length === second.length &&
          first.every((chunk, index) => chunk === second[index] || second.includes(chunk)))
      );
    };
    const roots = hoists ? hoistScopes(usages, entries, inSameChunks) : undefined;
    if (!hoists) context.deepImports = new DeepImports(usages, entries);
    usages.forEach((usage) => {
      const root = roots?.get(usage) ?? usage;
      if (root !== usage) this.rootOf.set(usage.module, root.module);
      if (!context.hasScript(root)) return;
      const scope = this.scopes.get(root.module);
      if (scope) scope.members.push(usage.module);
      else this.scopes.set(root.module, { root: root.module, members: [usage.module] });
    });
  }

  scopesOf(chunk: Chunk): readonly Scope[] {
    let scopes = this.byChunk.get(chunk);
    if (!scopes) {
      scopes = chunk.modules.map((module) => this.scopes.get(module)).filter((scope) => scope !== undefined);
      this.byChunk.set(chunk, scopes);
    }
    return scopes;
  }

  /** Whether code asks `__webpack_require__` for a root. */
  isRequired(root: Module): boolean {
    if (this.rootOf.size === 0) return this.context.usages.get(root)!.isRequired;
    if (!this.required) {
      this.required = new Set();
      for (const { module, edges, weakTargets } of this.context.usages.values()) {
        const importer = this.rootOf.get(module) ?? module;
        for (const { target, request } of edges) {
          const { kind } = module.facts.requests[request];
          if (kind === "import" ? target !== importer : kind !== "worker") this.required.add(target);
        }
        for (const target of weakTargets) this.required.add(target);
      }
    }
    return this.required.has(root);
  }
}
