import type { Expression, Options, Program } from "acorn";

type Acorn = typeof import("acorn");
let acorn: Acorn | undefined;
const loadAcorn = (): Acorn => (acorn ??= require("acorn") as Acorn);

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
  try {
    const node = loadAcorn().parseExpressionAt(text, 0, { ...SCRIPT, allowImportExportEverywhere: true });
    return /^[\s);]*(?:\/\/.*|\/\*[^]*\*\/)?\s*$/.test(text.slice(node.end)) ? node : undefined;
  } catch {
    return undefined;
  }
}
