import type { Convention } from "./settings";

const dashesToCamel = (name: string): string =>
  name.replace(/-+(\w)/g, (_dashes, letter: string) => letter.toUpperCase());

function toCamel(name: string): string {
  const words = name.split(/[\s_.-]+/).filter(Boolean);
  const plain = words.map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  return (
    plain.map((word, index) => word[0][index === 0 ? "toLowerCase" : "toUpperCase"]() + word.slice(1)).join("") || name
  );
}

/** The names that `exportsConvention` gives to one name of a CSS module. */
export function exportNamesOf(name: string, convention: Convention = "as-is"): readonly string[] {
  if (typeof convention === "function") return [convention(name)].flat();
  if (convention === "as-is") return [name];
  const converted = convention.startsWith("dashes") ? dashesToCamel(name) : toCamel(name);
  return convention.endsWith("-only") ? [converted] : [name, converted];
}
