export type Severity = "error" | "warning";

/** What went wrong and what to do about it. The files of `catalogue/` make these. */
export interface Problem {
  readonly severity: Severity;
  /** A stable, dashed name for this kind of problem, such as `module-not-found`. */
  readonly code: string;
  readonly message: string;
  readonly remedy?: string;
}

/** A problem at an offset of a source text, before the file is known. */
export interface SourceProblem extends Problem {
  readonly start: number;
}

/** A problem with its place. The terminal, the stats and the browser overlay all show this one record. */
export interface Diagnostic extends Problem {
  /** An absolute path. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1. */
  readonly column?: number;
  readonly frame?: string;
  /** The `name` of the module that it belongs to. */
  readonly moduleName?: string;
  /** Module names, from the direct importer up to the entry. */
  readonly chain?: readonly string[];
  /** What a loader or plugin threw. */
  readonly cause?: unknown;
}

/** Thrown where work cannot go on, such as on a bad configuration. */
export class DiagnosticError extends Error {
  override name = "DiagnosticError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(({ message, remedy }) => (remedy ? `${message}\n${remedy}` : message)).join("\n\n"));
  }
}
