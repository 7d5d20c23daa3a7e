import type { Effect, RuleData, RuleDraft, RuleLoader, RulePlugin } from "./types";

/** Tells apart the options that one `use` function gives for different modules, alike on every machine. */
function fingerprintOf(options: object, data: RuleData): string {
  const seen = new Set<unknown>();
  const text = JSON.stringify([data.realResource, data.resourceQuery, options], (_key, value: unknown) => {
    if (typeof value === "string")
      return data.root ? value.replaceAll(String(data.root), "").replaceAll("\\", "/") : value;
    if (typeof value === "function" || typeof value === "bigint" || value instanceof RegExp) return String(value);
    if (typeof value !== "object" || value === null) return value;
    return seen.has(value) ? undefined : (seen.add(value), value);
  });
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  return createHash("sha256").update(text).digest("hex").slice(0, 10);
}

/** `use`, `loader`, `options` and `enforce`. Options get an ident, by which a request can name them: `loader??ident`. */
export class UseEffectRulePlugin implements RulePlugin {
  compile({ path, take, result, references, compiler }: RuleDraft): void {
    const [use, loader, options, enforce] = ["use", "loader", "options", "enforce"].map(take);
    const type = enforce ? `use-${String(enforce)}` : "use";

    const effectsOf = (item: unknown, at: string, data?: RuleData): (Effect | ((data: RuleData) => Effect[]))[] => {
      if (!item) return [];
      if (typeof item === "function") {
        const call = (asked: RuleData): Effect[] => effectsOf(item(asked), at, asked) as Effect[];
        return data ? call(data) : [call];
      }
      if (Array.isArray(item)) return item.filter(Boolean).flatMap((each, i) => effectsOf(each, `${at}[${i}]`, data));
      const given = (typeof item === "string" ? { loader: item } : item) as RuleLoader;
      if (typeof given.loader !== "string")
        throw compiler.error(at, "it names no loader.", 'Write { loader: "name", options }.');
      let { ident } = given;
      if (given.options && typeof given.options === "object") {
        ident ??= data ? `${at}~${fingerprintOf(given.options, data)}` : at;
        references.set(ident, given.options);
      }
      return [{ type, value: { loader: given.loader, options: given.options ?? undefined, ident } }];
    };

    if (use !== undefined && (loader !== undefined || options !== undefined)) {
      throw compiler.error(
        path,
        "it has `use` beside `loader` or `options`.",
        "Put each { loader, options } in `use`.",
      );
    }
    if (loader === undefined && options !== undefined) {
      throw compiler.error(path, "it has `options` but no `loader`.", "Name the loader that they are for.");
    }
    result.effects.push(...(loader ? effectsOf({ loader, options }, path) : effectsOf(use, `${path}.use`)));
  }
}
