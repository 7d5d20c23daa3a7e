import { strayBrace, unclosedCss } from "../../diagnostics/catalogue/styles";
import type { Draft } from "./draft";

/**
 * A browser closes whatever is open at the end of a file. In a bundle the next sheet follows, and would be swallowed
 * by an open comment or block, or lose its first rule to a stray `;`. So the end is made explicit.
 */
export function closeEnding(draft: Draft): void {
  const { text, tokens, statements } = draft;
  const { list, unclosed } = tokens;
  let ending = unclosed.map(({ closer }) => closer).join("");
  if (ending) draft.problems.push({ ...unclosedCss(unclosed[0].closer), start: unclosed[0].start });
  const last = statements.findLast(({ parent }) => !parent);
  if (last?.kind === "junk") ending += "{}";
  else if (last?.kind === "at-rule" && last.end === list.length && !/^@(?:import|charset|value)$/.test(last.name)) {
    ending += ";";
  }
  if (ending) draft.replace(text.length, text.length, ending);
}

/** A map comment of the input would be wrong in the bundle. */
export function removeMapComments(draft: Draft): void {
  for (const { start, end } of draft.tokens.comments) {
    const isClosed = draft.text.startsWith("*/", end - 2);
    if (isClosed && /^\/\*\s*[#@] sourceMappingURL=/.test(draft.text.slice(start, start + 30)))
      draft.replace(start, end);
  }
}

/** A `}` too many would close the block that an `@import`'s condition puts around the sheet. A `]` is as wrong, and harmless. */
export function disarmStrayBraces(draft: Draft): void {
  const { list } = draft.tokens;
  for (let at = 0; at < list.length; at = list[at].close + 1) {
    if (list[at].type !== "}") continue;
    draft.report(strayBrace(), at);
    if (draft.settings.conditions.length > 0) draft.replaceTokens(at, at, "]");
  }
}
