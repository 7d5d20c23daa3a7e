import { statementsOf } from "./statements";
import { tokenize, type Tokens } from "./tokens";
import type { Part } from "./types";

const NO_SPACE_AFTER = new Set(["{", "}", ";", ",", "(", "function"]);
const NO_SPACE_BEFORE = new Set(["{", "}", ";", ",", ")"]);

/**
 * Removes comments, and the white space that cannot matter. Every token stays as it is, so it is safe on any text.
 * `onToken` learns where each token went.
 */
export function compact(tokens: Tokens, onToken?: (from: number, to: number) => void): string {
  const { text, list } = tokens;
  const valueStarts = new Set<number>();
  const lastSemicolons = new Set<number>();
  for (const { kind, first, end } of statementsOf(tokens)) {
    if (kind !== "declaration") continue;
    // In `--empty: ;` the space is the value.
    if (first + 2 < end) valueStarts.add(first + 2);
    if (list[end]?.type === ";" && list[end + 1]?.type === "}" && first + 2 < end) lastSemicolons.add(end);
  }
  let result = "";
  for (const [index, { type, start, end }] of list.entries()) {
    const previous = list[index - 1];
    if (previous && previous.end < start) {
      const isNeedless = valueStarts.has(index) || NO_SPACE_AFTER.has(previous.type) || NO_SPACE_BEFORE.has(type);
      // A line break is what ends an unclosed string.
      if (previous.type === "bad-string" || previous.type === "\\") result += "\n";
      else if (!isNeedless || (previous.type === ":" && (type === ";" || type === "}"))) {
        result += text.slice(previous.end, start).replace(/\/\*.*?\*\//gs, "") ? " " : "/**/";
      }
    }
    onToken?.(start, result.length);
    if (!lastSemicolons.has(index)) result += text.slice(start, end);
  }
  return result;
}

/** The `/*! ... *\/` comments, each once. */
export function licencesOf({ text, comments }: Tokens): string[] {
  return [
    ...new Set(comments.filter(({ start }) => text[start + 2] === "!").map(({ start, end }) => text.slice(start, end))),
  ];
}

/** Compacts CSS that has holes for values only known when the bundle runs. */
export function compactParts(parts: readonly Part[]): Part[] {
  const HOLE = "\uffff";
  const holes = parts.filter((part) => typeof part !== "string");
  const tokens = tokenize(parts.map((part) => (typeof part === "string" ? part : HOLE)).join(""));
  const pieces = (licencesOf(tokens).join("") + compact(tokens)).split(HOLE);
  if (pieces.length !== holes.length + 1) return [...parts];
  return pieces.flatMap((piece, index) => (index < holes.length ? [piece, holes[index]] : [piece]));
}
