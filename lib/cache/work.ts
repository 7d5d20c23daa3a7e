import type { Build, BuildRequest } from "../build";
import type { ModuleGraph } from "../graph/module-graph";
import type { Node } from "../graph/node";
import type { EarlierWork } from "../graph/workshop";
import type { LaterPhases } from "../phases";

/** The part of a request that says what to build. */
export type Order = Pick<BuildRequest, "entries" | "attachMaps">;

/** All that an engine remembers. */
export interface Work {
  readonly modules: ModuleGraph;
  phases?: LaterPhases;
}

/** What an engine's first build starts from, best first. With no member it starts cold. */
export interface Start {
  /** The whole result: nothing has changed since it was stored. */
  readonly build?: (phases: () => LaterPhases) => Build;
  /** The graph of an equal configuration, still to be checked against the disk. */
  readonly work?: () => Work;
  /** That configuration holds functions, whose answers may have changed. */
  readonly hasCode?: boolean;
  /** Single results of another configuration. */
  readonly earlier?: EarlierWork;
}

/**
 * ts-loader reports type errors through hooks of the compiler that it last ran in. If another compiler took its
 * result and never ran it, a project with type errors would pass.
 */
export const isTiedToCompiler = ({ recipe }: Node): boolean =>
  recipe.loaders.some(({ loader }) => /[\\/]ts-loader[\\/]/.test(loader));
