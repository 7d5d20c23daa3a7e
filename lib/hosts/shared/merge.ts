import { isPlain } from "../../config/plain";

export type Settings = Record<string, unknown>;

/** Lays `over` on `under` and changes neither: object literals are merged, arrays joined, and the rest replaced. */
export function merge<T extends object>(under: T, over: object): T {
  const merged = new Map<string, unknown>(Object.entries(under));
  for (const [key, value] of Object.entries(over)) {
    const old = merged.get(key);
    if (Array.isArray(old) && Array.isArray(value)) merged.set(key, [...old, ...value]);
    else if (isPlain(old) && isPlain(value) && !isPlugin(value)) merged.set(key, merge(old, value));
    else if (value !== undefined) merged.set(key, value);
  }
  return Object.fromEntries(merged) as T;
}

/** A plugin may be an object literal too, and must keep its identity. */
export const isPlugin = (value: Settings): boolean => typeof value.apply === "function";

/** The members with these names, and all the others. */
export function partition<T extends object>(object: T, names: readonly string[]): [named: Settings, others: T] {
  const members = Object.entries(object);
  return [
    Object.fromEntries(members.filter(([name, value]) => names.includes(name) && value !== undefined)),
    Object.fromEntries(members.filter(([name]) => !names.includes(name))) as T,
  ];
}
