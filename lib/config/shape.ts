import type { Diagnostic, Severity } from "../diagnostics/diagnostic";
import { isRegExp, type Plain } from "./plain";

type Catalogue = typeof import("../diagnostics/catalogue/config");

export const catalogue = (): Catalogue => require("../diagnostics/catalogue/config") as Catalogue;

/**
 * What an option may be. A string lists alternatives: `any`, the kinds that `kindOf` gives, `true`, `false`,
 * `count` for a number that is not negative, `falsy`, and `=word` for that very string.
 */
export type Shape = string | Compound;

export interface Compound {
  /** The alternatives besides an array of `items` and an object of `keys` or `values`. */
  readonly is?: string;
  readonly items?: Shape;
  /** A single item may stand in place of the array. */
  readonly orOne?: boolean;
  readonly keys?: Readonly<Record<string, Shape>>;
  /** For keys that the user chooses. */
  readonly values?: Shape;
  readonly required?: readonly string[];
  /** A further check of a value that has the right kind. */
  also?(value: unknown, place: string): Diagnostic | false | undefined;
  /** Answers an unknown key, where there is more to say than the nearest name. */
  unknown?(key: string, place: string): Diagnostic | undefined;
}

/** Marks a value that is valid as it stands, but that the translation of older configurations should look at. */
export const OLDER_SPELLING: Diagnostic = { severity: "warning", code: "older-spelling", message: "" };

/** An option of webpack that we do not honour. Switching it off is fine. */
export const unsupported = (severity: Severity, remedy: string): Compound => ({
  is: "any",
  also: (value, place) => Boolean(value) && catalogue().unsupportedOption(severity, place, remedy),
});

/** A switch of webpack for something that we always do. */
export const ALWAYS_ON: Compound = {
  is: "boolean",
  also: (value, place) =>
    !value && catalogue().unsupportedOption("warning", `${place}: false`, "It is always on. Remove it."),
};

/** An option that only tunes webpack's own work or the layout of its reports. All such share one line of the log. */
export const idle = (shape: Shape): Compound => ({
  ...(typeof shape === "string" ? { is: shape } : shape),
  also: (_, place) => ({ severity: "warning", code: "idle-option", message: place }),
});

export const sameShape = (names: string, shape: Shape): Record<string, Shape> =>
  Object.fromEntries(names.split(" ").map((name) => [name, shape]));

function kindOf(value: unknown): string {
  if (typeof value !== "object") return typeof value;
  return value === null ? "null" : Array.isArray(value) ? "array" : isRegExp(value) ? "regexp" : "object";
}

function isOneOf(value: unknown, alternatives: string): boolean {
  const kind = kindOf(value);
  return alternatives.split(" ").some((word) => {
    if (word[0] === "=") return value === word.slice(1);
    if (word === "count") return typeof value === "number" && value >= 0;
    return (
      word === kind || word === "any" || (word === "falsy" && !value) || (kind === "boolean" && word === `${value}`)
    );
  });
}

const PHRASES: Readonly<Record<string, string>> = {
  array: "an array",
  boolean: "true, false",
  count: "a number from 0 up",
  falsy: "",
  function: "a function",
  number: "a number",
  object: "an object",
  regexp: "a regular expression",
  string: "a string",
};

function alternativesOf(shape: Shape): string[] {
  if (typeof shape === "string") return shape.split(" ");
  return [
    ...(shape.is?.split(" ") ?? []),
    ...(shape.orOne ? alternativesOf(shape.items!) : []),
    ...(shape.keys || shape.values ? ["object"] : []),
    ...(shape.items ? ["array"] : []),
  ];
}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" || typeof value === "function" ? (PHRASES[kindOf(value)] ?? "null") : String(value);
}

function nearest(name: string, candidates: Iterable<string>): string | undefined {
  return (require("../diagnostics/nearest") as typeof import("../diagnostics/nearest")).nearestName(name, candidates);
}

function mismatch(value: unknown, shape: Shape, place: string): Diagnostic {
  const alternatives = [...new Set(alternativesOf(shape))];
  const phrases = alternatives.map((word) => (word[0] === "=" ? `"${word.slice(1)}"` : (PHRASES[word] ?? word)));
  const expected = phrases
    .filter(Boolean)
    .join(", ")
    .replace(/, (?=[^,]*$)/, " or ");
  const words = alternatives.filter((word) => word[0] === "=").map((word) => word.slice(1));
  const suggestion = typeof value === "string" ? nearest(value, words) : undefined;
  return catalogue().invalidOption(place, expected, describeValue(value), suggestion);
}

function checkMembers(value: Plain, shape: Compound, place: string, problems: Diagnostic[]): void {
  const placeOf = (key: string): string => (place ? `${place}.${key}` : key);
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined) continue;
    const memberShape = shape.keys && Object.hasOwn(shape.keys, key) ? shape.keys[key] : shape.values;
    if (memberShape) {
      checkShape(member, memberShape, placeOf(key), problems);
    } else {
      const suggestion = (): string | undefined => nearest(key, Object.keys(shape.keys!));
      problems.push(shape.unknown?.(key, placeOf(key)) ?? catalogue().unknownOption(placeOf(key), suggestion()));
    }
  }
  for (const key of shape.required ?? []) {
    if (value[key] === undefined) problems.push(mismatch(undefined, shape.keys![key], placeOf(key)));
  }
}

/** Adds to `problems` all that is wrong with a value. */
export function checkShape(value: unknown, shape: Shape, place: string, problems: Diagnostic[] = []): Diagnostic[] {
  const compound: Compound = typeof shape === "string" ? { is: shape } : shape;
  const kind = kindOf(value);
  if (kind === "array" && compound.items) {
    for (const [index, item] of (value as unknown[]).entries()) {
      checkShape(item, compound.items, `${place}[${index}]`, problems);
    }
  } else if (kind === "object" && (compound.keys || compound.values)) {
    checkMembers(value as Plain, compound, place, problems);
  } else if (!compound.is || !isOneOf(value, compound.is)) {
    if (!compound.orOne || !isOneOf(value, alternativesOf(compound.items!).join(" "))) {
      problems.push(mismatch(value, shape, place));
      return problems;
    }
    checkShape(value, compound.items!, place, problems);
  }
  const problem = compound.also?.(value, place);
  if (problem) problems.push(problem);
  return problems;
}
