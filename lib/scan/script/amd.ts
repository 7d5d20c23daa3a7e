import type { AnyNode } from "acorn";
import { badArgument } from "../../diagnostics/catalogue/scan";
import { DefineUse } from "../../runtime/modules/amd";
import { requestText, writeContextCall } from "./contexts";
import { declarePattern } from "./declarations";
import { evaluateString } from "./evaluate";
import { visitFunction } from "./functions";
import { isChoiceOfRequests, visitChoice } from "./require";
import { callAt, isFunction, isWrite, keyOfMember, useAt, type Call, type Site } from "./site";
import type { Walker } from "./walker";

const SPECIAL_DEPENDENCIES = new Map([
  ["require", "__webpack_require__"],
  ["exports", "__webpack_exports__"],
  ["module", "__webpack_module__"],
]);

const defineCode = (use: DefineUse): string => `__webpack_require__.amdD(__webpack_module__, ${use})`;

/** The code for a module that this very file has defined by name. That definition is then not the file's export. */
export function localAmdModule(walker: Walker, request: string, from?: string): string | undefined {
  if (!walker.amdModules) return undefined;
  let name = request;
  if (from !== undefined && request.startsWith(".")) {
    name = (require("node:path") as typeof import("node:path")).posix.join(from, "..", request);
  }
  const edit = walker.amdModules.get(name);
  if (edit === undefined) return undefined;
  walker.edits[edit] = { kind: "text", text: defineCode(DefineUse.Local), needs: ["amdDefine"] };
  return `__webpack_module__.defined[${JSON.stringify(name)}]`;
}

/** The requests of `["a", "b"]`, or of `"a,b".split(",")`, which minifiers make of it. */
function dependencyList(walker: Walker, node: AnyNode | undefined): readonly (AnyNode | string | null)[] | undefined {
  if (node?.type === "ArrayExpression") return node.elements;
  if (node?.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const [text, separator] = [node.callee.object, node.arguments[0]].map((part) => evaluateString(walker, part));
  return keyOfMember(node.callee) === "split" && separator !== undefined ? text?.split(separator) : undefined;
}

/** Turns a list of requests into a list of their exports. Gives what each parameter of the callback stands for. */
function writeDependencies(walker: Walker, list: AnyNode, from?: string): (string | undefined)[] {
  const writeOne = (node: AnyNode, text: string, start = node.start): void => {
    const code = SPECIAL_DEPENDENCIES.get(text) ?? localAmdModule(walker, text, from);
    if (text === "exports" || text === "module") walker.commonJs.escape();
    if (code) walker.write(start, node.end, code, ...(text === "module" ? (["moduleId"] as const) : []));
    else {
      const request = walker.request(text, "amd", "amd", node, walker.inTry ? { optional: true } : undefined);
      walker.edit(start, node.end, { kind: "require", request });
    }
  };
  const isLiteral = list.type === "ArrayExpression";
  if (!isLiteral) walker.replace(list, "[");
  const aliases = dependencyList(walker, list)!.map((item) => {
    if (item === null) return undefined;
    if (typeof item === "string") {
      writeOne(list, item, list.end);
      walker.insert(list.end, ",");
    } else if (isChoiceOfRequests(walker, item)) visitChoice(walker, item, writeOne);
    else
      writeContextCall(walker, item, item, {
        call: "this AMD request",
        dependencyType: "amd",
        context: { mode: "sync" },
      });
    return (typeof item === "string" ? item : requestText(walker, item)) === "require" ? "require" : undefined;
  });
  if (!isLiteral) walker.insert(list.end, "]");
  return aliases;
}

/**
 * Walks a callback whose parameters are known, also when it is bound or wrapped as CoffeeScript does. Any other
 * expression runs before its callback does, and so belongs to the split point `outside`.
 */
function visitCallback(
  walker: Walker,
  node: AnyNode,
  aliases: readonly (string | undefined)[],
  outside = walker.splitPoint,
): void {
  const visitOutside = (expression: AnyNode): void => walker.behind(outside, () => walker.visit(expression));
  if (isFunction(node)) return visitFunction(walker, node, aliases);
  if (node.type !== "CallExpression" || node.arguments.length !== 1) return visitOutside(node);
  const { callee } = node;
  const isBound = callee.type === "MemberExpression" && keyOfMember(callee) === "bind";
  const [only, ...others] = callee.type === "FunctionExpression" ? callee.body.body : [];
  const inner = isBound
    ? callee.object
    : only?.type === "ReturnStatement" && others.length === 0
      ? only.argument
      : undefined;
  if (!inner || !isFunction(inner)) return visitOutside(node);
  const scope = walker.scopes.open();
  if (callee.type === "FunctionExpression") {
    for (const parameter of callee.params) declarePattern(parameter, walker.scopes.declare);
  }
  visitFunction(walker, inner, aliases);
  walker.scopes.close(scope);
  visitOutside(node.arguments[0]);
}

/** A chain that starts at `define`. */
export function visitDefine(walker: Walker, site: Site): AnyNode | undefined {
  const { keys, nodes } = site;
  if (isWrite(useAt(site, 0))) return undefined;
  if (keys[1] === "amd") {
    walker.replace(nodes[1], "__webpack_require__.amdO");
    return nodes[1];
  }
  walker.commonJs.escape();
  walker.commonJs.replaced = true;
  const call = callAt(site, 0);
  const args = call?.arguments ?? [];
  const name = args.length > 1 ? evaluateString(walker, args[0]) : undefined;
  const rest = args.slice(name === undefined ? 0 : 1);
  const list = rest.length === 2 && dependencyList(walker, rest[0]) ? rest[0] : undefined;
  if (!call || rest.length !== (list ? 2 : 1)) {
    walker.replace(nodes[0], defineCode(DefineUse.Indirect), "moduleId");
    return nodes[0];
  }
  const edit = walker.write(nodes[0].start, nodes[0].end, defineCode(DefineUse.Direct), "moduleId");
  if (name !== undefined) walker.visit(args[0]);
  visitCallback(walker, rest.at(-1)!, list ? writeDependencies(walker, list, name) : ["require"]);
  if (name !== undefined) (walker.amdModules ??= new Map()).set(name, edit);
  return call;
}

function writeFailureHandler(
  walker: Walker,
  call: Call,
  after: number,
  closing: string,
  handler: AnyNode | undefined,
): void {
  if (!handler) return void walker.write(after, call.end, `${closing}["catch"](__webpack_require__.oe)`);
  walker.write(after, handler.start, `${closing}["catch"](`);
  walker.visit(handler);
  walker.write(handler.end, call.end, ")");
}

/** `require([...], callback, onError)`. False when the call is not of that form. */
export function visitAmdRequire(walker: Walker, call: Call): boolean {
  const [list, callback, onError] = call.arguments;
  if (!dependencyList(walker, list)) return false;
  const splitPoint = walker.split(call, {});
  walker.edit(call.start, list.start, { kind: "load", splitPoint });
  walker.insert(list.start, ".then(function () { var __webpack_amd__ = ");
  walker.behind(splitPoint, () => {
    const aliases = writeDependencies(walker, list);
    if (!callback) return;
    walker.write(list.end, callback.start, "; (");
    visitCallback(walker, callback, aliases);
  });
  const closing = `${callback ? ").apply(null, __webpack_amd__)" : ""}; }.bind(this))`;
  writeFailureHandler(walker, call, (callback ?? list).end, closing, onError);
  return true;
}

/** `require.ensure(requests, callback, onError?, chunkName?)` */
export function visitRequireEnsure(walker: Walker, call: Call): boolean {
  const [list, callback, third, fourth] = call.arguments;
  if (!callback) return false;
  const thirdAsName = evaluateString(walker, third);
  const name = thirdAsName ?? evaluateString(walker, fourth);
  const splitPoint = walker.split(call, { name: name || undefined });
  walker.edit(call.start, callback.start, { kind: "load", splitPoint });
  walker.insert(callback.start, ".then((");
  walker.behind(splitPoint, () => {
    for (const item of dependencyList(walker, list) ?? [list]) {
      const text = typeof item === "string" ? item : evaluateString(walker, item);
      const node = item === null || typeof item === "string" ? list : item;
      if (text === undefined) walker.report(badArgument("require.ensure()", "a string"), node);
      else walker.request(text, "resolve", "commonjs", node);
    }
    visitCallback(walker, callback, ["require"], walker.splitPoints[splitPoint].parent);
  });
  const onError = thirdAsName === undefined ? third : undefined;
  writeFailureHandler(walker, call, callback.end, ").bind(null, __webpack_require__))", onError);
  return true;
}
