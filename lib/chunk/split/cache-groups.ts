import type { CacheGroup, CacheGroupSpec, ChunkSelector, Sizes, SplitChunksOptions } from "../../config/options";
import { canBeInitial, type DraftChunk } from "../layout";
import type { Network } from "../network";
import { type Size, type SizeLimits, sizeSetting } from "../sizes";
import { nameForCondition, typesOf, type Views } from "../views";

/** A cache group, with what it inherits from `splitChunks` filled in. */
export interface Rule extends SizeLimits {
  readonly key: string;
  /** Its place among the rules, which breaks ties. */
  readonly order: number;
  readonly priority: number;
  readonly selects: (chunk: DraftChunk) => boolean;
  readonly name: CacheGroup["name"];
  readonly filename: CacheGroup["filename"];
  readonly idHint: string;
  readonly reuseExistingChunk: boolean;
  readonly minChunks: number;
  readonly minSizeReduction: Size;
  readonly minRemainingSize: Size;
  readonly enforceSizeThreshold: Size;
  readonly maxAsyncRequests: number;
  readonly maxInitialRequests: number;
}

/**
 * A worker's first chunk counts as neither `initial` nor `async`, so the defaults leave it whole: a service worker
 * that has to wait for another chunk adds its listeners too late.
 */
export function chunkFilter(selector: ChunkSelector, views: Views): (chunk: DraftChunk) => boolean {
  if (selector === "all") return () => true;
  if (selector === "async") return (chunk) => !canBeInitial(chunk);
  if (selector === "initial") return (chunk) => [...chunk.groups].some((group) => group.kind === "entry");
  if (typeof selector === "function") return (chunk) => Boolean(selector(views.chunk(chunk)));
  return ({ name }) => name !== undefined && name.search(selector) !== -1;
}

function matchesText<T extends string | null>(test: string | RegExp | ((text: T) => unknown), text: T): boolean {
  if (typeof test === "function") return Boolean(test(text));
  if (text === null) return test === "";
  return typeof test === "string" ? test !== "" && text.startsWith(test) : text.search(test) !== -1;
}

/** Tells which cache groups take a module. */
export class CacheGroups {
  /** Those that a function gives are added when it does. */
  readonly rules = new Map<CacheGroup, Rule>();
  readonly isDynamic: boolean;
  private readonly specs: { readonly key: string; readonly spec: Exclude<CacheGroupSpec, false | string | RegExp> }[] =
    [];
  private readonly made = new Map<string, Rule>();

  constructor(
    private readonly options: SplitChunksOptions,
    private readonly network: Network,
    private readonly views: Views,
  ) {
    for (const [key, spec] of Object.entries(options.cacheGroups)) {
      if (!spec) continue;
      const group = typeof spec === "string" || spec instanceof RegExp ? { test: spec } : spec;
      if (typeof group !== "function") this.rules.set(group, this.createRule(key, group, this.specs.length));
      this.specs.push({ key, spec: group });
    }
    this.isDynamic = this.specs.some(({ spec }) => typeof spec === "function");
  }

  rulesFor(number: number): Rule[] {
    const rules: Rule[] = [];
    for (let index = 0; index < this.specs.length; index++) {
      const { key, spec } = this.specs[index];
      if (typeof spec !== "function") {
        if (this.matches(spec, number)) rules.push(this.rules.get(spec)!);
        continue;
      }
      for (const group of [spec(this.views.module(number)) ?? []].flat()) {
        if (group) rules.push(this.rules.get(group) ?? this.ruleLike(key, group));
      }
    }
    return rules;
  }

  /** A function makes a new object for each module. Equal ones are one rule, or no two modules would meet. */
  private ruleLike(key: string, group: CacheGroup): Rule {
    const text = JSON.stringify([key, group], (_, value: unknown) => (value instanceof RegExp ? `${value}` : value));
    const holdsFunction = Object.values(group).some((value) => typeof value === "function");
    const known = holdsFunction ? undefined : this.made.get(text);
    const rule = known ?? this.createRule(key, group, this.specs.length + this.rules.size);
    this.made.set(text, rule);
    this.rules.set(group, rule);
    return rule;
  }

  private matches({ test, type, layer }: CacheGroup, number: number): boolean {
    const module = this.network.modules[number];
    if (type !== undefined) {
      const isType = (name: string): boolean => (typeof type === "string" ? type === name : matchesText(type, name));
      if (!typesOf(module).some(isType)) return false;
    }
    if (layer !== undefined && !matchesText(layer, module.recipe.layer ?? null)) return false;
    if (test === undefined || typeof test === "boolean") return test ?? true;
    if (typeof test === "function") return Boolean(test(this.views.module(number), this.views.testContext(number)));
    const name = nameForCondition(module);
    return name !== undefined && matchesText(test, name);
  }

  private createRule(key: string, group: CacheGroup, order: number): Rule {
    const { options } = this;
    // `enforce` frees a group from the limits that it does not set itself.
    const limits: Partial<SplitChunksOptions> = group.enforce ? {} : options;
    const size = (...settings: (Sizes | undefined)[]): Size => sizeSetting(options.defaultSizeTypes, ...settings);
    return {
      key,
      order,
      priority: group.priority ?? 0,
      selects: chunkFilter(group.chunks ?? options.chunks, this.views),
      name: group.name ?? options.name,
      filename: group.filename ?? options.filename,
      idHint: group.idHint ?? key,
      reuseExistingChunk: group.reuseExistingChunk ?? false,
      delimiter: group.automaticNameDelimiter ?? options.automaticNameDelimiter,
      minChunks: group.minChunks ?? limits.minChunks ?? 1,
      minSize: size(group.minSize, limits.minSize),
      minSizeReduction: size(group.minSizeReduction, limits.minSizeReduction),
      minRemainingSize: size(group.minRemainingSize, group.minSize, limits.minRemainingSize, limits.minSize),
      enforceSizeThreshold: size(group.enforceSizeThreshold, limits.enforceSizeThreshold),
      maxAsyncSize: size(group.maxAsyncSize, group.maxSize, limits.maxAsyncSize, limits.maxSize),
      maxInitialSize: size(group.maxInitialSize, group.maxSize, limits.maxInitialSize, limits.maxSize),
      maxAsyncRequests: group.maxAsyncRequests ?? limits.maxAsyncRequests ?? Infinity,
      maxInitialRequests: group.maxInitialRequests ?? limits.maxInitialRequests ?? Infinity,
    };
  }
}
