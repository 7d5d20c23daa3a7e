import type { Diagnostic } from "../diagnostics/diagnostic";
import { createTrace } from "../input/trace";
import type { Trace } from "../input/types";
import type { EmittedFile } from "./types";

/** What one module's loaders leave behind, beside their result. */
export class LoaderRecord {
  readonly emitted: EmittedFile[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly trace = createTrace();
  readonly buildDependencies = new Set<string>();
  cacheable = true;
  /** How many `loadModule` and `importModule` calls have no answer yet. */
  waiting = 0;

  addTrace(other: Trace): void {
    for (const kind of ["files", "directories", "missing"] as const)
      for (const file of other[kind]) this.trace[kind].add(file);
  }
}
