import type { Package } from "./folder";

/** A field of package.json. A list names a nested one. */
export function fieldOf({ data }: Package, field: string | readonly string[]): unknown {
  if (typeof field === "string") return data[field];
  return field.reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), data);
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

const lastSegment = (request: string): string => request.slice(request.lastIndexOf("/") + 1);

const replacedNames = new WeakMap<object, ReadonlySet<string>>();

/** Never false when a `browser` object of the package replaces this request or file name. */
export function mayBeReplaced(owner: Package, fields: readonly (string | readonly string[])[], name: string): boolean {
  for (let index = 0; index < fields.length; index++) {
    const replacements = fieldOf(owner, fields[index]);
    if (!isObject(replacements)) continue;
    let names = replacedNames.get(replacements);
    if (!names) replacedNames.set(replacements, (names = new Set(Object.keys(replacements).map(lastSegment))));
    const last = lastSegment(name);
    if (names.has(last) || last === "" || last === "." || last === "..") return true;
  }
  return false;
}

/** Undefined when no condition holds, so that the next one of an outer object gets its turn. */
function pickCondition(target: unknown, conditions: ReadonlySet<string>): unknown {
  if (!isObject(target) || Array.isArray(target)) return target;
  for (const [condition, inner] of Object.entries(target)) {
    if (condition !== "default" && !conditions.has(condition)) continue;
    const picked = pickCondition(inner, conditions);
    if (picked !== undefined) return picked;
  }
  return undefined;
}

/** The most specific key with a `*` that matches, and the text that the star stands for. */
function matchPattern(keys: readonly string[], subpath: string): { key: string; star: string } | undefined {
  const matches = keys
    .map((key) => ({ key, parts: key.split("*") }))
    .filter(({ key, parts }) => parts.length === 2 && subpath.length >= key.length)
    .filter(({ parts }) => subpath.startsWith(parts[0]) && subpath.endsWith(parts[1]))
    .sort((a, b) => b.parts[0].length - a.parts[0].length || b.key.length - a.key.length);
  if (matches.length === 0) return undefined;
  const [{ key, parts }] = matches;
  return { key, star: subpath.slice(parts[0].length, subpath.length - parts[1].length) };
}

const PLAIN_TARGET = /^\.(?:\/(?!\.\.?(?:\/|$)|node_modules(?:\/|$))[^/\\?#%\0]+)+$/i;

/**
 * The file that `exports` gives for a subpath (`.` or `./name`), relative to the package. Undefined for anything but
 * a plain success: lists, folder mappings, and all that is an error.
 */
export function exportedFile(exports: unknown, subpath: string, conditions: ReadonlySet<string>): string | undefined {
  const keys = isObject(exports) ? Object.keys(exports) : [];
  let target: unknown;
  let star: string | undefined;
  if (!keys.some((key) => key.startsWith(".") || key.startsWith("/"))) {
    target = subpath === "." ? exports : undefined;
  } else if (!isObject(exports) || !keys.every((key) => key === "." || key.startsWith("./")) || subpath.includes("*")) {
    return undefined;
  } else if (Object.hasOwn(exports, subpath)) {
    target = exports[subpath];
  } else if (!keys.some((key) => key.endsWith("/") && subpath.startsWith(key))) {
    const match = matchPattern(keys, subpath);
    target = match && exports[match.key];
    star = match?.star;
  }
  const picked = pickCondition(target, conditions);
  if (typeof picked !== "string") return undefined;
  const file = star === undefined ? picked : picked.split("*").join(star);
  return PLAIN_TARGET.test(file) ? file : undefined;
}
