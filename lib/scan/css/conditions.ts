import type { Condition } from "./types";

/** The text to put before and after a sheet so that the conditions apply to it. */
export function wrapperOf(conditions: readonly Condition[]): [before: string, after: string] {
  // The layer is innermost, because an `@import` whose conditions fail does not declare its layer.
  const preludes = conditions.flatMap(({ layer, supports, media }) => [
    ...(supports ? [`@supports (${supports})`] : []),
    ...(media ? [`@media ${media}`] : []),
    ...(layer === undefined ? [] : [`@layer ${layer}`.trim()]),
  ]);
  return [preludes.map((prelude) => `${prelude} {\n`).join(""), "}\n".repeat(preludes.length)];
}

/** An `@import` that the browser follows. One rule holds one set of conditions, so more of them nest in `data:` URLs. */
export function importRule(url: string, conditions: readonly Condition[]): string {
  let rule = "";
  for (const { layer, supports, media } of conditions.length > 0 ? conditions.toReversed() : [{}]) {
    const target = rule ? `url("data:text/css,${encodeURIComponent(rule)}")` : url;
    const words = ["@import", target, layer === "" ? "layer" : layer && `layer(${layer})`];
    rule = `${[...words, supports && `supports(${supports})`, media].filter(Boolean).join(" ")};`;
  }
  return rule;
}

/** Adds a condition, unless the chain has it already: that keeps an import cycle finite. */
export function withCondition(chain: readonly Condition[], condition: Condition): readonly Condition[] {
  const key = JSON.stringify(condition);
  return key === "{}" || chain.some((known) => JSON.stringify(known) === key) ? chain : [...chain, condition];
}
