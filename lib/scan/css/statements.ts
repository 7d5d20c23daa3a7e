import { type Tokens, wordAt } from "./tokens";

/** A rule or a declaration. `first`, `end` and `block` are token indices. */
export interface Statement {
  readonly kind: "at-rule" | "rule" | "declaration" | "junk";
  /** In lower case and with no vendor prefix: `@keyframes`, `animation-name`. Empty for the other kinds. */
  readonly name: string;
  readonly first: number;
  /** The `;`, `{` or `}` after the prelude or value, or the token count. */
  readonly end: number;
  readonly hasBlock: boolean;
  readonly parent: Statement | undefined;
}

/** Every statement at every depth, in source order. */
export function statementsOf(tokens: Tokens): Statement[] {
  const { list, text } = tokens;
  const statements: Statement[] = [];
  let parent: Statement | undefined;
  for (let first = 0; first < list.length;) {
    const limit = parent ? list[parent.end].close : list.length;
    if (first >= limit) {
      parent = parent?.parent;
      first = limit + 1;
      continue;
    }
    const { type, start } = list[first];
    const hasColon = type === "ident" && list[first + 1]?.type === ":";
    // The value of a custom property may hold braces: `--mixin: { color: red }`.
    const endsAtBrace = !(hasColon && parent && text.startsWith("--", start));
    let end = first;
    while (end < limit && list[end].type !== ";" && !(endsAtBrace && list[end].type === "{")) end = list[end].close + 1;
    end = Math.min(end, limit);
    const hasBlock = end < limit && list[end].type === "{";
    const kind = type === "at" ? "at-rule" : hasBlock ? "rule" : hasColon && parent ? "declaration" : "junk";
    let name = kind === "at-rule" || kind === "declaration" ? wordAt(tokens, first) : "";
    if (name[0] === "-" || name[1] === "-") name = name.replace(/^(@?)-[a-z]+-/, "$1");
    const statement: Statement = { kind, name, first, end, hasBlock, parent };
    statements.push(statement);
    if (hasBlock) parent = statement;
    first = end < limit ? end + 1 : limit;
  }
  return statements;
}

/** The offsets of a whole statement, with its block or semicolon. */
export function rangeOf({ list, text }: Tokens, { first, end, hasBlock }: Statement): [start: number, end: number] {
  const last = hasBlock ? list[end].close : list[end]?.type === ";" ? end : end - 1;
  return [list[first].start, list[last]?.end ?? text.length];
}
