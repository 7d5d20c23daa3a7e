import type { Draft } from "./draft";
import type { Statement } from "./statements";
import { splitAtCommas, textBetween } from "./tokens";

/** What can stand for `(--name)` inside a longer query, if anything can. */
function asCondition(draft: Draft, { first, end }: Statement): string | undefined {
  const { tokens } = draft;
  const queries = splitAtCommas(tokens, first + 2, end);
  if (queries.some(([from]) => tokens.list[from]?.type !== "(")) return undefined;
  const texts = queries.map(([from, to]) => {
    const text = textBetween(tokens, from, to);
    return tokens.list[from].close === to - 1 ? text : `(${text})`;
  });
  return texts.length === 1 ? texts[0] : `(${texts.join(" or ")})`;
}

/** Expands `@custom-media` and `@custom-selector` where the file that defines them uses them. */
export function expandCustomRules(draft: Draft): void {
  const { tokens, statements, settings } = draft;
  const { list } = tokens;
  const definitions = new Map<string, Statement>();
  for (const statement of statements) {
    const { name, first } = statement;
    if (name === "@custom-media" && settings.parser.customMedia !== false) {
      definitions.set(`(${textBetween(tokens, first + 1, first + 2)})`, statement);
    } else if (name === "@custom-selector" && settings.parser.customSelectors !== false) {
      definitions.set(textBetween(tokens, first + 1, first + 3), statement);
    }
  }
  if (definitions.size === 0) return;

  const expand = (text: string, depth = 0): string =>
    text.replace(/\(--[\w-]+\)|:--[\w-]+/g, (use) => {
      const definition = depth < 8 ? definitions.get(use) : undefined;
      if (!definition) return use;
      const { first, end } = definition;
      const value = use[0] === ":" ? `:is(${textBetween(tokens, first + 3, end)})` : asCondition(draft, definition);
      return value ? expand(value, depth + 1) : use;
    });

  for (const { kind, name, first, end } of statements) {
    if (kind !== "rule" && name !== "@media") continue;
    for (let at = first; at < end - 1; at++) {
      if (list[at].type !== (kind === "rule" ? ":" : "(")) continue;
      const last = at + (kind === "rule" ? 1 : 2);
      const use = textBetween(tokens, at, last + 1).replace(/\s/g, "");
      const definition = definitions.get(use);
      if (!definition) continue;
      const isWholeQuery = kind !== "rule" && at === first + 1 && last === end - 1;
      draft.replaceTokens(
        at,
        last,
        expand(isWholeQuery ? textBetween(tokens, definition.first + 2, definition.end) : use),
      );
    }
  }
}
