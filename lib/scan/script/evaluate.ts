import type { AnyNode, BinaryExpression, CallExpression, NewExpression, UnaryExpression } from "acorn";
import type { Definition } from "./definitions";
import { typeOfBuiltIn, valueOfBuiltIn } from "./built-in-values";
import { keyOfMember, rootOf } from "./site";
import type { Walker } from "./walker";

export const UNKNOWN = Symbol("unknown");
/** An object or a function, of which no more is known. */
export const SOME_OBJECT = Symbol("object");

export type Value = string | number | boolean | null | undefined | RegExp | typeof UNKNOWN | typeof SOME_OBJECT;
type Primitive = string | number | boolean | null | undefined;

export const isPrimitive = (value: Value): value is Primitive =>
  typeof value !== "symbol" && !(value instanceof RegExp);

const STRING_METHODS = new Set(
  "concat endsWith includes indexOf replace slice startsWith substr substring toLowerCase toUpperCase trim".split(" "),
);

/** The dotted name of a chain that starts at a free name with a meaning, such as `process.env.NODE_ENV`. */
export function freeChainOf(walker: Walker, node: AnyNode): string | undefined {
  const root = rootOf(node);
  let name: string | undefined;
  if (root.type === "Identifier") name = walker.scopes.freeName(root.name);
  else if (root.type === "MetaProperty" && root.meta.name === "import") name = "import.meta";
  if (name === undefined || !walker.hasMeaning(name)) return undefined;
  let keys = "";
  for (let link = node; link.type === "MemberExpression"; link = link.object) {
    const key = keyOfMember(link);
    if (key === undefined) return undefined;
    keys = `.${key}${keys}`;
  }
  return name + keys;
}

function withDefinition(definition: Definition, read: (expression: AnyNode) => Value): Value {
  if (!definition.expression) return UNKNOWN;
  definition.expanding = true;
  try {
    return read(definition.expression);
  } finally {
    definition.expanding = false;
  }
}

function evaluateChain(walker: Walker, node: AnyNode): Value {
  const name = freeChainOf(walker, node);
  if (name === undefined) return UNKNOWN;
  const definition = walker.definitions.get(name);
  return definition ? withDefinition(definition, (code) => evaluate(walker, code)) : valueOfBuiltIn(walker, name);
}

function evaluateTypeof(walker: Walker, node: AnyNode): Value {
  if (node.type === "ChainExpression") return evaluateTypeof(walker, node.expression);
  if (node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression") return "function";
  const name = freeChainOf(walker, node);
  if (name !== undefined) {
    const explicit = walker.definitions.get(`typeof ${name}`);
    if (explicit) return withDefinition(explicit, (code) => evaluate(walker, code));
    const definition = walker.definitions.get(name);
    if (definition?.expression?.type === "ObjectExpression") return "object";
    if (definition) return withDefinition(definition, (code) => evaluateTypeof(walker, code));
    const type = typeOfBuiltIn(walker, name);
    if (type !== undefined) return type;
  }
  const value = evaluate(walker, node);
  return typeof value === "symbol" ? UNKNOWN : typeof value;
}

function evaluateUnary(walker: Walker, { operator, argument }: UnaryExpression): Value {
  if (operator === "typeof") return evaluateTypeof(walker, argument);
  const value = evaluate(walker, argument);
  if (value === UNKNOWN) return UNKNOWN;
  if (operator === "!") return !value;
  if (operator === "void") return undefined;
  if (!isPrimitive(value) || operator === "delete") return UNKNOWN;
  return operator === "-" ? -Number(value) : operator === "+" ? Number(value) : ~Number(value);
}

// The casts only satisfy the compiler: each operator does to primitives what it would do in the bundle.
const OPERATORS: Partial<Record<string, (a: number, b: number) => Value>> = {
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
  "==": (a, b) => a == b,
  "!=": (a, b) => a != b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
};

function evaluateBinary(walker: Walker, node: BinaryExpression): Value {
  const left = evaluate(walker, node.left);
  if (!isPrimitive(left)) return UNKNOWN;
  const right = evaluate(walker, node.right);
  const operate = OPERATORS[node.operator];
  return operate && isPrimitive(right) ? operate(left as number, right as number) : UNKNOWN;
}

function evaluateCall(walker: Walker, { callee, arguments: args }: CallExpression): Value {
  if (callee.type !== "MemberExpression") return UNKNOWN;
  const method = keyOfMember(callee);
  if (method === undefined || !STRING_METHODS.has(method)) return UNKNOWN;
  const text = evaluate(walker, callee.object);
  if (typeof text !== "string") return UNKNOWN;
  const values = args.map((argument) => evaluate(walker, argument));
  if (values.some((value) => typeof value === "symbol")) return UNKNOWN;
  if (method !== "replace" && !values.every(isPrimitive)) return UNKNOWN;
  return (text as unknown as Record<string, (...values: Value[]) => Value>)[method](...values);
}

const isGlobal = (walker: Walker, node: AnyNode, name: string): boolean =>
  node.type === "Identifier" && walker.scopes.freeName(node.name) === name && !walker.hasMeaning(name);

function evaluateNew(walker: Walker, { callee, arguments: args }: NewExpression): Value {
  if (!isGlobal(walker, callee, "RegExp") || args.length === 0) return UNKNOWN;
  const texts = args.map((argument) => evaluateString(walker, argument));
  try {
    return texts.includes(undefined) ? UNKNOWN : new RegExp(texts[0]!, texts[1]);
  } catch {
    return UNKNOWN;
  }
}

/** The texts of a template and what stands between them. `String.raw` is the one tag that is known. */
export function partsOfTemplate(walker: Walker, node: AnyNode): (string | AnyNode)[] | undefined {
  const isRaw =
    node.type === "TaggedTemplateExpression" &&
    node.tag.type === "MemberExpression" &&
    keyOfMember(node.tag) === "raw" &&
    isGlobal(walker, node.tag.object, "String");
  const template = isRaw ? node.quasi : node;
  if (template.type !== "TemplateLiteral") return undefined;
  return template.quasis.flatMap(({ value, tail }, index) => {
    const text = isRaw ? value.raw : value.cooked!;
    return tail ? [text] : [text, template.expressions[index]];
  });
}

function evaluateTemplate(walker: Walker, node: AnyNode): Value {
  const parts = partsOfTemplate(walker, node);
  let text = "";
  for (const part of parts ?? []) {
    const value = typeof part === "string" ? part : evaluate(walker, part);
    if (!isPrimitive(value)) return UNKNOWN;
    text += value;
  }
  return parts ? text : UNKNOWN;
}

/** The value that an expression has in the bundle, if it is known now and computing it has no effect. */
export function evaluate(walker: Walker, node: AnyNode): Value {
  switch (node.type) {
    case "Literal":
      if (node.regex) return node.value instanceof RegExp ? new RegExp(node.value) : UNKNOWN;
      return node.bigint === undefined ? (node.value as Value) : UNKNOWN;
    case "Identifier":
      if (node.name === "undefined") return walker.scopes.freeName("undefined") ? undefined : UNKNOWN;
      return evaluateChain(walker, node);
    case "MemberExpression":
      return evaluateChain(walker, node);
    case "ChainExpression":
      return evaluate(walker, node.expression);
    case "UnaryExpression":
      return evaluateUnary(walker, node);
    case "BinaryExpression":
      return evaluateBinary(walker, node);
    case "CallExpression":
      return evaluateCall(walker, node);
    case "LogicalExpression": {
      const left = evaluate(walker, node.left);
      if (left === UNKNOWN) return UNKNOWN;
      const goesOn = node.operator === "??" ? left == null : Boolean(left) === (node.operator === "&&");
      return goesOn ? evaluate(walker, node.right) : left;
    }
    case "ConditionalExpression": {
      const test = evaluate(walker, node.test);
      return test === UNKNOWN ? UNKNOWN : evaluate(walker, test ? node.consequent : node.alternate);
    }
    case "TemplateLiteral":
    case "TaggedTemplateExpression":
      return evaluateTemplate(walker, node);
    case "NewExpression":
      return evaluateNew(walker, node);
    default:
      return UNKNOWN;
  }
}

export function evaluateString(walker: Walker, node: AnyNode | null | undefined): string | undefined {
  const value = node ? evaluate(walker, node) : undefined;
  return typeof value === "string" ? value : undefined;
}
