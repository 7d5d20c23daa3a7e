import type { ResolveOptions } from "../config/shapes/module";
import { isPlain, isRegExp } from "../config/plain";

function mergeValue(outer: unknown, inner: unknown): unknown {
  if (Array.isArray(inner) && inner.includes("...") && outer !== undefined) {
    return inner.flatMap((item: unknown) => (item === "..." ? outer : [item]));
  }
  return isPlain(outer) && isPlain(inner) ? mergeSettings(outer, inner) : inner;
}

/** Lays `inner` over `outer`. Objects merge, and lists replace, with `"..."` standing for the outer list. */
export function mergeSettings<T extends object>(outer: T, inner: T): T {
  const merged = new Map<string, unknown>(Object.entries(outer));
  for (const [key, value] of Object.entries(inner)) {
    if (value !== undefined) merged.set(key, mergeValue(merged.get(key), value));
  }
  return Object.fromEntries(merged) as T;
}

/** The options that hold for one type of request, with no `byDependency` left. */
export function forDependency({ byDependency, ...common }: ResolveOptions, type: string): ResolveOptions {
  const special = byDependency && (Object.hasOwn(byDependency, type) ? byDependency[type] : byDependency.default);
  return special ? mergeSettings(common, forDependency(special, type)) : common;
}

/** Like `mergeSettings`, where a plain setting of `inner` also beats a `byDependency` setting of `outer`. */
export function mergeResolveOptions(outer: ResolveOptions, inner: ResolveOptions): ResolveOptions {
  if (!outer.byDependency && !inner.byDependency) return mergeSettings(outer, inner);
  const types = ["default", ...Object.keys({ ...outer.byDependency, ...inner.byDependency })];
  const merged = types.map((type) => [type, mergeSettings(forDependency(outer, type), forDependency(inner, type))]);
  return { byDependency: Object.fromEntries(merged) };
}

/** Removes each `"..."` that had nothing to stand for. */
export function withoutPlaceholders<T extends object>(settings: T): T {
  const entries = Object.entries(settings).map(([key, value]: [string, unknown]) => [
    key,
    Array.isArray(value) ? value.filter((item) => item !== "...") : value,
  ]);
  return Object.fromEntries(entries) as T;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** Equal for settings that are written alike. Functions and instances count by identity. */
export function keyOfSettings(settings: unknown): string {
  if (Array.isArray(settings)) return `[${settings.map(keyOfSettings).join()}]`;
  if (isPlain(settings)) {
    const entries = Object.entries(settings).map(([key, value]) => `${JSON.stringify(key)}:${keyOfSettings(value)}`);
    return `{${entries.join()}}`;
  }
  if (typeof settings === "string") return JSON.stringify(settings);
  if (isRegExp(settings) || Object(settings) !== settings) return String(settings);
  const instance = settings as object;
  if (!identities.has(instance)) identities.set(instance, identityCount++);
  return `#${identities.get(instance)}`;
}
