import type { Options } from "../../config/options";
import { notFullyMinified } from "../../diagnostics/catalogue/styles";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { locate } from "../../diagnostics/locate";
import type { SourceMap } from "../../input/types";
import { composeMaps } from "../../load/source-maps";
import { compact, licencesOf } from "../../scan/css/compact";
import { tokenize, type Tokens } from "../../scan/css/tokens";
import { type Code, textOf } from "../code";
import { mapOfCode } from "../source-map";
import { CHARSET_RULE, needsCharset } from "./charset";
import { shieldFragileRules } from "./shield";

/** lightningcss recurses on the native stack, where an overflow kills the process. */
const MAX_NESTING = 100;

export interface SheetMinifySettings {
  readonly name: string;
  readonly sourceMap: boolean;
  readonly options: Options;
}

interface Minified {
  readonly text: string;
  /** From `text` to the unminified file. */
  readonly mappings?: string;
}

function minifyFully(text: string, { name, sourceMap }: SheetMinifySettings): Minified {
  const { transform, Features } = require("lightningcss") as typeof import("lightningcss");
  // Old targets keep it from dropping fallbacks such as `height: 100vh; height: 100dvh`, and from writing newer syntax
  // than it was given. The exclusions keep it from rewriting the newer syntax that the author did use.
  const { Nesting, Selectors, Colors, VendorPrefixes, LogicalProperties, LightDark, HexAlphaColors } = Features;
  const rewrites = Nesting | Selectors | Colors | VendorPrefixes | LogicalProperties | LightDark;
  const { code, map } = transform({
    filename: name,
    code: Buffer.from(text),
    minify: true,
    sourceMap,
    targets: { ie: 9 << 16, chrome: 30 << 16, firefox: 30 << 16, safari: 7 << 16 },
    exclude:
      (rewrites | Features.ClampFunction | Features.FontFamilySystemUi | Features.DoublePositionGradients) &
      ~HexAlphaColors,
  });
  return { text: code.toString(), mappings: map ? JSON.parse(map.toString()).mappings : undefined };
}

function minifySafely(tokens: Tokens, sourceMap: boolean): Minified {
  if (!sourceMap) return { text: compact(tokens) };
  const places: [from: number, to: number][] = [];
  const text = compact(tokens, (from, to) => places.push([from, to]));
  const cursorOn = (source: string) => {
    let line = 0;
    let lineStart = 0;
    let lineEnd = source.indexOf("\n");
    return (offset: number): [line: number, column: number] => {
      for (; lineEnd !== -1 && lineEnd < offset; lineEnd = source.indexOf("\n", lineStart), line++)
        lineStart = lineEnd + 1;
      return [line, offset - lineStart];
    };
  };
  const [original, generated] = [cursorOn(tokens.text), cursorOn(text)];
  const lines: [number, number, number, number][][] = [];
  for (const [from, to] of places) {
    const [line, column] = generated(to);
    while (lines.length <= line) lines.push([]);
    lines[line].push([column, 0, ...original(from)]);
  }
  const { encode } = require("@jridgewell/sourcemap-codec") as typeof import("@jridgewell/sourcemap-codec");
  return { text, mappings: encode(lines) };
}

/** Puts the warning at the place in the source that the minifier's position in the whole file comes from. */
function explain(failure: unknown, code: Code, text: string, name: string): Diagnostic {
  const { message, loc } = failure as Error & { loc?: { line: number; column: number } };
  const problem = notFullyMinified(name, message);
  if (!loc) return problem;
  let offset = loc.column - 1;
  for (const line of text.split("\n", loc.line - 1)) offset += line.length + 1;
  for (const piece of code) {
    const { length } = piece;
    if (offset < length && typeof piece !== "string") {
      const { splices, origin } = piece;
      let at = 0;
      while (at + 3 < splices.length && splices[at + 3] <= offset) at += 3;
      return locate(
        problem,
        origin.path,
        origin.text,
        splices[at + 1] + Math.min(offset - splices[at], splices[at + 2]),
      );
    }
    offset -= length;
    if (offset < 0) break;
  }
  return problem;
}

/** Minifies a CSS file. Where lightningcss would change a rule, or rejects the file, only white space and comments go. */
export function minifySheet(
  code: Code,
  settings: SheetMinifySettings,
): { text: string; map?: SourceMap; diagnostics: Diagnostic[] } {
  const whole = textOf(code);
  // Blanking the rule keeps every offset. It comes back below if the result needs it.
  const source = whole.replace(/@charset "UTF-8";/, (rule) => " ".repeat(rule.length));
  const tokens = tokenize(source);
  const diagnostics: Diagnostic[] = [];
  const shielded = shieldFragileRules(tokens);
  let minified: Minified;
  try {
    if (tokens.depth > MAX_NESTING) throw new Error(`brackets are nested more than ${MAX_NESTING} deep`);
    const { text, mappings } = minifyFully(shielded.text, settings);
    minified = { text: shielded.restore(text), mappings };
  } catch (failure) {
    diagnostics.push(explain(failure, code, source, settings.name));
    minified = minifySafely(tokens, settings.sourceMap);
  }

  const lost = licencesOf(tokens).filter((licence) => !minified.text.includes(licence));
  const body = [minified.text, ...lost].join("\n");
  const hasCharset = needsCharset(body);
  const text = hasCharset ? CHARSET_RULE + body : body;
  if (minified.mappings === undefined) return { text, diagnostics };

  const mappings = (hasCharset ? ";" : "") + minified.mappings;
  const inner = mapOfCode(code, { context: settings.options.context, columns: true, module: true });
  return { text, map: composeMaps({ version: 3, sources: [settings.name], names: [], mappings }, inner), diagnostics };
}
