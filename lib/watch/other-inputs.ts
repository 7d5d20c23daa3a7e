import type { Engine } from "../engine";
import { Snapshot } from "../graph/snapshot";
import { covers, isWithin } from "../graph/traces";
import { createFiles } from "../input/files";
import { createTrace } from "../input/trace";
import type { Trace } from "../input/types";

/** What the engine cannot vouch for: the inputs of plugins, such as a page's template, and the disk under piped files. */
export class OtherInputs {
  private readonly files = createFiles();
  private snapshot = new Snapshot();
  private trace = createTrace();

  /** Takes the paths of `traces` that the engine has not read from the disk. Those that are new were in use from `since` on. */
  update(traces: readonly Trace[], engine: Pick<Engine, "trace" | "pipedInputs"> | undefined, since: number): void {
    const known = engine?.trace;
    const trace = { ...createTrace(), files: new Set(engine?.pipedInputs) };
    for (const kind of ["files", "missing", "directories"] as const) {
      for (const paths of traces.map((each) => each[kind]).filter((paths) => paths !== known?.[kind])) {
        for (const file of paths) if (kind === "directories" || !known?.[kind].has(file)) trace[kind].add(file);
      }
    }
    const { stamps, listings } = this.snapshot;
    for (const file of stamps.keys()) if (!covers(trace, file)) stamps.delete(file);
    for (const folder of listings.keys()) if (!isWithin(trace.directories, folder)) listings.delete(folder);
    this.trace = trace;
    this.files.forget();
    this.snapshot.record(trace, this.files, since);
    for (const root of trace.directories)
      if (!listings.has(root)) this.snapshot.recordTree(root, this.files, since, () => false);
  }

  /** Each change is told once. */
  takeChanges(): Set<string> {
    const { snapshot, files } = this;
    files.forget();
    const changed = snapshot.changes(this.trace, files);
    if (changed.size === 0) return changed;
    for (const file of changed) snapshot.renew(file, files);
    snapshot.listings.clear();
    for (const root of this.trace.directories) snapshot.recordTree(root, files, Infinity, () => false);
    return changed;
  }
}
