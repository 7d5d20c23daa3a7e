import { isPlain } from "../../config/plain";
import type { Settings } from "./merge";

/** The `env` of a configuration function, from words such as `production`, `a=b` and `a.b=c`. */
export function parseEnv(words: readonly string[]): Settings {
  const env: Settings = {};
  for (const word of words) {
    const [name, value = true] = splitAssignment(word);
    const keys = name.split(".");
    let holder = env;
    for (const [index, key] of keys.entries()) {
      const old = Object.hasOwn(holder, key) ? holder[key] : undefined;
      const member = index === keys.length - 1 ? value : isPlain(old) ? old : {};
      Object.defineProperty(holder, key, { value: member, enumerable: true, writable: true, configurable: true });
      holder = member as Settings;
    }
  }
  return env;
}

/** Splits at the first `=`. */
export function splitAssignment(word: string): [name: string, value: string | undefined] {
  const at = word.indexOf("=");
  return at === -1 ? [word, undefined] : [word.slice(0, at), word.slice(at + 1)];
}
