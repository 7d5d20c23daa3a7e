import type { Options } from "../../config/options";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { type HotRecords, readRecords, type Records, writeRecords } from "../../naming/records";
import type { Job } from "../job";

/** Keeps the records of the last build that was delivered: in memory, and at `recordsPath` if there is one. */
export class Recorder {
  private records: Records | undefined;

  constructor(
    private readonly options: Options,
    diagnostics: Diagnostic[],
  ) {
    if (options.recordsInputPath) this.records = readRecords(options.recordsInputPath, diagnostics);
  }

  get hot(): HotRecords | undefined {
    return this.records?.hot;
  }

  /** Gives a function that undoes it. */
  commit({ linkage, chunkGraph, diagnostics }: Job, hot: HotRecords | undefined): () => void {
    const before = this.records;
    const modules = this.options.recordsOutputPath ? [...linkage.modules.keys()] : [];
    const moduleIds = modules
      .map((module) => [module.recipe.qualifiedName ?? module.recipe.name, chunkGraph.moduleId(module)!] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const records = { moduleIds, hot };
    this.keep(records, diagnostics);
    return () => {
      if (this.records === records) this.keep(before ?? { moduleIds: [] }, []);
    };
  }

  private keep(records: Records, diagnostics: Diagnostic[]): void {
    this.records = records;
    if (this.options.recordsOutputPath) writeRecords(this.options.recordsOutputPath, records, diagnostics);
  }
}
