import type { Configuration } from "./options";
import { expandDots, isPlain, type Plain } from "./plain";

const CONCATENATED = new Set(["plugins", "rules", "loaders", "preLoaders", "postLoaders"]);

function mergeValues(key: string, base: unknown, over: unknown): unknown {
  if (over === undefined) return base;
  if (Array.isArray(base) && Array.isArray(over)) {
    return CONCATENATED.has(key) ? [...base, ...over] : expandDots(over, base);
  }
  if (!isPlain(base) || !isPlain(over)) return over;
  const merged: Plain = { ...base, ...over };
  for (const name of Object.keys(over)) {
    if (Object.hasOwn(base, name)) merged[name] = mergeValues(name, base[name], over[name]);
  }
  return merged;
}

/**
 * Lays one configuration over another and changes neither. Object literals merge, rules and plugins add up, and any
 * other list replaces the one below, for which it may hold `"..."`.
 */
export function mergeConfigs<Config extends object = Configuration>(base: Config, over: Config): Config {
  return mergeValues("", base, over) as Config;
}
