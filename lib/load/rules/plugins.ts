import { matcherOf } from "./compiler";
import type { Condition, Matcher, RuleDraft, RulePlugin } from "./types";

const conditionOn = (property: Condition["property"], matcher: Matcher): Condition =>
  Object.assign(matcher, { property });

/** A key whose condition is asked about one member of the data. */
export class BasicMatcherRulePlugin implements RulePlugin {
  constructor(
    private readonly key: string,
    private readonly property = key,
    private readonly invert = false,
  ) {}

  compile({ path, take, result, compiler }: RuleDraft): void {
    const condition = take(this.key);
    if (condition === undefined) return;
    const matcher = compiler.compileCondition(`${path}.${this.key}`, condition);
    result.conditions.push(
      conditionOn(this.property, this.invert ? matcherOf((value) => !matcher.fn(value)) : matcher),
    );
  }
}

/** A key that holds a condition for each member of an object, such as package.json. `a.b` names a nested member. */
export class ObjectMatcherRulePlugin implements RulePlugin {
  constructor(
    private readonly key: string,
    private readonly property = key,
  ) {}

  compile({ path, take, result, compiler }: RuleDraft): void {
    for (const [member, condition] of Object.entries(take(this.key) ?? {})) {
      const matcher = compiler.compileCondition(`${path}.${this.key}.${member}`, condition);
      result.conditions.push(conditionOn([this.property, ...member.split(".")], matcher));
    }
  }
}

/** A key whose value is handed on as it is. */
export class BasicEffectRulePlugin implements RulePlugin {
  constructor(
    private readonly key: string,
    private readonly type = key,
  ) {}

  compile({ take, result }: RuleDraft): void {
    const value = take(this.key);
    if (value !== undefined) result.effects.push({ type: this.type, value });
  }
}
