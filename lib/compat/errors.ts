import type { Diagnostic, Severity } from "../diagnostics/diagnostic";
import { formatDiagnostic } from "../diagnostics/format";
import type { Compilation } from "./compilation";

export class WebpackError extends Error {
  details: string | undefined;
  module: any;
  loc: any;
  hideStack: boolean | undefined;
  chunk: any;
  file: string | undefined;
}

/** Tools that group errors go by these names. */
const ERROR_NAMES = new Map([
  ["module-not-found", "ModuleNotFoundError"],
  ["syntax-error", "ModuleParseError"],
  ["loader-failed", "ModuleBuildError"],
]);

const origins = new WeakMap<object, Diagnostic>();

/** The engine's diagnostic that an error stands for, if it is not a plugin's own. */
export const originOf = (error: unknown): Diagnostic | undefined => origins.get(error as object);

/** A diagnostic as plugins expect it in `compilation.errors` and `warnings`. */
export function errorFor(diagnostic: Diagnostic, compilation: Compilation): WebpackError {
  const { message, code, line, column, moduleName, cause } = diagnostic;
  const error = new WebpackError(message, cause === undefined ? undefined : { cause });
  error.name = ERROR_NAMES.get(code) ?? "WebpackError";
  error.stack = formatDiagnostic(diagnostic, { context: compilation.compiler.context });
  error.hideStack = true;
  error.file = diagnostic.file;
  if (line !== undefined) error.loc = { start: { line, column: (column ?? 1) - 1 } };
  if (moduleName !== undefined) {
    Object.defineProperty(error, "module", {
      configurable: true,
      enumerable: false,
      get: () => compilation.views.moduleNamed(moduleName),
      set: (value) => Object.defineProperty(error, "module", { value, writable: true }),
    });
  }
  origins.set(error, diagnostic);
  return error;
}

/** The other way: plugins put errors, plain objects and strings into those lists, and may reword ours. */
export function diagnosticsFor(error: any, severity: Severity, compilation: Compilation): Diagnostic[] {
  const origin = originOf(error);
  if (origin) return [{ ...origin, severity, message: error.message }];
  if (error?.name === "DiagnosticError") return error.diagnostics.map((each: Diagnostic) => ({ ...each, severity }));
  const start = error?.loc?.start;
  const owner = error?.module?.readableIdentifier?.(compilation.requestShortener);
  return [
    {
      severity,
      code: "plugin",
      message: String(error?.message ?? error),
      moduleName:
        owner ?? (typeof error?.file === "string" ? compilation.requestShortener.shorten(error.file) : undefined),
      line: start?.line,
      column: start?.column,
      cause: error,
    },
  ];
}
