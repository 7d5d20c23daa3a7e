import type { RuleSetCompiler } from "./compiler";

// vue-loader builds a compiler of its own from these parts, so their shapes are webpack's.

export type RawRule = Readonly<Record<string, unknown>>;

/** What is known about a module when the rules are asked. */
export type RuleData = Readonly<Record<string, unknown>>;

/** Loader options by their ident. */
export type References = Map<string, unknown>;

export interface Matcher {
  /** The answer for a value that is absent. */
  readonly matchWhenEmpty: boolean;
  fn(value: string): unknown;
}

export interface Condition extends Matcher {
  /** A key of the data, or the keys that lead into it. */
  readonly property: string | readonly string[];
}

export interface Effect {
  /** `use`, `use-pre`, `use-post`, or the name of the rule's key. */
  readonly type: string;
  readonly value: unknown;
}

export interface CompiledRule {
  readonly conditions: Condition[];
  readonly effects: (Effect | ((data: RuleData) => Effect[]))[];
  rules: CompiledRule[] | undefined;
  oneOf: CompiledRule[] | undefined;
}

export interface RuleSet {
  readonly references: References;
  exec(data: RuleData): Effect[];
}

export interface RuleDraft {
  readonly path: string;
  readonly rule: RawRule;
  readonly result: CompiledRule;
  readonly references: References;
  readonly compiler: RuleSetCompiler;
  /** Gives a key's value, and marks the key as understood. */
  take(key: string): unknown;
}

/** Compiles some keys of a rule. */
export interface RulePlugin {
  compile(draft: RuleDraft): void;
}

/** A loader as a rule names it. */
export interface RuleLoader {
  readonly loader: string;
  readonly options?: string | Record<string, unknown>;
  readonly ident?: string;
}
