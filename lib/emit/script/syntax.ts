import { isPlainName, literal } from "../syntax";

export const shortKey = (name: string): string => (isPlainName(name) ? name : literal(name));

/** An identifier that recalls a module's name: `button` for `./src/button/index.js`. */
export function identifierFor(moduleName: string): string {
  let end = moduleName.length;
  for (;;) {
    const start = moduleName.lastIndexOf("/", end - 1) + 1;
    const dot = moduleName.indexOf(".", start);
    const stem = moduleName.slice(start, dot < 0 || dot > end ? end : dot);
    if (stem !== "index" || start < 4) return isPlainName(stem) ? stem : `_${stem.replace(/\W+/g, "_").slice(-24)}`;
    end = start - 1;
  }
}

const FIRST_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$";

/** The shortest property names, in turn. */
export function shortName(index: number): string {
  let name = "";
  for (let rest = index; rest >= 0; rest = Math.floor(rest / FIRST_LETTERS.length) - 1)
    name += FIRST_LETTERS[rest % FIRST_LETTERS.length];
  return name;
}
