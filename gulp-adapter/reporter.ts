import type { Diagnostic } from "../lib/diagnostics/diagnostic";
import {
  type AnyStats,
  describeDiagnostics,
  describeError,
  describeStats,
  errorsOf,
  VERBOSE,
  wantsColors,
} from "../lib/hosts/shared/report";
import type { BuildCallback, PackSettings } from "./options";

const PLUGIN_NAME = "vinyl-pack";

/** The error of a failed task. Its message holds every error of the build, so it needs no stack. */
export function toPluginError(message: string, diagnostics: readonly Diagnostic[] = [], cause?: unknown): Error {
  const PluginError = require("plugin-error") as typeof import("plugin-error");
  const error = new PluginError(PLUGIN_NAME, message, { showProperties: false, showStack: false });
  return Object.assign(error, { diagnostics, cause, fileName: diagnostics[0]?.file, lineNumber: diagnostics[0]?.line });
}

/** Tells the user how builds went: on the terminal, or through the callback that replaces it. */
export class Reporter {
  settings: PackSettings = {};

  constructor(private readonly callback: BuildCallback | undefined) {}

  get isQuiet(): boolean {
    return Boolean(this.settings.quiet || this.settings.silent);
  }

  notice(diagnostic: Diagnostic): void {
    if (!this.isQuiet) console.log(`${PLUGIN_NAME}: ${describeDiagnostics([diagnostic], wantsColors(process.stdout))}`);
  }

  /** Gives the error of a failed build, which is not printed here: whoever handles it does that. */
  built(stats: AnyStats): Error | undefined {
    const errors = errorsOf(stats);
    if (this.callback) this.callback(null, stats);
    else if (!this.isQuiet) this.print(stats, errors.length > 0);
    return errors.length > 0 ? toPluginError(describeDiagnostics(errors), errors) : undefined;
  }

  /** For a build that could not run. */
  crashed(cause: unknown): Error {
    const error = toPluginError(describeError(cause), (cause as { diagnostics?: Diagnostic[] })?.diagnostics, cause);
    this.callback?.(error);
    return error;
  }

  /** For an error that nobody else will show. */
  printError(error: Error): void {
    if (!this.callback) console.error(`${PLUGIN_NAME}: the build failed.\n${error.message}`);
  }

  private print(stats: AnyStats, hasFailed: boolean): void {
    const over = { ...(this.settings.verbose && VERBOSE), ...(hasFailed && { errors: false }) };
    const text = describeStats(stats, wantsColors(process.stdout), over);
    if (text) console.log(text);
  }
}
