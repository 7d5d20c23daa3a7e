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

export interface FarSource {
  readonly source: Usage;
  readonly request: number;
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
  /** If it shares no scope, some code may ask `__webpack_require__` for it. */
  isRequired = false;

  /** A `Liveness` for each symbol, and 1 for each live statement. Undefined when the module is kept whole. */
  liveSymbols: Uint8Array | undefined = undefined;
  liveStatements: Uint8Array | undefined = undefined;
  /** For each request, the usage of its own target if it leads there. */
  readonly liveRequests: (Usage | undefined)[];
  /** The modules that its requests lead to past a re-exporting one, with repeats. */
  farSources: FarSource[] | undefined = undefined;

  constructor(readonly node: LinkNode) {
    this.module = node.module;
    this.liveRequests = new Array(node.targets.length);
  }

  isLive(statement: number): boolean {
    return statement < 0 || this.liveStatements === undefined || this.liveStatements[statement] === 1;
  }
}
