import { impureSelector } from "../../../diagnostics/catalogue/styles";
import type { Draft } from "../draft";
import type { Statement } from "../statements";
import { Composition } from "./composes";
import { IdentifierScanner } from "./identifiers";
import { Names } from "./names";
import { scanSelectors, type SelectorFacts } from "./selectors";
import { scanValues, substituteValues } from "./values";

/** Makes the names of a CSS module local and records its exports. Gives the statements that stay in the sheet. */
export function scanModule(draft: Draft): Statement[] {
  const { list } = draft.tokens;
  const names = new Names(draft);
  const statements = scanValues(draft, names);
  const identifiers = new IdentifierScanner(draft, names, statements);
  const composition = new Composition(draft, names);
  const rules = new Map<Statement | undefined, SelectorFacts>();
  const mustBePure = draft.settings.parser.pure && !draft.text.includes("cssmodules-pure-no-check");

  for (const statement of statements) {
    const { kind, name, first, end, parent } = statement;
    if (kind === "rule" && parent?.name !== "@keyframes") {
      const facts = scanSelectors(draft, names, first, end);
      const isPure = facts.isPure || (rules.get(parent)?.isPure ?? false);
      rules.set(statement, { ...facts, isPure });
      if (mustBePure && !isPure && !draft.commentBefore(first).includes("cssmodules-pure-ignore")) {
        draft.report(impureSelector(), first);
      }
    } else if (name === "composes" || name === "compose-with") {
      composition.add(statement, rules.get(parent)?.soleClasses);
      continue;
    } else if (name === "@scope" || name === "@custom-selector") {
      scanSelectors(draft, names, first + 1, end);
    } else if (kind !== "rule" && kind !== "junk") identifiers.scan(statement);

    const outer = rules.get(parent);
    if (kind === "at-rule" && outer) rules.set(statement, { isPure: outer.isPure, soleClasses: undefined });
    if (list[first].type !== ";") substituteValues(draft, names, kind === "declaration" ? first + 2 : first, end);
  }
  identifiers.finish();
  composition.finish();
  return statements;
}
