export type Plain = Record<string, unknown>;

/** An object literal, from this realm or another. Instances of classes, such as plugins, are not. */
export function isPlain(value: unknown): value is Plain {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isRegExp = (value: unknown): value is RegExp =>
  Object.prototype.toString.call(value) === "[object RegExp]";

/** Gives each missing or undefined member of `target` its default. */
export function fill<Target extends object>(target: Target, defaults: Partial<Target>): void {
  for (const key in defaults) if (target[key] === undefined) target[key] = defaults[key]!;
}

/** Puts `outer` where a list says `"..."`. */
export function expandDots<Item>(list: readonly (Item | "...")[], outer: readonly Item[]): Item[] {
  return list.flatMap((item) => (item === "..." ? outer : [item]));
}

/** Members that belong to other people's code, which may rely on their identity. */
const FOREIGN = new Set([
  "options",
  "query",
  "devServer",
  "loader",
  "unsafeCache",
  "fileSystem",
  "resolver",
  "console",
]);
const PLUGIN_LISTS = new Set(["plugins", "minimizer"]);

/** Their keys are names that the user chose, and mean nothing. */
const TABLES = new Set(["entry", "cacheGroups"]);

/** Copies the arrays and object literals of a configuration, so that nothing later can change the user's. */
export function copyConfig<Value>(value: Value, isTable = false, seen = new Map<unknown, unknown>()): Value {
  if (seen.has(value)) return seen.get(value) as Value;
  if (Array.isArray(value)) return Array.from(value, (item) => copyConfig(item, false, seen)) as Value;
  if (!isPlain(value)) return value;
  const copy: Plain = { ...value };
  seen.set(value, copy);
  for (const [key, member] of Object.entries(copy)) {
    if (PLUGIN_LISTS.has(key) && Array.isArray(member)) copy[key] = [...member];
    else if (isTable || !FOREIGN.has(key)) copy[key] = copyConfig(member, TABLES.has(key), seen);
  }
  // Only a cycle shares a copy: a rule that is listed twice is translated twice.
  seen.delete(value);
  return copy as Value;
}
