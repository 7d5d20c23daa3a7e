import { asyncContext, posesAsNamespace, syncContext } from "../../runtime/contexts";
import type { Context } from "./plan";

type Element = readonly [key: string, request: string];

const quote = JSON.stringify;
const LOAD = "function (id) { return __webpack_require__(id); }";
const IMPORT_COMMENTS = new Map([
  ["eager", '/* webpackMode: "eager" */ '],
  ["lazy-once", '/* webpackMode: "eager" */ '],
  ["async-weak", '/* webpackMode: "weak" */ '],
]);

function table(elements: readonly Element[], valueOf: (request: string, index: number) => string): string {
  return `{${elements.map(([key, request], index) => `\n  ${quote(key)}: ${valueOf(quote(request), index)}`).join(",")}\n}`;
}

function globScript({ eager, import: name }: NonNullable<Context["glob"]>, elements: readonly Element[]): string {
  const member = name && name !== "*" ? `[${quote(name)}]` : "";
  const pick = member && `.then(function (namespace) { return namespace${member}; })`;
  const valueOf = (request: string): string =>
    eager
      ? `__webpack_require__.t(require(${request}), 0)${member}`
      : `function () { return import(${request})${pick}; }`;
  return `module.exports = ${table(elements, valueOf)};\n`;
}

function syncScript({ mode }: Context, elements: readonly Element[]): string {
  const weak = mode === "weak";
  const ids = table(elements, (request) => `require.${weak ? "resolveWeak" : "resolve"}(${request})`);
  const isThere = weak ? ", function (id) { return __webpack_require__.m[id]; }" : "";
  return `module.exports = (${syncContext})(module.id, ${ids}, ${LOAD}${isThere});\n`;
}

/** How the namespace that this script imports becomes what the context's user asked for. */
function converter({ namespace }: Context): string {
  if (namespace === "interop") return "";
  if (namespace === undefined) return `, ${LOAD}`;
  return `, function (id, namespace) {
  var value = __webpack_require__(id);
  return (${posesAsNamespace})(value) ? __webpack_require__.t(value, 1) : namespace;
}`;
}

function asyncScript(context: Context, elements: readonly Element[]): string {
  const importer = (request: string): string =>
    `function () { return import(${IMPORT_COMMENTS.get(context.mode) ?? ""}${request}); }`;
  const once = context.mode === "lazy-once" && elements.length > 0;
  const entries = table(elements, (request, index) => {
    const load = once ? `function () { return fromChunk(${index}); }` : importer(request);
    return `[require.resolveWeak(${request}), ${load}]`;
  });
  const main = `module.exports = (${asyncContext})(module.id, ${entries}${converter(context)});\n`;
  if (!once) return main;
  return `${main}function fromChunk(index) {
  return new Promise(function (resolve, reject) {
    require.ensure([], function () {
      resolve([${elements.map(([, request]) => importer(quote(request))).join(", ")}][index]());
    }, reject);
  });
}\n`;
}

/** The script of a context module. In the lazy modes it has one split point for each element, or one for all. */
export function contextScript(context: Context, elements: readonly Element[]): string {
  if (context.glob) return globScript(context.glob, elements);
  return context.mode === "sync" || context.mode === "weak"
    ? syncScript(context, elements)
    : asyncScript(context, elements);
}
