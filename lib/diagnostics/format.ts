import path from "node:path";
import type { Diagnostic } from "./diagnostic";

const LONGEST_CHAIN = 8;

export interface FormatOptions {
  /** Paths are shown relative to this folder. */
  readonly context: string;
  readonly colors?: boolean;
}

/** `path:line:column`, or as much of it as is known. */
export function formatPlace({ file, moduleName, line, column }: Diagnostic, context: string): string {
  const name = file ? path.relative(context, file).replaceAll(path.sep, "/") : moduleName;
  return name ? [name, line, column].filter((part) => part !== undefined).join(":") : "";
}

function formatChain(chain: readonly string[]): string {
  const hidden = chain.length - LONGEST_CHAIN;
  const shown = hidden > 1 ? [...chain.slice(0, LONGEST_CHAIN - 1), `(${hidden} more)`, ...chain.slice(-1)] : chain;
  return shown.map((name) => `  imported by ${name}`).join("\n");
}

/** The place, the cause, a code frame, the import chain and the remedy. */
export function formatDiagnostic(diagnostic: Diagnostic, { context, colors }: FormatOptions): string {
  const paint = (code: number, text: string): string => (colors ? `\x1b[${code}m${text}\x1b[0m` : text);
  const { severity, message, frame, chain, remedy } = diagnostic;
  const place = formatPlace(diagnostic, context);
  const parts = [`${place && `${paint(1, place)}: `}${paint(severity === "error" ? 31 : 33, message)}`];
  if (frame) parts.push(frame);
  if (chain?.length) parts.push(paint(2, formatChain(chain)));
  if (remedy) parts.push(paint(36, remedy));
  return parts.join("\n");
}

const compareText = (a = "", b = ""): number => (a < b ? -1 : a > b ? 1 : 0);

/** Orders by place, so that a report never depends on timing. */
export function compareDiagnostics(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.file ?? a.moduleName, b.file ?? b.moduleName) ||
    (a.line ?? 0) - (b.line ?? 0) ||
    (a.column ?? 0) - (b.column ?? 0) ||
    compareText(a.message, b.message)
  );
}
