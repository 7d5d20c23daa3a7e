import fs from "node:fs";
import path from "node:path";
import { isNeverInput, mayBeSince } from "../graph/snapshot";
import { covers, isWithin, lineage } from "../graph/traces";
import { createTrace } from "../input/trace";
import type { Trace } from "../input/types";

/** Undefined whatever the reason: paths come and go while they are looked at. */
export function statOf(file: string, stat = fs.statSync): fs.Stats | undefined {
  try {
    return stat(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The paths that a watcher answers for, and the folders that it must watch for them. */
export class Territory {
  private readonly trace = createTrace();
  /** Every folder above a traced path, existing or not, and the traced files and missing paths directly in it. */
  private readonly folders = new Map<string, string[]>();
  /** The targets of traced links, and the links. */
  readonly links = new Map<string, string>();

  constructor(
    traces: readonly Trace[],
    private readonly isIgnored: ((file: string) => boolean) | undefined,
    followSymlinks: boolean,
  ) {
    for (const kind of ["files", "missing", "directories"] as const) {
      for (const trace of traces) {
        for (const file of trace[kind]) if (path.isAbsolute(file) && !isIgnored?.(file)) this.add(file, kind);
      }
    }
    if (!followSymlinks) return;
    for (const file of [...this.trace.files]) {
      const real = statOf(file) ? fs.realpathSync(file) : file;
      if (real === file) continue;
      this.links.set(real, file);
      this.add(real, "files");
    }
  }

  /** Whether an event for this path can matter. */
  holds(file: string): boolean {
    return this.folders.has(file) || (covers(this.trace, file) && !this.isIgnored?.(file));
  }

  isFolder(file: string): boolean {
    return this.folders.has(file) || (isWithin(this.trace.directories, file) && statOf(file)?.isDirectory() === true);
  }

  /** Whether the files in a folder matter, and not only what comes and goes there. */
  hasSourcesIn(folder: string): boolean {
    return (
      isWithin(this.trace.directories, folder) || !!this.folders.get(folder)?.some((file) => this.trace.files.has(file))
    );
  }

  existingFolders(): Set<string> {
    const found = new Set(this.trace.directories);
    for (const folder of found) {
      for (const entry of entriesOf(folder)) {
        const child = path.join(folder, entry.name);
        if (entry.isDirectory() && !isNeverInput(entry.name) && !this.isIgnored?.(child)) found.add(child);
      }
    }
    const inhabited = new Set([...this.folders].filter(([, paths]) => paths.length > 0).map(([folder]) => folder));
    const wanted = new Set<string>();
    for (const folder of [...found, ...this.folders.keys()]) {
      // What lies above the whole project is left alone, unless something may appear in it.
      if (!found.has(folder) && !isWithin(inhabited, folder)) continue;
      for (const nearest of lineage(folder)) {
        if (!wanted.has(nearest) && !statOf(nearest)?.isDirectory()) continue;
        wanted.add(nearest);
        break;
      }
    }
    return wanted;
  }

  /** What may have happened in a folder between `since` and the moment that watching it began, and what of it moved. */
  missedIn(folder: string, since: number, isWatched: (folder: string) => boolean): Map<string, boolean> {
    const isRecent = (file: string): boolean => {
      const time = statOf(file, fs.lstatSync)?.ctimeMs;
      return time === undefined || mayBeSince(time, since);
    };
    const missed = new Map<string, boolean>();
    const present = new Set(entriesOf(folder).map(({ name }) => path.join(folder, name)));
    for (const file of this.folders.get(folder) ?? []) {
      const isSuspect = this.trace.files.has(file) ? !isWatched(file) && isRecent(file) : present.has(file);
      if (isSuspect) missed.set(file, false);
    }
    if (isWithin(this.trace.directories, folder)) {
      for (const file of [folder, ...present].filter(isRecent)) missed.set(file, !isWatched(file));
    }
    for (const file of present) {
      if (!this.folders.has(file) && !this.trace.directories.has(file)) continue;
      // The files of a folder that was swapped in keep their old times. A rename changes its ctime and not its mtime.
      const stats = statOf(file, fs.lstatSync);
      const wasSwapped = isRecent(file) && (!stats?.isDirectory() || stats.ctimeMs > stats.mtimeMs);
      if (wasSwapped || !isWatched(file)) missed.set(file, true);
    }
    return missed;
  }

  private add(file: string, kind: keyof Trace): void {
    this.trace[kind].add(file);
    const parent = path.dirname(file);
    if (!this.folders.has(parent)) {
      for (const folder of lineage(parent)) if (!this.folders.has(folder)) this.folders.set(folder, []);
    }
    if (kind !== "directories") this.folders.get(parent)!.push(file);
  }
}
