import { literal } from "../syntax";

/** Statements of the runtime. A hot update runs those again whose code differs from that under the same key. */
export interface Piece {
  readonly key: string;
  readonly code: string;
}

/** A setting that is code, to be evaluated where the runtime runs. */
export class Expression {
  constructor(readonly code: string) {}
}

type Settings<Shape> = { readonly [Key in keyof Shape]: Shape[Key] | Expression };

const sources = new Map<unknown, { parameters: string[]; body: string }>();

/** The text of a function of lib/runtime, without its comments. */
function sourceOf(install: (...values: never[]) => unknown): { parameters: string[]; body: string } {
  let source = sources.get(install);
  if (!source) {
    const [, parameters, body] = /^[^(]*\(([^)]*)\)\s*\{(.*)\}$/s.exec(String(install).replaceAll("\r", ""))!;
    source = { parameters: parameters.match(/\w+/g) ?? [], body: body.replace(/^\s*(\/\/.*|\/\*.*\*\/)\n/gm, "") };
    sources.set(install, source);
  }
  return source;
}

/** Writes numbers, strings and switches in place, so that the minifier drops what they turn off. */
function inlineSettings(body: string, settings: object): { body: string; rest: string[] } {
  const values = new Map(Object.entries(settings));
  const rest = new Map<string, string>();
  const inlined = body.replace(/\bsettings\.(\w+)/g, (whole, name: string) => {
    const value = values.get(name);
    if (typeof value !== "object") return literal(value);
    rest.set(name, `${name}: ${value instanceof Expression ? value.code : literal(value)}`);
    return whole;
  });
  return { body: inlined, rest: [...rest.values()] };
}

/** A function of lib/runtime as a declaration with another name. */
export function declarationOf(name: string, original: (...values: never[]) => unknown, settings: object): string {
  const { parameters, body } = sourceOf(original);
  return `function ${name}(${parameters.join(", ")}) {${inlineSettings(body, settings).body}}\n`;
}

/** The statements that run `install(__webpack_require__, settings)`. */
export function pieceOf<Shape extends object>(
  install: (require: never, settings: Shape) => unknown,
  settings?: Settings<Shape>,
  key = install.name,
): Piece {
  const { body, rest } = inlineSettings(sourceOf(install).body, settings ?? {});
  if (rest.length > 0) return { key, code: `(function (settings) {${body}})({ ${rest.join(", ")} });\n` };
  // A body of one plain assignment declares nothing, and needs no scope of its own.
  const isBare = /^\n {4}__webpack_require__\./.test(body) && !/^ {4}(?!__webpack_require__\.|[ })])/m.test(body);
  return { key, code: isBare ? `${body.replace(/^ {4}/gm, "").trim()}\n` : `(function () {${body}})();\n` };
}

/** `__webpack_require__.member = value` */
export function assignment(member: string, value: string): Piece {
  return { key: member, code: `__webpack_require__.${member} = ${value};\n` };
}
