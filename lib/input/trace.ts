import type { Trace } from "./types";

export function createTrace(): Trace {
  return { files: new Set(), directories: new Set(), missing: new Set() };
}
