import type { Diagnostic, Problem } from "./diagnostic";

const CONTEXT_LINES = 2;
const FRAME_WIDTH = 110;

export interface Position {
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;
}

export function positionOf(source: string, offset: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let at = source.indexOf("\n"); at !== -1 && at < offset; at = source.indexOf("\n", at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** The lines around a position, with a caret under it. Long lines are cut to a window around the column. */
export function codeFrame(source: string, { line, column }: Position): string {
  const first = Math.max(1, line - CONTEXT_LINES);
  const lines = source.split("\n", line + CONTEXT_LINES).slice(first - 1);
  if (lines.at(-1) === "" && first + lines.length - 1 > line) lines.pop();
  const gutter = String(first + lines.length - 1).length;
  const left = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const rows: string[] = [];
  for (const [index, whole] of lines.entries()) {
    // Control characters in a source must not reach the terminal as commands.
    const text = whole.slice(left, left + FRAME_WIDTH).replace(/[^\t\P{Cc}]/gu, " ");
    const number = first + index;
    rows.push(`${number === line ? ">" : " "} ${String(number).padStart(gutter)} | ${text}`.trimEnd());
    if (number === line) {
      rows.push(`  ${" ".repeat(gutter)} | ${text.slice(0, column - 1 - left).replace(/[^\t]/g, " ")}^`);
    }
  }
  return rows.join("\n");
}

/** Gives a problem its file, line, column and code frame. */
export function locate(problem: Problem, file: string | undefined, source: string, offset: number): Diagnostic {
  const { severity, code, message, remedy } = problem;
  const position = positionOf(source, offset);
  return { severity, code, message, remedy, file, ...position, frame: codeFrame(source, position) };
}
