import type { Diagnostic } from "../diagnostics/diagnostic";
import type { EntryPoint, Module } from "../graph/types";
import type { Usage } from "./usage";

/** A dependency that survived tree shaking. It may lead past re-exporting modules that were left out. */
export interface Edge {
  readonly target: Module;
  /** How much of the target is needed. */
  readonly reached: Usage;
  /** The index in the importer's `facts.requests` that it comes from. */
  readonly request: number;
  /** The index in the importer's `facts.splitPoints`, or -1. */
  readonly splitPoint: number;
}

export interface LinkedModule {
  readonly module: Module;
  /** In the order that they run. Weak requests give no edge. */
  readonly edges: readonly Edge[];
  /** The indices of the split points that are still in the code, some of which may have no edge. */
  readonly splitPoints: readonly number[];
  /** Modules that the code names by id without needing them in a chunk. */
  readonly weakTargets: readonly Module[];
  /** It awaits at the top level, or imports a module that does. `__webpack_require__` gives a promise for it. */
  readonly async: boolean;
}

/** The result of linking. An equal result of a later build is the same object, so that later phases can skip work. */
export interface Linkage {
  /** The modules that the output needs. */
  readonly modules: ReadonlyMap<Module, Usage>;
  readonly diagnostics: readonly Diagnostic[];
  /** Imports of short constants are replaced with their values. */
  readonly inlinesConstants: boolean;
  /** Null when they are only known at run time. */
  providedExports(module: Module): readonly string[] | null;
  /** True when any may be used. */
  usedExports(module: Module): readonly string[] | true;
  /** What some of the entries need, were they built alone. */
  narrow(entries: readonly EntryPoint[]): ReadonlyMap<Module, Usage>;
}

/** Modules that share one function scope, and so one entry of the module table. */
export interface Scope {
  /** The only member that can be reached from outside. The scope has its id. */
  readonly root: Module;
  /** The root included. */
  readonly members: readonly Module[];
}
