import type { AnyNode } from "acorn";
import { badMagicComment } from "../../diagnostics/catalogue/scan";
import { parseExpression } from "./parse";
import { keyOfProperty, stringOf } from "./site";
import type { Walker } from "./walker";

export const CONTEXT_MODES: ReadonlySet<unknown> = new Set([
  "sync",
  "eager",
  "weak",
  "async-weak",
  "lazy",
  "lazy-once",
]);

export interface MagicComments {
  readonly webpackIgnore?: boolean;
  readonly webpackChunkName?: string;
  readonly webpackMode?: "lazy" | "lazy-once" | "eager" | "weak";
  readonly webpackPrefetch?: boolean | number;
  readonly webpackPreload?: boolean | number;
  readonly webpackFetchPriority?: string;
  readonly webpackInclude?: RegExp;
  readonly webpackExclude?: RegExp;
  readonly webpackExports?: string | readonly string[];
  readonly webpackEntryOptions?: Readonly<Record<string, unknown>>;
}

export type Expectation = readonly [description: string, test: (value: unknown) => boolean];

const oneOf = (...values: string[]): Expectation => [
  `one of ${values.join(", ")}`,
  (value) => values.includes(value as string),
];

export const EXPECT = {
  boolean: ["true or false", (value) => typeof value === "boolean"],
  string: ["a string", (value) => typeof value === "string"],
  strings: ["a string or a list of strings", (value) => [value].flat(2).every((item) => typeof item === "string")],
  order: ["a boolean or a number", (value) => typeof value === "boolean" || typeof value === "number"],
  regExp: ["a regular expression", (value) => value instanceof RegExp],
  object: ["an object", (value) => typeof value === "object" && value !== null],
  priority: oneOf("low", "high", "auto"),
} as const satisfies Record<string, Expectation>;

const EXPECTED = new Map<string, Expectation>([
  ["webpackIgnore", EXPECT.boolean],
  ["webpackChunkName", EXPECT.string],
  ["webpackMode", oneOf("lazy", "lazy-once", "eager", "weak")],
  ["webpackPrefetch", EXPECT.order],
  ["webpackPreload", EXPECT.order],
  ["webpackFetchPriority", EXPECT.priority],
  ["webpackInclude", EXPECT.regExp],
  ["webpackExclude", EXPECT.regExp],
  ["webpackExports", EXPECT.strings],
  ["webpackEntryOptions", EXPECT.object],
]);

export const NOT_LITERAL = Symbol("not a literal");

/** The value of a literal, or of arrays and objects made of literals. Comments are read, never run. */
export function literalValue(node: AnyNode | null): unknown {
  if (node?.type === "Literal") return node.value;
  if (node?.type === "TemplateLiteral") return stringOf(node) ?? NOT_LITERAL;
  if (node?.type === "UnaryExpression" && node.argument.type === "Literal") {
    const { value } = node.argument;
    return node.operator === "-" ? -Number(value) : node.operator === "!" ? !value : NOT_LITERAL;
  }
  if (node?.type === "ArrayExpression") return node.elements.map(literalValue);
  if (node?.type !== "ObjectExpression") return NOT_LITERAL;
  const entries = node.properties.map((property) => [
    keyOfProperty(property),
    property.type === "Property" ? literalValue(property.value) : NOT_LITERAL,
  ]);
  return entries.some(([key, value]) => key === undefined || value === NOT_LITERAL)
    ? NOT_LITERAL
    : Object.fromEntries(entries);
}

/** Reads the comments of a call that stand around one of its arguments, up to `end`. */
export function readMagicComments(walker: Walker, call: AnyNode, argument: AnyNode, end = call.end): MagicComments {
  const around = `${walker.source.slice(call.start, argument.start)}\n${walker.source.slice(argument.end, end)}`;
  const settings: Record<string, unknown> = {};
  if (!around.includes("webpack")) return settings;
  for (const [, block, line] of around.matchAll(/\/\*([^]*?)\*\/|\/\/(.*)/g)) {
    const text = block ?? line;
    if (!/(?:^|\W)webpack[A-Z][A-Za-z]+["']?\s*:/.test(text)) continue;
    const values = literalValue(parseExpression(`{${text.replace(/^[!*]+/, "")}\n}`) ?? null);
    if (values === NOT_LITERAL) walker.report(badMagicComment("it is not a list of names with literal values"), call);
    else {
      for (const [name, value] of Object.entries(values as object)) {
        const [description, test] = EXPECTED.get(name) ?? [];
        // Whatever its value was meant to be, a comment that mentions ignoring is no request to bundle.
        if (name === "webpackIgnore") settings[name] = Boolean(value);
        if (test?.(value)) settings[name] = value;
        else walker.report(badMagicComment(test ? `${name} must be ${description}` : `${name} is not known`), call);
      }
    }
  }
  return settings;
}

export const isIgnored = (walker: Walker, call: AnyNode, argument: AnyNode): boolean =>
  readMagicComments(walker, call, argument).webpackIgnore === true;

/** A prefetch or preload setting as an order. */
export const hintOrder = (setting: boolean | number | undefined): number | undefined =>
  setting === true ? 0 : setting === false ? undefined : setting;
