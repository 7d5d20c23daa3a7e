import type * as Tree from "acorn";
import type { AnyNode } from "acorn";
import { ROW, SymbolColumn, SymbolFlag, Trait } from "../facts";
import { evaluate, isPrimitive, UNKNOWN } from "./evaluate";
import { keyOfMember, type Call } from "./site";
import { isModuleUrl } from "./urls";
import type { Walker } from "./walker";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

/** Globals that every engine has, and whose properties have no getter with an effect. */
const GLOBALS = words(
  "undefined NaN Infinity Array ArrayBuffer Boolean DataView Date Error EvalError Float32Array Float64Array Function " +
    "Int8Array Int16Array Int32Array JSON Map Math Number Object Promise RangeError ReferenceError Reflect RegExp Set " +
    "String Symbol SyntaxError TypeError URIError Uint8Array Uint8ClampedArray Uint16Array Uint32Array WeakMap WeakSet " +
    "globalThis decodeURIComponent encodeURIComponent isFinite isNaN parseFloat parseInt",
);
/** `Map.prototype.size` throws, so only these prototypes are read freely. */
const PLAIN_PROTOTYPES = words("Array Object String Number Boolean Date Error");
const COLLECTIONS = words("Map Set WeakMap WeakSet");

/** Whether a block comment with an annotation stands right before an offset, with nothing but parentheses between. */
export function isAnnotated(source: string, offset: number, annotation: "PURE" | "NO_SIDE_EFFECTS"): boolean {
  let end = offset;
  while (end > 0 && " \t\r\n(".includes(source[end - 1])) end--;
  if (!source.startsWith("*/", end - 2)) return false;
  const comment = source.slice(source.lastIndexOf("/*", end - 3), end);
  return comment.includes(`#__${annotation}__`) || comment.includes(`@__${annotation}__`);
}

function globalName(walker: Walker, node: AnyNode): string | undefined {
  const isKnown = node.type === "Identifier" && GLOBALS.has(node.name) && !walker.definitions.roots.has(node.name);
  return isKnown ? walker.scopes.freeName(node.name) : undefined;
}

/** Gives true, as such a read has no effect. When it happens still matters. */
function noteGlobalCopy(walker: Walker): true {
  walker.traits |= Trait.CopiesGlobal;
  return true;
}

function hasFlag(walker: Walker, node: AnyNode, flag: SymbolFlag): boolean {
  const symbol = node.type === "Identifier" ? walker.scopes.symbolOf(node.name) : -1;
  return symbol >= 0 && (walker.flagsOf(symbol) & flag) !== 0;
}

/** For a pure expression: whether converting its value can neither run code nor throw. */
export function givesPrimitive(walker: Walker, node: AnyNode): boolean {
  switch (node.type) {
    case "Literal":
      return node.bigint === undefined && node.regex === undefined;
    case "TemplateLiteral":
    case "UnaryExpression":
    case "BinaryExpression":
      return true;
    case "MemberExpression":
      if (globalName(walker, node.object) === "Math" && /^[A-Z]/.test(keyOfMember(node) ?? "")) return true;
  }
  return hasFlag(walker, node, SymbolFlag.Primitive) || isPrimitive(evaluate(walker, node));
}

const isPurePrimitive = (walker: Walker, node: AnyNode): boolean =>
  isPure(walker, node) && givesPrimitive(walker, node);

function isPureKey(walker: Walker, { computed, key }: { computed: boolean; key: AnyNode }): boolean {
  if (!computed || isPurePrimitive(walker, key)) return true;
  return key.type === "MemberExpression" && globalName(walker, key.object) === "Symbol" && isPure(walker, key);
}

function isPureMember(walker: Walker, node: Tree.MemberExpression): boolean {
  const { object } = node;
  if (keyOfMember(node) === undefined) return false;
  if (hasFlag(walker, object, SymbolFlag.Namespace) || object.type === "MetaProperty") return true;
  const name = globalName(walker, object);
  if (name !== undefined)
    return (
      name !== "undefined" &&
      name !== "globalThis" &&
      (/^[A-Z_\d]+$/.test(keyOfMember(node)!) || noteGlobalCopy(walker))
    );
  if (object.type === "MemberExpression" && keyOfMember(object) === "prototype") {
    if (PLAIN_PROTOTYPES.has(globalName(walker, object.object) ?? "")) return noteGlobalCopy(walker);
  }
  return evaluate(walker, node) !== UNKNOWN;
}

function isPureCall(walker: Walker, call: Call): boolean {
  const { callee, arguments: args } = call;
  if (isAnnotated(walker.source, call.start, "PURE") || hasFlag(walker, callee, SymbolFlag.PureFunction)) {
    // The annotation speaks for the callee, but not for a call that makes the callee or for the arguments.
    let inner: AnyNode = callee;
    for (; inner.type === "MemberExpression"; inner = inner.object) {
      if (inner.computed && !isPure(walker, inner.property)) return false;
    }
    const innerArguments = inner.type === "CallExpression" || inner.type === "NewExpression" ? inner.arguments : [];
    return [...innerArguments, ...args].every((argument) => isPure(walker, argument));
  }
  const name = globalName(walker, callee);
  if (call.type === "NewExpression") {
    return (COLLECTIONS.has(name ?? "") && args.length === 0) || (isModuleUrl(walker, call) && isPure(walker, args[0]));
  }
  if (name === "Symbol") return args.every((argument) => isPurePrimitive(walker, argument));
  if (callee.type !== "MemberExpression" || args.length !== 1) return false;
  const method = `${globalName(walker, callee.object)}.${keyOfMember(callee)}`;
  if (method === "Symbol.for") return isPurePrimitive(walker, args[0]);
  const isFresh = args[0].type === "ObjectExpression" || args[0].type === "ArrayExpression";
  return method === "Object.freeze" && isFresh && isPure(walker, args[0]);
}

function isPureClass(walker: Walker, node: Tree.Class): boolean {
  if (node.superClass && !isPure(walker, node.superClass)) return false;
  return node.body.body.every((member) => {
    if (member.type === "StaticBlock") return member.body.length === 0;
    if (!isPureKey(walker, member)) return false;
    return member.type === "MethodDefinition" || !member.static || !member.value || isPure(walker, member.value);
  });
}

/**
 * Whether a top-level statement or expression can be left out when nothing uses its value. Whatever is not understood
 * here has an effect. Reading a property is such a thing, since it may run a getter.
 */
export function isPure(walker: Walker, node: AnyNode | null | undefined): boolean {
  if (!node) return true;
  switch (node.type) {
    case "Literal":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "EmptyStatement":
    case "MetaProperty":
      return true;
    case "Identifier": {
      const symbol = walker.scopes.symbolOf(node.name);
      if (symbol < 0)
        return evaluate(walker, node) !== UNKNOWN || (globalName(walker, node) !== undefined && noteGlobalCopy(walker));
      // A name that is read before its declaration may throw.
      const isImport = walker.symbols[symbol * ROW + SymbolColumn.Request] >= 0;
      return isImport || (walker.flagsOf(symbol) & (SymbolFlag.Declared | SymbolFlag.Hoisted)) !== 0;
    }
    case "VariableDeclaration":
      if (node.kind.includes("using")) return false;
      return node.declarations.every(({ id, init }) => id.type === "Identifier" && isPure(walker, init));
    case "ExpressionStatement":
      return isPure(walker, node.expression);
    case "ClassDeclaration":
    case "ClassExpression":
      return isPureClass(walker, node);
    case "ArrayExpression":
      return node.elements.every((element) => isPure(walker, element));
    case "ObjectExpression":
      return node.properties.every(
        (item) => item.type === "Property" && isPureKey(walker, item) && isPure(walker, item.value),
      );
    case "TemplateLiteral":
      return node.expressions.every((expression) => isPurePrimitive(walker, expression));
    case "SequenceExpression":
      return node.expressions.every((expression) => isPure(walker, expression));
    case "UnaryExpression":
      if (node.operator === "typeof") {
        if (node.argument.type !== "Identifier") return isPure(walker, node.argument);
        return walker.scopes.symbolOf(node.argument.name) >= 0 || noteGlobalCopy(walker);
      }
      if (node.operator === "!" || node.operator === "void") return isPure(walker, node.argument);
      return node.operator !== "delete" && isPurePrimitive(walker, node.argument);
    case "BinaryExpression":
      if (node.operator === "in" || node.operator === "instanceof") return false;
      if (node.operator === "===" || node.operator === "!==")
        return isPure(walker, node.left) && isPure(walker, node.right);
      return isPurePrimitive(walker, node.right) && isPurePrimitive(walker, node.left);
    case "LogicalExpression":
      return isPure(walker, node.right) && isPure(walker, node.left);
    case "ConditionalExpression":
    case "IfStatement": {
      const test = evaluate(walker, node.test);
      if (test !== UNKNOWN) return isPure(walker, test ? node.consequent : node.alternate);
      return (
        node.type !== "IfStatement" &&
        [node.test, node.consequent, node.alternate].every((part) => isPure(walker, part))
      );
    }
    case "MemberExpression":
      return isPureMember(walker, node);
    case "CallExpression":
    case "NewExpression":
      return isPureCall(walker, node);
    default:
      return false;
  }
}
