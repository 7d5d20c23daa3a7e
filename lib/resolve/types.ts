import type { Lookups } from "./lookups";

export interface FoundFile {
  readonly kind: "file";
  readonly path: string;
  readonly query: string;
  readonly fragment: string;
}

export type Outcome =
  | FoundFile
  /** An alias or a `browser` field says `false`. */
  | { readonly kind: "empty" }
  /** `reason` is given when there is more to say than that no such file exists. */
  | { readonly kind: "missing"; readonly reason?: string };

/** Where a request leads, and what was looked at on the way. */
export interface Resolution {
  readonly outcome: Outcome;
  readonly lookups: Lookups;
}

export const EMPTY: Outcome = { kind: "empty" };
export const MISSING: Outcome = { kind: "missing" };
