import path from "node:path";
import type { Trace } from "../input/types";

export function addTrace(into: Trace, from: Trace): void {
  for (const file of from.files) into.files.add(file);
  for (const directory of from.directories) into.directories.add(directory);
  for (const missing of from.missing) into.missing.add(missing);
}

export function intersects(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  if (a.size > b.size) return intersects(b, a);
  for (const item of a) if (b.has(item)) return true;
  return false;
}

/** A path, then each folder above it. */
export function* lineage(start: string): Generator<string> {
  for (let at = start, last = ""; at !== last; last = at, at = path.dirname(at)) yield at;
}

export function isWithin(directories: ReadonlySet<string>, file: string): boolean {
  if (directories.size > 0) for (const step of lineage(file)) if (directories.has(step)) return true;
  return false;
}

/** Whether a change to this path can matter to what was traced. */
export function covers(trace: Trace, file: string): boolean {
  return trace.files.has(file) || trace.missing.has(file) || isWithin(trace.directories, file);
}
