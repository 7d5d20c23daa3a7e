import type { AnyNode, CallExpression } from "acorn";
import { badArgument, escapingRequire, unsupportedMember } from "../../diagnostics/catalogue/scan";
import type { ContextMode, Request } from "../requests";
import { localAmdModule, visitAmdRequire, visitRequireEnsure } from "./amd";
import { visitCondition } from "./conditions";
import { regExpSetting, requestText, writeContextCall } from "./contexts";
import { evaluate, evaluateString, freeChainOf } from "./evaluate";
import { CONTEXT_MODES, isIgnored } from "./magic-comments";
import { callAt, isWrite, keyOfMember, Use, useAt, type Call, type Site } from "./site";
import type { Walker } from "./walker";

const optionality = (walker: Walker): Partial<Request> | undefined => (walker.inTry ? { optional: true } : undefined);

/** Whether every branch of nested `?:` is a known request. */
export function isChoiceOfRequests(walker: Walker, node: AnyNode): boolean {
  if (node.type !== "ConditionalExpression") return requestText(walker, node) !== undefined;
  return isChoiceOfRequests(walker, node.consequent) && isChoiceOfRequests(walker, node.alternate);
}

/** Walks the tests of nested `?:`, and hands over each branch that can be reached. */
export function visitChoice(walker: Walker, node: AnyNode, visitBranch: (branch: AnyNode, text: string) => void): void {
  if (node.type !== "ConditionalExpression") return visitBranch(node, requestText(walker, node)!);
  const truthy = visitCondition(walker, node.test);
  if (truthy === false) walker.replace(node.consequent, "0");
  else visitChoice(walker, node.consequent, visitBranch);
  if (truthy === true) walker.replace(node.alternate, "0");
  else visitChoice(walker, node.alternate, visitBranch);
}

/** Rewrites `require(request)` to the exports, or `require.resolve(request)` to the id. */
function writeRequest(walker: Walker, call: Call, wants: "require" | "id", weak = false): void {
  const [argument] = call.arguments;
  const narrowed = walker.narrowed?.node === call && wants === "require" ? walker.narrowed : undefined;
  const more = {
    ...optionality(walker),
    ...(weak && { weak }),
    ...(narrowed && { names: narrowed.keys, callsMember: narrowed.called }),
  };
  const writeOne = (node: AnyNode, text: string): void => {
    const local = wants === "require" ? localAmdModule(walker, text) : undefined;
    if (local) return walker.replace(node, local);
    const request = walker.request(
      text,
      wants === "id" ? "resolve" : "require",
      "commonjs",
      node === call ? argument : node,
      more,
    );
    walker.edit(node.start, node.end, { kind: wants, request });
  };
  const text = requestText(walker, argument);
  if (text !== undefined) return writeOne(call, text);
  if (isChoiceOfRequests(walker, argument)) {
    walker.write(call.start, argument.start, "(");
    visitChoice(walker, argument, writeOne);
    walker.write(argument.end, call.end, ")");
    return;
  }
  writeContextCall(walker, call, argument, {
    call: "require()",
    dependencyType: "commonjs",
    context: { mode: weak ? "weak" : "sync" },
    request: optionality(walker),
    method: wants === "id" ? ".resolve" : undefined,
  });
}

/** `require` as a value: a context that holds no file unless the parser options or a plugin say which. */
export function writeUnknownContext(walker: Walker, node: AnyNode): void {
  const { parser } = walker.options;
  const recursive = parser.unknownContextRecursive !== false;
  const context = { mode: "sync", recursive, regExp: regExpSetting(parser.unknownContextRegExp) } as const;
  const request = walker.request(parser.unknownContextRequest ?? ".", "require", "commonjs", node, { context });
  walker.edit(node.start, node.end, { kind: "require", request });
}

function visitRequireContext(walker: Walker, call: Call): void {
  const [folder, recursive = true, regExp = /^\.\/.*$/, mode = "sync"] = call.arguments.map((node) =>
    evaluate(walker, node),
  );
  if (
    typeof folder !== "string" ||
    typeof recursive === "symbol" ||
    !(regExp instanceof RegExp) ||
    !CONTEXT_MODES.has(mode)
  ) {
    walker.report(badArgument("require.context()", "a folder, a boolean, a regular expression and a mode"), call);
    return walker.replace(call, "(void 0)");
  }
  const context = { recursive: Boolean(recursive), regExp, mode: mode as ContextMode };
  const request = walker.request(folder, "require", "commonjs", call, { ...optionality(walker), context });
  walker.edit(call.start, call.end, { kind: "require", request });
}

const hasOneArgument = (call: Call | undefined): call is Call =>
  call !== undefined && call.arguments.length === 1 && call.arguments[0].type !== "SpreadElement";

/** Leaves a call with `webpackIgnore` to the `require` of the surroundings. */
function keepsCall(walker: Walker, site: Site, call: Call): boolean {
  if (!walker.options.parser.commonjsMagicComments || !isIgnored(walker, call, call.arguments[0])) return false;
  if (walker.options.outputModule && walker.options.targetsNode) {
    walker.replace(site.nodes[0], "__webpack_node_require__", "nodeRequire");
  }
  walker.visitAll(call.arguments);
  return true;
}

function visitMemberCall(walker: Walker, site: Site, call: Call): boolean {
  const { parser } = walker.options;
  switch (site.keys[1]) {
    case "resolve":
    case "resolveWeak":
      if (!walker.hasCommonJs || call.arguments.length === 0) return false;
      if (!keepsCall(walker, site, call)) writeRequest(walker, call, "id", site.keys[1] === "resolveWeak");
      return true;
    case "context":
      if (parser.requireContext === false) return false;
      visitRequireContext(walker, call);
      return true;
    case "ensure":
      return parser.requireEnsure !== false && visitRequireEnsure(walker, call);
    case "include": {
      const text = parser.requireInclude === false ? undefined : evaluateString(walker, call.arguments[0]);
      if (text === undefined) return false;
      walker.request(text, "resolve", "commonjs", call);
      walker.replace(call, "(void 0)");
      return true;
    }
    case "config":
      if (walker.hasAmd) walker.replace(call, "(void 0)");
      return walker.hasAmd;
    default:
      return false;
  }
}

function memberCode(walker: Walker, key: string): string | undefined {
  if (walker.hasAmd) {
    if (key === "amd") return "__webpack_require__.amdO";
    if (key === "version") return '"0.0.0"';
    if (key === "onError") return "__webpack_require__.oe";
  }
  if (!walker.hasCommonJs) return undefined;
  return key === "cache"
    ? "__webpack_require__.c"
    : key === "main"
      ? "__webpack_require__.c[__webpack_require__.s]"
      : undefined;
}

/** A chain that starts at `require` or `requirejs`. */
export function visitRequire(walker: Walker, site: Site): AnyNode | undefined {
  const { keys, nodes } = site;
  if (!walker.hasModuleObject) return undefined;
  if (keys[0] === "requirejs" && keys[1] !== "config" && keys[1] !== "onError") return undefined;
  const memberCall = callAt(site, 1);
  if (memberCall && visitMemberCall(walker, site, memberCall)) return memberCall;
  const code = keys.length > 1 ? memberCode(walker, keys[1]) : undefined;
  if (code !== undefined) {
    const isMainRequire = keys[1] === "main" && keys[2] === "require";
    if (isMainRequire) walker.report(unsupportedMember("require.main.require"), nodes[2]);
    walker.replace(nodes[1], code, ...(keys[1] === "main" ? (["moduleId", "moduleLoaded"] as const) : []));
    return nodes[1];
  }
  const call = callAt(site, 0);
  if (call && walker.hasAmd && visitAmdRequire(walker, call)) return call;
  if (!walker.hasCommonJs || keys[0] !== "require") return undefined;
  const { browserify, unknownContextCritical } = walker.options.parser;
  // The loader of a Browserify bundle falls back on `require(name, true)`, which a whole bundle never reaches.
  const isFallback =
    browserify !== false && call?.arguments.length === 2 && evaluate(walker, call.arguments[1]) === true;
  if (hasOneArgument(call)) {
    if (!keepsCall(walker, site, call)) writeRequest(walker, call, "require");
    return call;
  }
  if (keys[1] === "extensions") {
    walker.report(unsupportedMember("require.extensions"), nodes[1]);
    walker.replace(nodes[0], "({})");
    return nodes[0];
  }
  if (isWrite(useAt(site, 0))) {
    // The assignment must not reach the `require` of the surroundings, or make a global.
    walker.replace(nodes[0], "__webpack_require__.assigned");
    return nodes[0];
  }
  if (site.use === Use.Test && keys.length === 1) walker.replace(nodes[0], "true");
  else {
    if (unknownContextCritical !== false && !isFallback) walker.report(escapingRequire(), nodes[0]);
    writeUnknownContext(walker, nodes[0]);
  }
  return nodes[0];
}

/** `createRequire(import.meta.url)`, with `createRequire` imported from Node's `module`. */
export function isCreateRequire(walker: Walker, { callee, arguments: args }: CallExpression): boolean {
  const setting = walker.options.parser.createRequire;
  if (!setting || args.length !== 1 || args[0].type !== "MemberExpression") return false;
  const root = callee.type === "MemberExpression" ? callee.object : callee;
  const imported = root.type === "Identifier" ? walker.importOf(root.name) : undefined;
  if (!imported || freeChainOf(walker, args[0]) !== "import.meta.url") return false;
  const name = callee.type === "MemberExpression" ? keyOfMember(callee) : imported.name;
  const wanted = setting === true ? "createRequire from module" : setting;
  return `${name} from ${imported.request.replace(/^node:/, "")}` === wanted;
}

/** Known requests through a created `require` are bundled. The rest of it stays Node's own. */
export function visitCreatedRequire(walker: Walker, site: Site): AnyNode | undefined {
  const call = site.keys[1] === "resolve" ? callAt(site, 1) : callAt(site, 0);
  if (!hasOneArgument(call) || !isChoiceOfRequests(walker, call.arguments[0])) return undefined;
  if (isIgnored(walker, call, call.arguments[0])) return undefined;
  writeRequest(walker, call, site.keys[1] === "resolve" ? "id" : "require");
  return call;
}
