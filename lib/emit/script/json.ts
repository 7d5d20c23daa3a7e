import type { Usage } from "../../link/usage";
import type { SplicedText } from "../code";
import { originOf } from "./module-text";
import { literal } from "../syntax";

/** From this length on, engines read `JSON.parse` of a string faster than the same data as code. */
const SHORTEST_PARSED = 20;

/** The text without the white space between its tokens. Printing the parsed value would turn `-0` and `1e999` into others. */
function compact(json: string): string {
  let text = "";
  let copied = 0;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === 34) for (at++; json.charCodeAt(at) !== 34; at++) at += json.charCodeAt(at) === 92 ? 1 : 0;
    else if (code <= 32) {
      if (at > copied) text += json.slice(copied, at);
      copied = at + 1;
    }
  }
  return text + json.slice(copied);
}

/** A compact object with only some of its properties. */
function keepOnly(json: string, names: ReadonlySet<string>): string {
  const kept: string[] = [];
  let start = 1;
  let keyEnd = -1;
  for (let at = 1, depth = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') {
      for (at++; json[at] !== '"'; at++) at += json[at] === "\\" ? 1 : 0;
      if (keyEnd < 0) keyEnd = at + 1;
    } else if (character === "{" || character === "[") depth++;
    else if (depth > 0) depth -= character === "}" || character === "]" ? 1 : 0;
    else if (character === "," || character === "}") {
      if (keyEnd > 0 && names.has(JSON.parse(json.slice(start, keyEnd)))) kept.push(json.slice(start, at));
      [start, keyEnd] = [at + 1, -1];
    }
  }
  return `{${kept.join(",")}}`;
}

/** An expression for a JSON module's value, less the top-level properties that nothing reads. */
export function renderJson({ module, allExports, names }: Usage, wantsMap: boolean): SplicedText {
  let json = compact(module.source);
  if (!allExports && json.startsWith("{")) json = keepOnly(json, names ?? new Set());
  // In an object literal, `"__proto__":` would set the prototype.
  const mustParse = /__proto__|\\u005f/i.test(json) && /^[[{]/.test(json);
  const parses =
    mustParse || (json.length > SHORTEST_PARSED && /^[[{]/.test(json) && module.recipe.generator.JSONParse !== false);
  const escaped = json.replace(/[\u2028\u2029]/g, (separator) => literal(separator).slice(1, -1));
  const text = parses ? `/*#__PURE__*/JSON.parse('${escaped.replace(/[\\']/g, "\\$&")}')` : escaped;
  return { text, length: text.length, origin: originOf(module), splices: wantsMap ? [0, 0, 0] : [] };
}
