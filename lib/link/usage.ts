import type { Module } from "../graph/types";
import { NONE } from "../scan/facts";
import type { LinkNode } from "./node";
import type { Edge, LinkedModule } from "./types";

export const enum Liveness {
  Dead,
  /** Its declaration is needed, and at most some fields of its value. */
  Declared,
  Whole,
}

/** How much of one module the output needs. Only linking writes to it. */
export class Usage implements LinkedModule {
  readonly module: Module;
  edges: readonly Edge[] = NONE;
  splitPoints: readonly number[] = NONE;
  weakTargets: readonly Module[] = NONE;
  async = false;

  /** Its exports object is handed out, so any name may be read. */
  allExports = false;
  /** Otherwise, the exports that are read. */
  names: Set<string> | undefined = undefined;
  /** Code that we do not rewrite reads those names from its exports object. */
  keepsNames = false;
  /** Its `export *` must be carried out when it runs. */
  forwardsStars = false;
  /** Something other than a stylesheet leads to it. */
  reachedByScript = false;
  /** Something other than a static import leads to it, so it is asked for by its id. */
  reachedById = false;

  /** A `Liveness` for each symbol, and 1 for each live statement. Undefined when the module is kept whole. */
  liveSymbols: Uint8Array | undefined = undefined;
  liveStatements: Uint8Array | undefined = undefined;
  /** For each request, whether it leads to its own target. */
  readonly liveRequests: Uint8Array;
  /** The modules that its requests lead to past a re-exporting one, with repeats. */
  farSources: { readonly source: LinkNode; readonly request: number }[] | undefined = undefined;

  constructor(readonly node: LinkNode) {
    this.module = node.module;
    this.liveRequests = new Uint8Array(node.targets.length);
  }

  isLive(statement: number): boolean {
    return statement < 0 || this.liveStatements === undefined || this.liveStatements[statement] === 1;
  }
}
