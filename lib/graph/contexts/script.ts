import { asyncContext, syncContext } from "../../runtime/contexts";
import type { Context } from "./plan";

type Element = readonly [key: string, request: string];

const quote = JSON.stringify;
const LOAD = "function (id) { return __webpack_require__(id); }";
const IMPORT_COMMENTS = new Map([
  ["eager", '/* webpackMode: "eager" */ '],
  ["async-weak", '/* webpackMode: "weak" */ '],
]);

function table(elements: readonly Element[], valueOf: (request: string) => string): string {
  return `{${elements.map(([key, request]) => `\n  ${quote(key)}: ${valueOf(quote(request))}`).join(",")}\n}`;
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

function asyncScript({ mode, namespace }: Context, elements: readonly Element[]): string {
  const comment = IMPORT_COMMENTS.get(mode) ?? "";
  const entries = table(
    elements,
    (request) => `[require.resolveWeak(${request}), function () { return import(${comment}${request}); }]`,
  );
  // `require.context` gives the exports themselves, where `import()` gives a namespace.
  return `module.exports = (${asyncContext})(module.id, ${entries}${namespace ? "" : `, ${LOAD}`});\n`;
}

/** The script of a context module. In the lazy modes it has one split point for each element. */
export function contextScript(context: Context, elements: readonly Element[]): string {
  if (context.glob) return globScript(context.glob, elements);
  return context.mode === "sync" || context.mode === "weak"
    ? syncScript(context, elements)
    : asyncScript(context, elements);
}
