import { malformedValue } from "../../../diagnostics/catalogue/styles";
import type { Draft } from "../draft";
import type { Statement } from "../statements";
import { splitAtCommas, textBetween, wordAt } from "../tokens";
import type { Part } from "../types";
import { requestUrl } from "../urls";
import type { Names } from "./names";

/** A range of tokens as a value, with the values and addresses in it replaced. */
function partsOf(draft: Draft, names: Names, first: number, end: number): Part[] {
  const { list, text } = draft.tokens;
  const parts: Part[] = [];
  if (first >= end) return parts;
  let copied = list[first].start;
  for (let at = first; at < end; at++) {
    const { type, start, close } = list[at];
    const request = type === "url" || type === "function" ? requestUrl(draft, at) : undefined;
    const value = type === "ident" ? names.values.get(names.at(at)) : undefined;
    if (request === undefined && !value) continue;
    parts.push(text.slice(copied, start), ...(value ?? [{ kind: "url", request: request! } as const]));
    at = Math.min(close, end - 1);
    copied = list[at].end;
  }
  return [...parts, text.slice(copied, list[end - 1].end)].filter((part) => part !== "");
}

/** `@value name: text`, and `@value a, b as c from "./file.css"`. */
function scanValueRule(draft: Draft, names: Names, { first, end }: Statement): void {
  const { tokens } = draft;
  const define = (name: string, parts: Part[]): void => {
    names.values.set(name, parts);
    draft.exports.set(name, parts);
  };
  const hasColon = tokens.list[first + 2]?.type === ":";
  const file = !hasColon && end - first > 3 && wordAt(tokens, end - 2) === "from" ? names.fileAt(end - 1) : undefined;
  if (file !== undefined) {
    const inset = tokens.list[first + 1].type === "(" ? 1 : 0;
    for (const [from, to] of splitAtCommas(tokens, first + 1 + inset, end - 2 - inset)) {
      if (to - from !== 1 && !(to - from === 3 && wordAt(tokens, from + 1) === "as"))
        draft.report(malformedValue(), from);
      else define(names.at(to - 1), [names.imported(file, names.at(from), from)]);
    }
  } else if (first + 1 < end && tokens.list[first + 1].type === "ident") {
    define(names.at(first + 1), partsOf(draft, names, first + (hasColon ? 3 : 2), end));
  } else draft.report(malformedValue(), first);
}

/** Reads `@value`, `:import()` and `:export`, removes them, and gives the statements that are left. */
export function scanValues(draft: Draft, names: Names): Statement[] {
  const { tokens } = draft;
  const blocks = new Map<Statement | undefined, { file?: string }>();
  return draft.statements.filter((statement) => {
    const { kind, name, first, end, parent } = statement;
    const block = blocks.get(parent);
    if (block) {
      if (kind !== "declaration") return false;
      const key = names.at(first);
      if (block.file === undefined) {
        names.explicitExports.add(key);
        draft.exports.set(key, partsOf(draft, names, first + 2, end));
      } else names.values.set(key, [names.imported(block.file, textBetween(tokens, first + 2, end), first)]);
      return false;
    }
    const pseudo = kind === "rule" && !parent && tokens.list[first].type === ":" ? wordAt(tokens, first + 1) : "";
    if (name === "@value") scanValueRule(draft, names, statement);
    else if (pseudo === "export" && end === first + 2) blocks.set(statement, {});
    else if (pseudo === "import(") {
      blocks.set(statement, { file: names.fileAt(first + 2) ?? textBetween(tokens, first + 2, end - 1) });
    } else return true;
    draft.remove(statement);
    return false;
  });
}

/** Puts the values in place of their names. */
export function substituteValues(draft: Draft, names: Names, first: number, end: number): void {
  if (names.values.size === 0) return;
  for (let at = first; at < end; at++) {
    const value = draft.tokens.list[at].type === "ident" && names.values.get(names.at(at));
    if (value) draft.replaceTokens(at, at, ...value);
  }
}
