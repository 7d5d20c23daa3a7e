import type { Expression, Options, Parser, Program } from "acorn";

interface ParserState {
  type: unknown;
  isContextual(word: string): boolean;
  canInsertSemicolon(): boolean;
  parseWithClause(this: ParserState): unknown;
}

let parser: typeof Parser | undefined;

/** acorn, taking the older `assert { type: "json" }` for `with { type: "json" }` as oxc does. */
function loadAcorn(): typeof Parser {
  if (parser) return parser;
  const acorn = require("acorn") as typeof import("acorn");
  parser = class extends acorn.Parser {};
  const state = parser.prototype as unknown as ParserState;
  const { parseWithClause } = state;
  state.parseWithClause = function () {
    if (this.isContextual("assert") && !this.canInsertSemicolon()) this.type = acorn.tokTypes._with;
    return parseWithClause.call(this);
  };
  return parser;
}

const MODULE: Options = { ecmaVersion: "latest", sourceType: "module", allowHashBang: true };
const SCRIPT: Options = { ...MODULE, sourceType: "script", allowReturnOutsideFunction: true };

export class ParseFailure {
  constructor(
    readonly reason: string,
    readonly start: number,
  ) {}
}

/** Throws a RangeError when the stack is too small for the source. */
export function parseAs(source: string, sourceType: "module" | "script"): Program | ParseFailure {
  try {
    return loadAcorn().parse(source, sourceType === "module" ? MODULE : SCRIPT);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if (error.message.startsWith("Not enough stack space")) throw new RangeError(error.message, { cause: error });
    return new ParseFailure(error.message.replace(/ \(\d+:\d+\)$/, ""), (error as SyntaxError & { pos: number }).pos);
  }
}

/** Parses a source of a webpack module type. `javascript/auto` may be either kind. */
export function parseProgram(source: string, type: string): Program | ParseFailure {
  if (type === "javascript/dynamic") return parseAs(source, "script");
  const asModule = parseAs(source, "module");
  if (!(asModule instanceof ParseFailure) || type === "javascript/esm") return asModule;
  const asScript = parseAs(source, "script");
  if (!(asScript instanceof ParseFailure)) return asScript;
  // The reading that got further is the one that the author meant.
  return asScript.start > asModule.start && !asScript.reason.includes("sourceType") ? asScript : asModule;
}

/** Undefined unless all of the text is one expression. */
export function parseExpression(text: string): Expression | undefined {
  // Most definitions are a plain string or a boolean, which is no reason to load a parser.
  if (/^(?:"[\w .:/-]*"|true|false)$/.test(text))
    return { type: "Literal", value: JSON.parse(text), raw: text, start: 0, end: text.length };
  try {
    const node = loadAcorn().parseExpressionAt(text, 0, { ...SCRIPT, allowImportExportEverywhere: true });
    return /^[\s);]*(?:\/\/.*|\/\*[^]*\*\/)?\s*$/.test(text.slice(node.end)) ? node : undefined;
  } catch {
    return undefined;
  }
}
