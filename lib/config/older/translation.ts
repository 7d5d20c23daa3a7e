import querystring from "node:querystring";
import type { Features } from "../features";
import { isPlain, type Plain } from "../plain";

/** One configuration on its way to today's spelling. */
export interface Translation {
  /** A copy, which the steps change in place. */
  readonly config: Plain;
  readonly context: string;
  readonly features: Features;
  /** Adds a line to the notice. */
  note(older: string, modern: string): void;
}

/** Removes a member and gives its value. */
export function take(object: Plain, key: string): unknown {
  const value = object[key];
  delete object[key];
  return value;
}

export const listOf = (value: unknown): unknown[] => (value === undefined || value === null ? [] : [value].flat());

/** The object under a key, made if there is none. A value of another kind stays, for validation to report. */
export function section(object: Plain, key: string): Plain {
  const value = (object[key] ??= {});
  return isPlain(value) ? value : {};
}

/** Moves members to their new names. A value under the new name wins. */
export function rename({ note }: Translation, object: Plain, place: string, names: Record<string, string>): void {
  for (const [older, modern] of Object.entries(names)) {
    const value = take(object, older);
    if (value === undefined) continue;
    object[modern] ??= value;
    note(`${place}.${older}`, `${place}.${modern}`);
  }
}

/** Removes members whose purpose is gone. */
export function drop({ note }: Translation, object: Plain, place: string, names: readonly string[]): void {
  for (const name of names) if (take(object, name) !== undefined) note(`${place}.${name}`, "no longer needed");
}

const WORDS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** A loader's query as webpack 1 to 4 read it: `a=1&list[]=x,flag&-off`, or JSON5. */
export function parseQuery(query: string): Plain {
  if (query.startsWith("{")) return (require("json5") as typeof import("json5")).parse<Plain>(query);
  const options = new Map<string, unknown>();
  for (const part of query.split(/[,&]/).filter(Boolean)) {
    const [name, text] = part.split(/=(.*)/s, 2).map((each) => querystring.unescape(each));
    const value = WORDS.has(text) ? WORDS.get(text) : text;
    if (text === undefined) options.set(name.replace(/^[+-]/, ""), !name.startsWith("-"));
    else if (name.endsWith("[]")) options.set(name.slice(0, -2), [...listOf(options.get(name.slice(0, -2))), value]);
    else options.set(name, value);
  }
  return Object.fromEntries(options);
}
