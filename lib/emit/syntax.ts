// Names from sources and configurations go into generated code only through these functions, so they stay text.
import type { Environment } from "../config/options";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;
const ENDS_COMMENT_OR_LINE = /\*\/|[\n\r\u2028\u2029]/;

const escapeCharacter = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON in ASCII, so that it reads the same on a page that declares no charset. */
export function literal(value: unknown): string {
  if (typeof value === "string" && !NEEDS_ESCAPE.test(value)) return `"${value}"`;
  return JSON.stringify(value)?.replace(/[\u007f-\uffff]/g, escapeCharacter) ?? "undefined";
}

export const isPlainName = (name: string): boolean => IDENTIFIER.test(name);

export const memberAccess = (name: string): string => (isPlainName(name) ? `.${name}` : `[${literal(name)}]`);

/** `.a["b-c"]` */
export function accessor(path: readonly string[]): string {
  return path.map(memberAccess).join("");
}

/** A key of an object literal, where a bare `__proto__` would set the prototype. */
export function propertyKey(key: string | number): string {
  if (key === "__proto__") return '["__proto__"]';
  return typeof key === "number" && key < 0 ? `"${key}"` : literal(key);
}

/** An object of plain data, in ES5. */
export function objectLiteral(entries: readonly (readonly [string | number, unknown])[]): string {
  if (entries.some(([key]) => key === "__proto__")) {
    return `JSON.parse(${literal(JSON.stringify(Object.fromEntries(entries)))})`;
  }
  return `{${entries.map(([key, value]) => `${propertyKey(key)}:${literal(value)}`).join(",")}}`;
}

export function comment(text: string): string {
  if (!ENDS_COMMENT_OR_LINE.test(text)) return `/* ${text} */`;
  return `/* ${text.replaceAll("*/", "*_/").replace(/[\n\r\u2028\u2029]/g, " ")} */`;
}

/** The head of a function expression, up to its `{`. */
export function functionHead(environment: Environment, parameters = ""): string {
  return environment.arrowFunction ? `(${parameters}) => {` : `function (${parameters}) {`;
}

/** A function expression that gives `result`. */
export function functionOf(environment: Environment, parameters: string, result: string): string {
  return environment.arrowFunction
    ? `(${parameters}) => (${result})`
    : `function (${parameters}) { return ${result}; }`;
}

export const USE_STRICT = '"use strict";\n';
