import { scan } from "../scan";
import type { ScanOptions } from "../scan/options";
import { packFacts, type PackedFacts } from "../scan/packed";
import { loadFastParser } from "../scan/script/fast-parse";

export interface Batch {
  readonly sources: readonly string[];
  /** For each source, the number of its options. */
  readonly optionIds: readonly number[];
  /** The options that this thread has not been sent yet. The scanner keeps what it derives from each object. */
  readonly newOptions: ReadonlyMap<number, ScanOptions>;
  /** Otherwise the sender checks the sources that are skimmed. */
  readonly checksSyntax: boolean;
}

const optionsById = new Map<number, ScanOptions>();

/** Runs on a worker thread. */
export function scanBatch({ sources, optionIds, newOptions, checksSyntax }: Batch): PackedFacts {
  loadFastParser();
  for (const [id, options] of newOptions) optionsById.set(id, options);
  return packFacts(sources.map((source, index) => scan(source, optionsById.get(optionIds[index])!, checksSyntax)));
}
