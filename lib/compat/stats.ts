import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Compilation } from "./compilation";
import type { StatsCompilation } from "./stats/json";
import type { StatsRequest } from "./stats/options";

export type { StatsCompilation };

/** The report on one compilation. */
export class Stats {
  constructor(readonly compilation: Compilation) {}

  get hash(): string | undefined {
    return this.compilation.hash;
  }

  get startTime(): number {
    return this.compilation.startTime;
  }

  get endTime(): number | undefined {
    return this.compilation.endTime;
  }

  /** Every error and then every warning as a record, those of plugins and child compilations included. */
  get diagnostics(): Diagnostic[] {
    if (!this.hasErrors() && !this.hasWarnings()) return [];
    const { problemsOf } = require("./stats/problems") as typeof import("./stats/problems");
    return [...problemsOf(this.compilation, "error", true), ...problemsOf(this.compilation, "warning", true)];
  }

  hasErrors(): boolean {
    const { compilation } = this;
    return compilation.getErrors().length > 0 || compilation.children.some((child) => child.getStats().hasErrors());
  }

  hasWarnings(): boolean {
    const { compilation } = this;
    return compilation.getWarnings().length > 0 || compilation.children.some((child) => child.getStats().hasWarnings());
  }

  toJson(options?: StatsRequest): StatsCompilation {
    const { statsJson } = require("./stats/json") as typeof import("./stats/json");
    return statsJson(this.compilation, this.compilation.createStatsOptions(options));
  }

  /** With no argument, the configuration's `stats` decides what is shown. */
  toString(options: StatsRequest = this.compilation.options.stats): string {
    const { statsText } = require("./stats/text") as typeof import("./stats/text");
    return statsText(this.compilation, this.compilation.createStatsOptions(options, { forToString: true }));
  }
}
