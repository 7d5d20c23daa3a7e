import { RuleSetCompiler } from "./compiler";
import { BasicEffectRulePlugin, BasicMatcherRulePlugin, ObjectMatcherRulePlugin } from "./plugins";
import { UseEffectRulePlugin } from "./use";

export { BasicEffectRulePlugin, BasicMatcherRulePlugin, ObjectMatcherRulePlugin, RuleSetCompiler, UseEffectRulePlugin };

const matchers = (...keys: string[]): BasicMatcherRulePlugin[] => keys.map((key) => new BasicMatcherRulePlugin(key));

/** Knows every key of `module.rules`. */
export const ruleCompiler = new RuleSetCompiler([
  new BasicMatcherRulePlugin("test", "resource"),
  ...matchers("scheme", "mimetype", "dependency"),
  new BasicMatcherRulePlugin("include", "resource"),
  new BasicMatcherRulePlugin("exclude", "resource", true),
  ...matchers("resource", "resourceQuery", "resourceFragment", "realResource", "issuer", "compiler", "issuerLayer"),
  new ObjectMatcherRulePlugin("assert", "attributes"),
  new ObjectMatcherRulePlugin("with", "attributes"),
  new ObjectMatcherRulePlugin("descriptionData"),
  ...["type", "sideEffects", "parser", "resolve", "generator", "layer", "extractSourceMap"].map(
    (key) => new BasicEffectRulePlugin(key),
  ),
  new UseEffectRulePlugin(),
]);
