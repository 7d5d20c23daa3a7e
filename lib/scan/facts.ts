import type { SourceProblem } from "../diagnostics/diagnostic";
import type { Request, SplitPoint } from "./requests";

/** All that later phases know about a script. */
export interface Facts {
  readonly format: "esm" | "commonjs" | "json" | "broken";
  readonly requests: readonly Request[];
  readonly splitPoints: readonly SplitPoint[];
  readonly problems: readonly SourceProblem[];
}
