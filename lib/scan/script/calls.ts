import type {
  AnyNode,
  CallExpression,
  Expression,
  Function as FunctionNode,
  FunctionExpression,
  Identifier,
  NewExpression,
} from "acorn";
import { Trait } from "../facts";
import { visitDefineProperty } from "./commonjs-exports";
import { dropExpression, evaluateTest } from "./conditions";
import { evaluate, freeChainOf, UNKNOWN } from "./evaluate";
import { BUILT_IN_ROOTS, visitFreeName } from "./free-names";
import { visitFunction } from "./functions";
import { visitChain } from "./references";
import { isCreateRequire, visitCreatedRequire, writeUnknownContext } from "./require";
import { isFunction, keyOfMember, keysOfPattern, siteOf, Use } from "./site";
import { visitUrlOrWorker } from "./urls";
import type { Walker } from "./walker";

/** AngularJS reads a provided `window.jQuery` inside `(function (window) { ... })(window)`. */
function holderOf(walker: Walker, node: AnyNode): string | undefined {
  const name = freeChainOf(walker, node);
  if (name === undefined || !walker.definitions.holders.has(name) || name.startsWith("import.meta")) return undefined;
  return BUILT_IN_ROOTS.has(name.split(".", 1)[0]) ? undefined : name;
}

/** `require`, `define`, `URL` or what holds a definition, if that is what an expression gives for certain. */
function aliasOf(walker: Walker, node: AnyNode): string | undefined {
  if (node.type === "MemberExpression") return holderOf(walker, node);
  if (node.type === "Identifier") {
    const name = walker.scopes.freeName(node.name);
    if (name === "URL") return name;
    if (name === "require") return walker.hasCommonJs ? name : undefined;
    if (name === "define") return walker.hasAmd && !walker.isModule ? name : undefined;
    return name === undefined ? undefined : holderOf(walker, node);
  }
  if (node.type === "ConditionalExpression") {
    const alias = aliasOf(walker, node.consequent) ?? aliasOf(walker, node.alternate);
    const test = alias && evaluate(walker, node.test);
    return !alias || test === UNKNOWN ? undefined : aliasOf(walker, test ? node.consequent : node.alternate);
  }
  if (node.type !== "LogicalExpression" || node.operator !== "&&") return undefined;
  const alias = aliasOf(walker, node.right);
  const left = alias && evaluate(walker, node.left);
  return left && left !== UNKNOWN ? alias : undefined;
}

/** Walks a value that is about to be given another name, and tells which free name that will stand for. */
function visitAliased(walker: Walker, value: AnyNode): string | undefined {
  const alias = aliasOf(walker, value);
  // Calls through the new name are followed, so there is nothing to warn about.
  if (alias === "require") writeUnknownContext(walker, value);
  else walker.visit(value);
  return alias ?? (value.type === "CallExpression" && isCreateRequire(walker, value) ? "createRequire()" : undefined);
}

/** Walks the value of `var name = value`, or of `name = value`. That may never run, so it names no holder. */
export function visitAliasing(walker: Walker, target: Identifier, value: Expression, declares: boolean): void {
  const alias = visitAliased(walker, value);
  if (alias !== undefined && (declares || !walker.definitions.holders.has(alias) || BUILT_IN_ROOTS.has(alias)))
    walker.scopes.assignAlias(target.name, alias);
}

/**
 * The UMD that TypeScript writes, whose factory gets the real `require` from its wrapper:
 *
 *     (function (factory) { ... factory(require, exports) ... })(function (require, exports) { ... });
 */
function isCompiledUmdFactory(walker: Walker, wrapper: FunctionNode, factory?: AnyNode): factory is FunctionExpression {
  const namesOf = ({ params }: FunctionNode): string =>
    params.map((parameter) => (parameter.type === "Identifier" ? parameter.name : "")).join();
  if (factory?.type !== "FunctionExpression" || wrapper.params.length !== 1 || !walker.hasCommonJs) return false;
  if (namesOf(factory) !== "require,exports" || walker.scopes.freeName("require") !== "require") return false;
  return walker.source.slice(wrapper.start, wrapper.end).includes(`${namesOf(wrapper)}(require, exports)`);
}

/** `(function (require) { ... })(require)`, and the same with `.call` or `.bind`. */
function visitImmediateCall(walker: Walker, call: CallExpression): boolean {
  const { callee, arguments: args } = call;
  const method = callee.type === "MemberExpression" && isFunction(callee.object) ? keyOfMember(callee) : undefined;
  const isMethod = method === "call" || method === "bind";
  const body = isMethod && callee.type === "MemberExpression" ? callee.object : callee;
  if (!isFunction(body) || args.some(({ type }) => type === "SpreadElement")) return false;
  const aliases = args.map((argument) => aliasOf(walker, argument));
  visitFunction(walker, body, isMethod ? aliases.slice(1) : aliases);
  if (isCompiledUmdFactory(walker, body, args[0])) visitFunction(walker, args[0], ["require"]);
  else if (args.length > 0) visitAliased(walker, args[0]);
  for (const argument of args.slice(1)) visitAliased(walker, argument);
  return true;
}

/** `(typeof define === "function" && define.amd ? define : fallback)(["./a"], factory)` */
function visitChosenCall(walker: Walker, call: CallExpression): boolean {
  const { callee } = call;
  const alias = aliasOf(walker, callee);
  if (alias !== "define" && alias !== "require") return false;
  const covered = visitFreeName(walker, { keys: [alias], nodes: [callee], use: Use.Call, parent: call });
  if (covered === callee) walker.visitAll(call.arguments);
  return covered !== undefined;
}

/** `module.hot?.accept(...)` is nothing in a build without hot updates, whatever its arguments ask for. */
function dropsOptionalCall(walker: Walker, call: CallExpression): boolean {
  const { callee } = call;
  if (callee.type !== "MemberExpression" || !callee.optional || evaluateTest(walker, callee.object) != null)
    return false;
  dropExpression(walker, call, "(void 0)?.()");
  return true;
}

export function visitCall(walker: Walker, call: CallExpression): void {
  const { callee } = call;
  if (callee.type === "MemberExpression") {
    const { object, property } = callee;
    const method = !callee.computed && property.type === "Identifier" ? property.name : "";
    if (method === "defineProperty" && visitDefineProperty(walker, call)) return;
    if ((method === "register" || walker.options.parser.worker) && visitUrlOrWorker(walker, call)) return;
    if (callee.optional && dropsOptionalCall(walker, call)) return;
    if (object.type === "FunctionExpression" && visitImmediateCall(walker, call)) return;
    if (object.type === "CallExpression" && method === "resolve" && isCreateRequire(walker, object)) {
      if (visitCreatedRequire(walker, siteOf("createRequire()", callee, Use.Call, call))) return;
    } else if (object.type === "ImportExpression" && method === "then" && isFunction(call.arguments[0])) {
      // `arguments` would give a function with its own `this` the whole namespace.
      const [callback] = call.arguments;
      const keys = callback.type === "ArrowFunctionExpression" ? keysOfPattern(callback.params[0]) : undefined;
      if (keys)
        walker.narrowed = {
          node: { type: "AwaitExpression", argument: object, start: 0, end: 0 },
          keys,
          called: false,
        };
    }
  } else if (callee.type === "Identifier") {
    if (callee.name === "eval" && walker.scopes.freeName("eval")) {
      walker.traits |= Trait.UsesEval;
      walker.evalCalls++;
      walker.readsThis = true;
    } else if (walker.options.parser.worker && visitUrlOrWorker(walker, call)) return;
  } else if (callee.type === "CallExpression") {
    if (
      isCreateRequire(walker, callee) &&
      visitCreatedRequire(walker, siteOf("createRequire()", callee, Use.Call, call))
    )
      return;
  } else if (visitImmediateCall(walker, call) || visitChosenCall(walker, call)) return;
  if (!visitChain(walker, callee, Use.Call, call)) walker.visitAll(call.arguments);
}

export function visitNew(walker: Walker, node: NewExpression): void {
  if (node.arguments.length > 0 && visitUrlOrWorker(walker, node)) return;
  // `new require("x")` gives what the call would.
  const isRequire = node.callee.type === "Identifier" && freeChainOf(walker, node.callee) === "require";
  if (!isRequire) walker.newCalleeAt = node.callee.start;
  if (!visitChain(walker, node.callee, isRequire ? Use.Call : Use.New, node)) walker.visitAll(node.arguments);
}
