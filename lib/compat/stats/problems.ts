import type { Diagnostic, Severity } from "../../diagnostics/diagnostic";
import { formatDiagnostic } from "../../diagnostics/format";
import type { Compilation } from "../compilation";
import { diagnosticsFor } from "../errors";
import { isFilteredOut, type StatsSettings } from "./options";

export interface StatsError {
  /** The place, the cause, the code frame, the import chain and the remedy. */
  message: string;
  code: string;
  file?: string;
  moduleName?: string;
  loc?: string;
  moduleTrace?: { originName: string; moduleName?: string }[];
  details?: string;
  stack?: string;
  compilerPath?: string;
}

export function problemsOf(compilation: Compilation, severity: Severity, withChildren: boolean): Diagnostic[] {
  const errors = severity === "error" ? compilation.getErrors() : compilation.getWarnings();
  const own = errors.flatMap((error) => diagnosticsFor(error, severity, compilation));
  return withChildren ? own.concat(compilation.children.flatMap((child) => problemsOf(child, severity, true))) : own;
}

/** Where the children are not shown, their problems are the parent's. */
export function statsErrors(compilation: Compilation, severity: Severity, settings: StatsSettings): StatsError[] {
  const errors = problemsOf(compilation, severity, !settings.children).map((diagnostic): StatsError => {
    const { code, file, moduleName, line, column, chain = [] } = diagnostic;
    const cause = diagnostic.cause as { details?: string; stack?: string } | undefined;
    const trace = chain.map((originName, index) => ({ originName, moduleName: chain[index - 1] ?? moduleName }));
    const shown = settings.moduleTrace ? diagnostic : { ...diagnostic, chain: undefined };
    return {
      message: formatDiagnostic(shown, { context: settings.context, colors: !!settings.colors }),
      code,
      file,
      moduleName,
      loc: line === undefined ? undefined : [line, column].filter(Boolean).join(":"),
      moduleTrace: settings.moduleTrace ? trace : undefined,
      details: settings.errorDetails === true ? cause?.details : undefined,
      stack: settings.errorStack ? cause?.stack : undefined,
    };
  });
  return severity === "error"
    ? errors
    : errors.filter((error) => !isFilteredOut(settings.warningsFilter, error.message, error));
}
