const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A string literal. ES5 does not allow the two Unicode line separators in one. */
export const quote = (value: string | number | null): string =>
  JSON.stringify(value).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);

export const memberAccess = (name: string): string => (IDENTIFIER.test(name) ? `.${name}` : `[${quote(name)}]`);

export const propertyKey = (name: string): string => (IDENTIFIER.test(name) ? name : quote(name));

/** An identifier that recalls a module's name: `button` for `./src/button/index.js`. */
export function identifierFor(moduleName: string): string {
  let end = moduleName.length;
  for (;;) {
    const start = moduleName.lastIndexOf("/", end - 1) + 1;
    const dot = moduleName.indexOf(".", start);
    const stem = moduleName.slice(start, dot < 0 || dot > end ? end : dot);
    if (stem !== "index" || start < 4) return IDENTIFIER.test(stem) ? stem : `_${stem.replace(/\W+/g, "_").slice(-24)}`;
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
