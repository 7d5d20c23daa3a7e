import { invalidJson } from "../diagnostics/catalogue/scan";
import { blankFacts, brokenFacts, type Facts } from "./facts";

const TOKEN = /\s*(?:"(?:[^"\\\n]|\\.)*"|-?\d[\d.eE+-]*|true|false|null|[[\]{}:,])/y;

/** V8 names the offset of most mistakes. For the others it is the first text that is no token, or a last comma. */
function offsetOfMistake(source: string, message: string): number {
  const named = /at position (\d+)/.exec(message);
  if (named) return Number(named[1]);
  let offset = 0;
  let previous = "";
  for (TOKEN.lastIndex = 0; TOKEN.test(source); offset = TOKEN.lastIndex) {
    const last = source[TOKEN.lastIndex - 1];
    if (previous === "," && "]},".includes(last)) return offset - 1;
    previous = last;
  }
  return offset + source.slice(offset).search(/\S|$/);
}

export function scanJson(source: string): Facts {
  try {
    const value: unknown = JSON.parse(source);
    const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
    return { ...blankFacts("json", 0), exportNames: isRecord ? Object.keys(value) : [] };
  } catch (error) {
    const { message } = error as Error;
    const problem = invalidJson(
      message.replace(/(?: in JSON)? at position[^]*|, (?:\.\.\.)?"[^]* is not valid JSON/, ""),
    );
    return brokenFacts(problem.message, [{ ...problem, start: offsetOfMistake(source, message) }]);
  }
}
