import { compact } from "../../scan/css/compact";
import { rangeOf, type Statement, statementsOf } from "../../scan/css/statements";
import { textBetween, tokenize, type Tokens } from "../../scan/css/tokens";
import { needsCharset } from "./charset";

/**
 * lightningcss keeps one value for each property, which changes what some rules mean:
 *
 *     color: blue; color: red\9                              loses `blue`
 *     backdrop-filter: blur(1px); -webkit-backdrop-filter: blur(1px)   loses the standard one
 *     translate: 1px; transform: rotate(1deg)                loses `translate`
 *     background: red; background-clip: text                 becomes a shorthand that older browsers drop whole
 *
 * It also rounds `1.42857143` down, flattens `translate3d(0, 0, 0)`, turns escapes into characters, and
 * rejects `*zoom: 1`.
 */
const FRAGILE_TEXT =
  /\\|!\s*(?!important)[a-z]|(?:^|[\s:,(])-(?:webkit|moz|ms|o)-|progid:|expression\(|\d[\d.]{7}|infinity|translate3d/i;
const FRAGILE_PROPERTIES = new Set(["translate", "scale", "rotate", "background-clip"]);
/** A long `calc()` is a deep tree to it, on a native stack. */
const MOST_TOKENS = 2000;
const SIDES = ["top", "right", "bottom", "left"];
const KEYFRAME_SELECTOR = /^(?:from|to|[\d.%\s,])+$/i;
/** At-rules that hold rules which stand by themselves. */
const GROUPS = new Set(["@media", "@supports", "@layer", "@container"]);

function fragileRulesOf(tokens: Tokens): Set<Statement> {
  const fragile = new Set<Statement>();
  /** For each block, the outermost rule around it that is no mere group, and the properties that it sets. */
  const blocks = new Map<Statement | undefined, { unit: Statement | undefined; properties: Set<string> }>();
  for (const statement of statementsOf(tokens)) {
    const { kind, name, first, end, parent } = statement;
    const block = blocks.get(parent);
    if (statement.hasBlock)
      blocks.set(statement, { unit: block?.unit ?? (GROUPS.has(name) ? undefined : statement), properties: new Set() });
    const text = textBetween(tokens, first, end);
    let isFragile: boolean;
    if (kind === "declaration") {
      const { properties } = block!;
      isFragile = properties.has(name) || FRAGILE_PROPERTIES.has(name) || FRAGILE_TEXT.test(text);
      properties.add(name);
      // All four would become `inset`, which older browsers lack.
      isFragile ||= SIDES.includes(name) && SIDES.every((side) => properties.has(side));
    } else if (kind === "junk") isFragile = block?.unit !== undefined && first < end;
    else isFragile = parent?.name === "@keyframes" ? !KEYFRAME_SELECTOR.test(text) : /\\[09](?![\da-f])/i.test(text);
    // Its map counts columns in bytes, which is only right for ASCII.
    isFragile ||= needsCharset(text) || (kind === "declaration" && end - first > MOST_TOKENS);
    const unit = block?.unit ?? (kind === "declaration" ? parent : statement);
    if (isFragile && unit?.hasBlock) fragile.add(unit);
  }
  return fragile;
}

export interface Shielded {
  /** Each fragile rule is an unknown at-rule here, which the minifier copies. The other rules keep their line and column. */
  readonly text: string;
  /** Puts the rules back, without their white space. They are as long as what stood for them, so a map stays right. */
  restore(minified: string): string;
}

/** Hides from the minifier the rules whose meaning it would change. */
export function shieldFragileRules(tokens: Tokens): Shielded {
  const source = tokens.text;
  const kept = new Map<string, string>();
  let text = "";
  let copied = 0;
  for (const [start, end] of [...fragileRulesOf(tokens)]
    .map((rule) => rangeOf(tokens, rule))
    .sort((a, b) => a[0] - b[0])) {
    if (start < copied) continue;
    const original = source.slice(start, end);
    const rule = compact(tokenize(original));
    const standIn = `@_vp${kept.size.toString(36)}`.padEnd(rule.length - 1, "_") + ";";
    kept.set(standIn, rule.padEnd(standIn.length));
    const lines = original.split("\n");
    const filler = lines.length > 1 ? "\n".repeat(lines.length - 1) + " ".repeat(lines.at(-1)!.length) : "";
    text += source.slice(copied, start) + (filler ? standIn + filler : standIn.padEnd(original.length));
    copied = end;
  }
  return {
    text: text + source.slice(copied),
    restore: (minified) => minified.replace(/@_vp\w+;/g, (standIn) => kept.get(standIn) ?? standIn),
  };
}
