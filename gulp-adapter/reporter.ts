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
  /** Then it is not called again, with its own error. */
  private hasCallbackThrown = false;

  constructor(private readonly callback: BuildCallback | undefined) {}

  get hasCallback(): boolean {
    return this.callback !== undefined;
  }

  get isQuiet(): boolean {
    return Boolean(this.settings.quiet || this.settings.silent);
  }

  /** Says that the output is not what the user expects, and so is printed even when quiet. */
  notice(diagnostic: Diagnostic): void {
    console.log(`${PLUGIN_NAME}: ${describeDiagnostics([diagnostic], wantsColors(process.stdout))}`);
  }

  /** Gives the error of a failed build, which is not printed here: whoever handles it does that. */
  built(stats: AnyStats): Error | undefined {
    const errors = errorsOf(stats);
    if (this.callback) this.call(null, stats);
    else if (!this.isQuiet) this.print(stats, errors.length > 0);
    return errors.length > 0 ? toPluginError(describeDiagnostics(errors), errors) : undefined;
  }

  /** For a build that could not run. */
  crashed(cause: unknown): Error {
    const error = toPluginError(describeError(cause), (cause as { diagnostics?: Diagnostic[] })?.diagnostics, cause);
    try {
      if (!this.hasCallbackThrown) this.call(error);
      return error;
    } catch (thrown) {
      return toPluginError(describeError(thrown), [], thrown);
    }
  }

  /** For an error that nobody else will show. */
  printError(error: Error): void {
    if (!this.callback) console.error(`${PLUGIN_NAME}: the build failed.\n${error.message}`);
  }

  private call(error: Error | null, stats?: AnyStats): void {
    this.hasCallbackThrown = true;
    this.callback?.(error, stats);
    this.hasCallbackThrown = false;
  }

  private print(stats: AnyStats, hasFailed: boolean): void {
    const over = { ...(this.settings.verbose && VERBOSE), ...(hasFailed && { errors: false }) };
    const text = describeStats(stats, wantsColors(process.stdout), over);
    if (text) console.log(text);
  }
}
