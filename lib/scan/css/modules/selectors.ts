import type { Draft } from "../draft";
import { wordAt } from "../tokens";
import type { Names } from "./names";

export interface SelectorFacts {
  /** The local classes, when each selector of the list is one local class and nothing more. */
  readonly soleClasses: readonly string[] | undefined;
  /** Each selector of the list has a local class or id. */
  readonly isPure: boolean;
}

/** Makes the classes and ids of a selector list local, and removes `:global` and `:local`. */
export function scanSelectors(draft: Draft, names: Names, first: number, end: number): SelectorFacts {
  const { tokens } = draft;
  const { list } = tokens;
  // A bare `:global` lasts until its selector or its bracket ends.
  const startsLocal = draft.settings.mode === "local";
  const brackets = [{ close: end, outside: false, unwrap: false }];
  let isLocal = startsLocal;
  let isPure = true;
  let hasLocal = false;
  let others = 0;
  let selectors = 1;
  const classes: string[] = [];

  for (let at = first; at < end; at++) {
    const { type, start, close } = list[at];
    const bracket = brackets[brackets.length - 1];
    const next = at + 1 < end && list[at + 1].start === list[at].end ? list[at + 1] : undefined;
    const pseudo = type === ":" && next ? /^(global|local)\(?$/.exec(wordAt(tokens, at + 1)) : null;
    if (at === bracket.close) {
      if (bracket.unwrap) draft.replaceTokens(at, at);
      isLocal = brackets.pop()!.outside;
    } else if (type === ",") {
      if (brackets.length > 1) continue;
      isLocal = startsLocal;
      isPure &&= hasLocal;
      hasLocal = false;
      selectors++;
    } else if (pseudo) {
      const outside = isLocal;
      isLocal = pseudo[1] === "local";
      at++;
      if (next!.type === "function") brackets.push({ close: next!.close, outside, unwrap: true });
      // A selector of nothing but `:global` wraps nested rules.
      if (next!.type === "ident" && end - first === 2) draft.replace(start, next!.end, "&");
      else draft.replace(start, next!.end);
    } else if (isLocal && (type === "hash" || (type === "." && next?.type === "ident"))) {
      if (type === ".") classes.push(names.at(++at));
      else others++;
      names.localizeToken(at, "class");
      hasLocal = true;
    } else {
      others++;
      if (type === "[") at = close;
      else if (close > at) brackets.push({ close, outside: isLocal, unwrap: false });
      const namesTransition = type === "function" && wordAt(tokens, at).startsWith("view-transition-");
      if (namesTransition && isLocal && draft.settings.parser.customIdents !== false) {
        if (list[at + 1]?.type === "ident" && wordAt(tokens, at + 1) !== "root") names.localizeToken(++at, "ident");
      }
    }
  }
  return {
    soleClasses: others === 0 && classes.length === selectors ? classes : undefined,
    isPure: isPure && hasLocal,
  };
}
