import { haveSameItems } from "../cache/same-items";
import { expandDots } from "../config/plain";
import type { ModuleOptions, ResolveOptions, Rule } from "../config/shapes/module";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { keyOfSettings, mergeResolveOptions, mergeSettings, withoutPlaceholders } from "../resolve/merge";
import { DEFAULT_RULES } from "./default-rules";
import { ruleCompiler } from "./rules";
import type { Effect, References, RuleData, RuleLoader, RuleSet } from "./rules/types";

type Settings = Readonly<Record<string, unknown>>;

/** All that the rules say about one module. */
export interface Verdict {
  type?: string;
  /** `type` comes from `module.rules`, not from the default rules. */
  typeIsChosen?: boolean;
  layer?: string;
  sideEffects?: boolean;
  extractSourceMap?: boolean;
  resolve?: ResolveOptions;
  parser?: Settings;
  generator?: Settings;
  readonly pre: RuleLoader[];
  readonly normal: RuleLoader[];
  readonly post: RuleLoader[];
}

/** What the built-in rules said of a file, and all that they looked at. */
interface DefaultsAnswer {
  readonly extension: string;
  readonly dependency: unknown;
  readonly descriptionData: unknown;
  readonly effects: readonly Effect[];
}

export const emptyVerdict = (): Verdict => ({ pre: [], normal: [], post: [] });

function anyRule(rules: readonly (Rule | false | 0 | "" | null | undefined)[], test: (rule: Rule) => boolean): boolean {
  return rules.some((rule) => rule && (test(rule) || anyRule([...(rule.rules ?? []), ...(rule.oneOf ?? [])], test)));
}

const asksAboutIssuer = ({ issuer, use }: Rule): boolean =>
  issuer !== undefined || [use].flat(3).some((item) => typeof item === "function");
const asksAboutRequest = (rule: Rule): boolean => ["issuer", "dependency", "with", "assert"].some((key) => key in rule);

function blamedOnRule(error: unknown, resource: string): DiagnosticError {
  if (error instanceof DiagnosticError) return error;
  const { ruleThrew } = require("../diagnostics/catalogue/load") as typeof import("../diagnostics/catalogue/load");
  return new DiagnosticError([{ ...ruleThrew(resource, String(error)), cause: error }]);
}

/** The options of `module`, compiled. */
export class ModuleRules {
  /** When false, one verdict serves every importer of a file. */
  readonly dependOnIssuer: boolean;
  /** The user's rules may say different things about two requests for one file. */
  readonly dependOnRequest: boolean;
  private readonly defaults: RuleSet;
  private readonly hasBuiltInDefaults: boolean;
  private lastDefaults: DefaultsAnswer | undefined;
  private readonly own: RuleSet;
  private readonly shared = new Map<string, object>();
  private readonly byType = { parser: new Map<string, Settings>(), generator: new Map<string, Settings>() };
  private readonly sharedFor = new WeakMap<object, object>();

  constructor(private readonly options: ModuleOptions) {
    const defaultRules = expandDots(options.defaultRules, DEFAULT_RULES);
    this.defaults = ruleCompiler.compile([{ rules: defaultRules }]);
    this.hasBuiltInDefaults = haveSameItems(defaultRules, DEFAULT_RULES);
    // The empty rule gives the user's the idents that they have in webpack: `ruleSet[1].rules[0]`.
    this.own = ruleCompiler.compile([{}, { rules: options.rules }]);
    this.dependOnIssuer = anyRule([...defaultRules, ...options.rules], asksAboutIssuer);
    this.dependOnRequest = anyRule(options.rules, asksAboutRequest);
  }

  get references(): readonly References[] {
    return [this.own.references, this.defaults.references];
  }

  judge(data: RuleData): Verdict {
    const verdict = emptyVerdict();
    try {
      this.apply(this.defaultEffects(data), false, verdict);
      if (this.options.rules.length > 0) this.apply(this.own.exec(data), true, verdict);
    } catch (error) {
      throw blamedOnRule(error, String(data.resource));
    }
    if (verdict.resolve) verdict.resolve = this.share(verdict.resolve);
    return verdict;
  }

  /** The built-in rules see little of a file, so the last answer nearly always serves for the next. */
  private defaultEffects(data: RuleData): readonly Effect[] {
    if (!this.hasBuiltInDefaults || data.attributes !== undefined || data.scheme !== undefined)
      return this.defaults.exec(data);
    const { resource, dependency, descriptionData } = data as RuleData & { resource: string };
    const last = this.lastDefaults;
    const isAlike = last?.descriptionData === descriptionData && last?.dependency === dependency;
    if (isAlike && resource.endsWith(last!.extension)) return last!.effects;
    const effects = this.defaults.exec(data);
    const dot = resource.lastIndexOf(".");
    if (dot >= 0) this.lastDefaults = { extension: resource.slice(dot), dependency, descriptionData, effects };
    return effects;
  }

  private apply(effects: readonly Effect[], areOwn: boolean, verdict: Verdict): void {
    for (let index = 0; index < effects.length; index++) {
      const { type, value } = effects[index];
      if (type === "use") verdict.normal.push(value as RuleLoader);
      else if (type === "use-pre") verdict.pre.push(value as RuleLoader);
      else if (type === "use-post") verdict.post.push(value as RuleLoader);
      else if (type === "resolve") {
        const resolve = value as ResolveOptions;
        verdict.resolve = verdict.resolve ? mergeResolveOptions(verdict.resolve, resolve) : resolve;
      } else if (type === "parser" || type === "generator") {
        verdict[type] = verdict[type] ? mergeSettings(verdict[type], value as Settings) : (value as Settings);
      } else {
        Object.assign(verdict, { [type]: value });
        if (type === "type") verdict.typeIsChosen = areOwn;
      }
    }
  }

  /** `module.parser` or `module.generator` for each prefix of the type, and then the rules' own. */
  settingsFor(kind: "parser" | "generator", type: string, fromRules: Settings | undefined): Settings {
    let base = this.byType[kind].get(type);
    if (!base) {
      const steps = type.split("/");
      const layers = steps.map((_, index) => this.options[kind][steps.slice(0, index + 1).join("/")] ?? {});
      this.byType[kind].set(type, (base = this.share(withoutPlaceholders(layers.reduce(mergeSettings)))));
    }
    return fromRules ? this.share(withoutPlaceholders(mergeSettings(base, fromRules))) : base;
  }

  /** `request` is the resource with all its loaders. */
  skipsParsing(request: string): boolean {
    const { noParse } = this.options;
    if (!noParse) return false;
    return [noParse].flat().some((condition) => {
      if (typeof condition === "string") return request.startsWith(condition);
      try {
        return typeof condition === "function" ? condition(request) : request.search(condition) >= 0;
      } catch (error) {
        throw blamedOnRule(error, request);
      }
    });
  }

  /** One object for equal settings, so that later phases can tell them by identity. */
  private share<T extends object>(settings: T): T {
    let known = this.sharedFor.get(settings);
    if (!known) {
      const key = keyOfSettings(settings);
      known = this.shared.get(key) ?? settings;
      this.shared.set(key, known);
      this.sharedFor.set(settings, known);
    }
    return known as T;
  }
}
