import { isRegExp } from "../../config/plain";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { CompiledRule, Effect, Matcher, RawRule, References, RuleData, RulePlugin, RuleSet } from "./types";

const CONDITION_FORMS = "Use a string, a regular expression, a function, a list of those, or { and, or, not }.";

function valueAt(data: RuleData, keys: readonly string[]): unknown {
  let value: unknown = data;
  for (const key of keys) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as RuleData)[key];
  }
  return value;
}

/** Conditions are asked in order and never cached: vue-loader's keep state from one to the next. */
function apply(rule: CompiledRule, data: RuleData, effects: Effect[]): boolean {
  const { conditions, rules, oneOf } = rule;
  for (let index = 0; index < conditions.length; index++) {
    const condition = conditions[index];
    const { property } = condition;
    const value = typeof property === "string" ? data[property] : valueAt(data, property);
    if (!(value === undefined ? condition.matchWhenEmpty : condition.fn(value as string))) return false;
  }
  for (const effect of rule.effects) {
    if (typeof effect === "function") effects.push(...effect(data));
    else effects.push(effect);
  }
  if (rules) for (let index = 0; index < rules.length; index++) apply(rules[index], data, effects);
  if (oneOf) for (let index = 0; index < oneOf.length; index++) if (apply(oneOf[index], data, effects)) break;
  return true;
}

/** The user's function is not called until a value really is absent. */
export const matcherOf = (fn: Matcher["fn"]): Matcher => ({
  fn,
  get matchWhenEmpty() {
    return Boolean(fn(""));
  },
});

export class RuleSetCompiler {
  constructor(private readonly plugins: readonly RulePlugin[]) {}

  compile(rules: readonly unknown[]): RuleSet {
    const references: References = new Map();
    const compiled = this.compileRules("ruleSet", rules, references);
    return {
      references,
      exec(data) {
        const effects: Effect[] = [];
        for (const rule of compiled) apply(rule, data, effects);
        return effects;
      },
    };
  }

  compileRules(path: string, rules: unknown, references: References): CompiledRule[] {
    if (!Array.isArray(rules)) throw this.error(path, "it is not a list.", "Write a list of rules.");
    return rules.filter(Boolean).map((rule, index) => this.compileRule(`${path}[${index}]`, rule, references));
  }

  compileRule(path: string, rule: RawRule, references: References): CompiledRule {
    const unknown = new Set(Object.keys(rule).filter((key) => rule[key] !== undefined));
    const take = (key: string): unknown => (unknown.delete(key) ? rule[key] : undefined);
    const result: CompiledRule = { conditions: [], effects: [], rules: undefined, oneOf: undefined };
    for (const plugin of this.plugins) plugin.compile({ path, rule, result, references, compiler: this, take });
    for (const key of ["rules", "oneOf"] as const) {
      const nested = take(key);
      if (nested !== undefined) result[key] = this.compileRules(`${path}.${key}`, nested, references);
    }
    if (unknown.size > 0) throw this.error(path, `it has the unknown key ${[...unknown].join(", ")}.`, "Remove it.");
    return result;
  }

  compileCondition(path: string, condition: unknown): Matcher {
    return matcherOf(this.testOf(path, condition));
  }

  private testOf(path: string, condition: unknown): Matcher["fn"] {
    if (condition === "") return (value) => value === "";
    if (typeof condition === "string") return (value) => typeof value === "string" && value.startsWith(condition);
    if (typeof condition === "function") return condition as Matcher["fn"];
    if (isRegExp(condition)) {
      // With the g flag, each answer would depend on the one before.
      const pattern = condition.global ? new RegExp(condition, condition.flags.replace("g", "")) : condition;
      return (value) => typeof value === "string" && pattern.test(value);
    }
    if (Array.isArray(condition)) {
      const tests = this.testsOf(path, condition);
      return (value) => tests.some((test) => test(value));
    }
    if (typeof condition !== "object" || condition === null) {
      throw this.error(path, `${String(condition)} is not a condition.`, CONDITION_FORMS);
    }
    const parts = Object.entries(condition).filter(([, operand]) => operand);
    const tests = parts.flatMap(([operator, operand]): Matcher["fn"][] => {
      if (operator === "and") return this.testsOf(`${path}.and`, [operand].flat());
      const test = this.testOf(`${path}.${operator}`, operand);
      if (operator === "or") return [test];
      if (operator === "not") return [(value) => !test(value)];
      throw this.error(path, `a condition has no '${operator}'.`, CONDITION_FORMS);
    });
    if (parts.length === 0) throw this.error(path, "the condition is empty.", CONDITION_FORMS);
    return (value) => tests.every((test) => test(value));
  }

  private testsOf(path: string, conditions: readonly unknown[]): Matcher["fn"][] {
    return conditions.map((condition, index) => this.testOf(`${path}[${index}]`, condition));
  }

  error(path: string, cause: string, remedy: string): DiagnosticError {
    const { invalidRule } =
      require("../../diagnostics/catalogue/load") as typeof import("../../diagnostics/catalogue/load");
    return new DiagnosticError([invalidRule(path, cause, remedy)]);
  }
}
