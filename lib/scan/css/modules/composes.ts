import * as problems from "../../../diagnostics/catalogue/styles";
import type { Draft } from "../draft";
import type { Statement } from "../statements";
import { splitAtCommas, wordAt } from "../tokens";
import type { Part } from "../types";
import type { Names } from "./names";

/** A finished value, or the token of a class of this file, which may be defined further down. */
type Composed = readonly Part[] | number;

/** Collects `composes` declarations, and then adds what they name to the exports. */
export class Composition {
  private readonly composed = new Map<string, Composed[]>();

  constructor(
    private readonly draft: Draft,
    private readonly names: Names,
  ) {}

  add(statement: Statement, classes: readonly string[] | undefined): void {
    const { draft, names } = this;
    const { tokens } = draft;
    draft.remove(statement);
    if (!classes) return draft.report(problems.composesNeedsOneClass(), statement.first);
    const found: Composed[] = [];
    for (const [first, end] of splitAtCommas(tokens, statement.first + 2, statement.end)) {
      const hasSource = end - first > 2 && wordAt(tokens, end - 2) === "from";
      const file = hasSource ? names.fileAt(end - 1) : undefined;
      if (hasSource && file === undefined && wordAt(tokens, end - 1) !== "global") {
        return draft.report(problems.malformedComposes(), end - 1);
      }
      for (let at = first; at < (hasSource ? end - 2 : end); at = tokens.list[at].close + 1) {
        if (wordAt(tokens, at) === "global(") found.push([names.at(at + 1)]);
        else if (wordAt(tokens, at) === "local(") found.push([names.localName(names.at(at + 1))]);
        else if (tokens.list[at].type !== "ident") draft.report(problems.malformedComposes(), at);
        else if (file !== undefined) found.push([names.imported(file, names.at(at), at)]);
        else found.push(hasSource ? [names.at(at)] : (names.values.get(names.at(at)) ?? at));
      }
    }
    for (const name of classes) this.composed.set(name, [...(this.composed.get(name) ?? []), ...found]);
  }

  finish(): void {
    const { draft, names } = this;
    const ownNames = new Map(draft.exports);
    for (const [name, direct] of this.composed) {
      const parts = [...(ownNames.get(name) ?? [])];
      const seen = new Set([name]);
      const pending = direct.toReversed();
      for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
        if (typeof next !== "number") {
          parts.push(" ", ...next);
          continue;
        }
        const other = names.at(next);
        if (seen.has(other)) continue;
        seen.add(other);
        if (names.classes.has(other)) {
          parts.push(" ", ...ownNames.get(other)!);
          pending.push(...(this.composed.get(other) ?? []).toReversed());
        } else if (direct.includes(next)) draft.report(problems.unknownComposedClass(other, names.classes), next);
      }
      draft.exports.set(name, parts);
    }
  }
}
