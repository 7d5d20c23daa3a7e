import type { AnyNode } from "acorn";
import type { ContextMode } from "../requests";
import { freeChainOf } from "./evaluate";
import { requestText, SELF, writeContextCall } from "./contexts";
import { hintOrder, literalValue, readMagicComments, type MagicComments } from "./magic-comments";
import { isChoiceOfRequests, visitChoice } from "./require";
import type { Walker } from "./walker";

function attributesOf(options: AnyNode | undefined): Record<string, string> | undefined {
  const value =
    options && (literalValue(options) as { with?: Record<string, string>; assert?: Record<string, string> });
  return typeof value === "object" && value !== null ? (value.with ?? value.assert) : undefined;
}

/** The only exports that are read, where the code or a comment says so. */
function namesRead(
  walker: Walker,
  node: AnyNode,
  comments: MagicComments,
): { names: string[]; callsMember: boolean } | undefined {
  if (comments.webpackExports !== undefined) return { names: [comments.webpackExports].flat(2), callsMember: false };
  const { narrowed } = walker;
  if (narrowed?.node.type !== "AwaitExpression" || narrowed.node.argument !== node) return undefined;
  return { names: [...narrowed.keys], callsMember: narrowed.called };
}

/** `import(source, options)`, or `System.import(source)`. */
export function visitDynamicImport(walker: Walker, node: AnyNode, source: AnyNode, options: AnyNode | undefined): void {
  const { parser, importFunctionName, type } = walker.options;
  const comments = readMagicComments(walker, node, source);
  if (comments.webpackIgnore || parser.import === false) {
    if (node.type === "ImportExpression")
      walker.writeLiteral(node.start, node.start + "import".length, importFunctionName);
    return walker.visitAll([source, options ?? null]);
  }
  const mode = comments.webpackMode ?? parser.dynamicImportMode ?? "lazy";
  const hints = {
    prefetch: hintOrder(comments.webpackPrefetch ?? parser.dynamicImportPrefetch),
    preload: hintOrder(comments.webpackPreload ?? parser.dynamicImportPreload),
    fetchPriority: comments.webpackFetchPriority ?? (parser.dynamicImportFetchPriority || undefined),
  };
  const shared = { attributes: attributesOf(options), ...(walker.inTry && { optional: true }) };
  const read = namesRead(walker, node, comments);

  const writeOne = (range: AnyNode, text: string): void => {
    const isLazy = mode === "lazy" || mode === "lazy-once";
    const splitPoint = isLazy ? walker.split(node, { name: comments.webpackChunkName, ...hints }) : -1;
    const more = { ...shared, ...read, ...(isLazy && { splitPoint }), ...(mode === "weak" && { weak: true }) };
    const request = walker.request(text, "dynamic-import", "esm", range === node ? source : range, more);
    walker.edit(range.start, range.end, { kind: "import", request, splitPoint });
  };
  const text = freeChainOf(walker, source) === "import.meta.url" ? SELF : requestText(walker, source);
  if (text !== undefined) return writeOne(node, text);
  if (isChoiceOfRequests(walker, source)) {
    walker.write(node.start, source.start, "(");
    visitChoice(walker, source, writeOne);
    walker.write(source.end, node.end, ")");
    return;
  }
  const context = {
    mode: (mode === "weak" ? "async-weak" : mode) satisfies ContextMode,
    include: comments.webpackInclude,
    exclude: comments.webpackExclude,
    chunkName: comments.webpackChunkName,
    namespace: type === "javascript/esm" ? "strict" : "interop",
    attributes: shared.attributes,
    ...read,
    ...hints,
  } as const;
  writeContextCall(walker, node, source, { call: "import()", dependencyType: "esm", context, request: shared });
}
