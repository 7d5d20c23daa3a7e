import { stripVTControlCharacters } from "node:util";
import { loaderFailed, loaderReported } from "../diagnostics/catalogue/load";
import { installPackage, packageNameOf } from "../diagnostics/catalogue/resolve";
import { DiagnosticError, type Diagnostic, type Severity } from "../diagnostics/diagnostic";

function textOf(thrown: unknown): string {
  const { message, stack } = (thrown ?? {}) as Partial<Error>;
  if (typeof message !== "string") return String(thrown);
  const text = stripVTControlCharacters(message).replace(/^\n+|\s+$/g, "");
  // These are slips in the loader itself, whose message means little without its place.
  const isSlip = thrown instanceof TypeError || thrown instanceof ReferenceError || thrown instanceof RangeError;
  const place = isSlip && /^\s+at .*/m.exec(stack ?? "")?.[0];
  return place ? `${String(thrown)}\n${place}` : text || String(thrown);
}

function remedyFor(thrown: unknown): string | undefined {
  const { message, name } = (thrown ?? {}) as Partial<Error>;
  const missing = /Cannot find (?:module|package) '([@\w][^':]*)'/.exec(String(message))?.[1];
  if (missing) return installPackage(packageNameOf(missing), true);
  return name === "LoaderRunnerError" ? "Check the loader's name: most end in -loader." : undefined;
}

/** What a loader threw, or passed to its callback. */
export function failureOf(thrown: unknown, loader: string, file: string | undefined): Diagnostic[] {
  if (thrown instanceof DiagnosticError) return thrown.diagnostics.map((diagnostic) => ({ file, ...diagnostic }));
  return [{ ...loaderFailed(loader, textOf(thrown), remedyFor(thrown)), file, cause: thrown }];
}

/** What a loader gave to `emitError` or `emitWarning`. */
export function reportOf(severity: Severity, reported: unknown, loader: string, file: string | undefined): Diagnostic {
  return { ...loaderReported(severity, loader, textOf(reported)), file, cause: reported };
}
