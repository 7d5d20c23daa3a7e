import { scan } from "../scan";
import type { ScanOptions } from "../scan/options";
import { packFacts } from "../scan/packed";
import { loadFastParser } from "../scan/script/fast-parse";

export interface Batch {
  readonly sources: readonly string[];
  /** One for each source. Cloning keeps shared objects shared, so each distinct one crosses once. */
  readonly options: readonly ScanOptions[];
}

export type ScannedBatch = ReturnType<typeof packFacts>;

/** Runs on a worker thread. */
export function scanBatch({ sources, options }: Batch): ScannedBatch {
  loadFastParser();
  return packFacts(sources.map((source, index) => scan(source, options[index])));
}
