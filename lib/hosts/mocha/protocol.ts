// What passes, as JSON files, between the process that builds and Mocha's.

/** Holds the path of the plan. */
export const PLAN_VARIABLE = "VINYL_PACK_MOCHA_PLAN";

export interface Plan {
  readonly mocha: string;
  readonly bundle: string;
  /** The file behind each function that the bundle exports. */
  readonly table: readonly string[];
  /** From `--include`. */
  readonly includes: readonly string[];
  /** The specs whose tests run. Absent when all do. */
  readonly selected?: readonly string[];
  /** Specs to load even if they are not selected. */
  readonly setUpFiles: readonly string[];
  /** Where the report goes. */
  readonly report: string;
}

export interface Report {
  /** The specs with a failure. Absent when the run did not show which of them are sound. */
  readonly failed?: readonly string[];
  /** The loaded specs that others may depend on: they add root hooks, or hold no tests. */
  readonly setUpFiles: readonly string[];
}
