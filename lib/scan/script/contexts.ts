import type { AnyNode } from "acorn";
import { dynamicRequest } from "../../diagnostics/catalogue/scan";
import type { ContextRequest, Request } from "../requests";
import { evaluate, freeChainOf, isPrimitive, partsOfTemplate, UNKNOWN } from "./evaluate";
import { keyOfMember } from "./site";
import type { Walker } from "./walker";

/** The pieces of a concatenation: known text, or a node whose value is not known. */
function piecesOf(walker: Walker, node: AnyNode): (string | AnyNode)[] {
  const value = evaluate(walker, node);
  if (isPrimitive(value)) return [String(value)];
  const parts = partsOfTemplate(walker, node);
  if (parts) return parts.flatMap((part) => (typeof part === "string" ? part : piecesOf(walker, part)));
  if (node.type === "BinaryExpression" && node.operator === "+") {
    // `a + 1` may be a sum, so its parts are not pieces of the text.
    const isText = (side: AnyNode): boolean => typeof evaluate(walker, side) !== "number";
    const left = piecesOf(walker, node.left);
    if (left.length > 1 || (isText(node.left) && isText(node.right))) return [...left, ...piecesOf(walker, node.right)];
  }
  if (
    node.type === "CallExpression" &&
    node.callee.type === "MemberExpression" &&
    keyOfMember(node.callee) === "concat"
  ) {
    return [node.callee.object, ...node.arguments].flatMap((part) => piecesOf(walker, part));
  }
  return [node];
}

const isDirname = (walker: Walker, piece: string | AnyNode): piece is AnyNode =>
  typeof piece !== "string" && piece.type === "Identifier" && walker.scopes.freeName(piece.name) === "__dirname";

/** What stands for the requesting file itself in a request, since facts hold no paths. The resolver knows it. */
export const SELF = "\0self";

/** The text of a request, if it is known. `__dirname + "/x"` is `./x`, also after the `!` of a loader. */
export function requestText(walker: Walker, node: AnyNode): string | undefined {
  const value = evaluate(walker, node);
  if (typeof value === "string") return value;
  if (value !== UNKNOWN) return undefined;
  let text = "";
  for (const piece of piecesOf(walker, node)) {
    if (typeof piece === "string") text += piece;
    else {
      const name = text === "" || text.endsWith("!") ? freeChainOf(walker, piece) : undefined;
      if (name !== "__dirname" && name !== "__filename") return undefined;
      text += name === "__dirname" ? "." : SELF;
    }
  }
  return text;
}

const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}/]/g, "\\$&");

export const regExpSetting = (setting: RegExp | boolean | undefined): RegExp | false =>
  setting === true ? /^\.\/.*$/ : (setting ?? false);

export interface ContextUse {
  /** For messages: `require()` or `import()`. */
  readonly call: string;
  readonly dependencyType: string;
  readonly context: Omit<ContextRequest, "recursive" | "regExp">;
  readonly request?: Partial<Request>;
  /** The member of the context function to call. */
  readonly method?: ".resolve";
}

/**
 * Rewrites `outer`, which asks for the computed request `argument`, as a call of a context:
 *
 *     require("./pages/" + name + ".js")   ->   context("./" + ("./pages/" + name + ".js").slice(8))
 */
export function writeContextCall(walker: Walker, outer: AnyNode, argument: AnyNode, use: ContextUse): void {
  const { parser } = walker.options;
  const pieces = piecesOf(walker, argument).filter((piece) => piece !== "");
  const dirname = pieces.length > 1 && isDirname(walker, pieces[0]) ? pieces.splice(0, 1, ".")[0] : undefined;
  // Text, then an unknown value, then text again, and so on.
  const texts = [""];
  for (const piece of pieces) {
    if (typeof piece === "string") texts[texts.length - 1] += piece;
    else texts.push("");
  }
  let folder = parser.exprContextRequest ?? ".";
  let settings = { recursive: parser.exprContextRecursive !== false, regExp: regExpSetting(parser.exprContextRegExp) };
  let [before, after] = ["", ""];
  const isWrapped = texts.length > 1 && texts.some(Boolean);
  if (isWrapped) {
    const [, last, query] = /^([^?#]*)([^]*)$/.exec(texts.pop()!)!;
    const first = texts.shift()!;
    const loaders = first.lastIndexOf("!") + 1;
    const cut = Math.max(first.lastIndexOf("/") + 1, loaders);
    const hasFolder = cut > loaders;
    folder = (hasFolder ? first.slice(0, cut - 1) || "/" : `${first.slice(0, loaders)}.`) + query;
    const start = (hasFolder ? "./" : "") + first.slice(cut);
    const anything = parser.wrappedContextRegExp?.source ?? ".*";
    const pattern = [start, ...texts, last].map(escapeRegExp).join(anything);
    settings = { recursive: parser.wrappedContextRecursive !== false, regExp: new RegExp(`^${pattern}$`) };
    if (cut > 0 || query)
      [before, after] = [hasFolder ? '"./" + (' : "(", `).slice(${cut}${query && `, -${query.length}`})`];
  }
  if (isWrapped ? parser.wrappedContextCritical : parser.exprContextCritical !== false) {
    walker.report(dynamicRequest(use.call), argument);
  }
  const context = { ...use.context, ...settings };
  const kind = use.context.namespace ? "dynamic-import" : "require";
  const request = walker.request(folder, kind, use.dependencyType, argument, { ...use.request, context });
  walker.edit(outer.start, argument.start, { kind: "require", request });
  walker.insert(argument.start, `${use.method ?? ""}(${before}`);
  walker.dirnameAsDot = typeof dirname === "object" ? dirname : undefined;
  walker.visit(argument);
  walker.writeLiteral(argument.end, outer.end, `${after})`);
}
