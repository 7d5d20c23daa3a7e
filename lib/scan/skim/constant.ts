import { MarkFlag } from "../facts";
import { Char, codeAt, endOfWord, IN_WORD, skipBlank, UNSURE } from "./cursor";
import { Kind, Last } from "./frames";
import { endsItem, flagsOfPlace } from "./reference";
import type { Skimmer } from "./skimmer";
import type { Constant } from "./words";

/** Perhaps a comparison with a string, and then `&&` or the start of an `if`'s block. */
const TEST = /(?:([!=])==?\s*(["'])([^"'\\\n]*)\2\s*)?(?:&&(?!=)|\)\s*\{)/y;

/** Whether the tokens on both sides only pass the value on, so that it decides no branch. */
function isPassedOn({ source, frame, last, end }: Skimmer, nextAt: number): boolean {
  if (frame.kind >= Kind.Group && frame.kind <= Kind.CatchHead) return false;
  const next = codeAt(source, nextAt);
  const afterNext = codeAt(source, nextAt + 1);
  const isAdded = next === Char.Plus && afterNext !== Char.Plus && afterNext !== Char.Equals;
  if (!isAdded && !endsItem(next) && next !== Char.Semicolon) return false;
  if (last !== Last.Operator) return last >= Last.Restricted && last <= Last.Comma;
  const before = source.charCodeAt(end - 1);
  return before === Char.Equals ? source[end - 2] !== "=" && source[end - 2] !== "!" : "{+".includes(source[end - 1]);
}

/** Whether it starts a test that holds, as `process.env.NODE_ENV !== "production" && ...` does in development. */
function startsTrueTest(skimmer: Skimmer, { value }: Constant, nextAt: number): boolean {
  const { source, frame, last } = skimmer;
  TEST.lastIndex = nextAt;
  const test = TEST.exec(source);
  if (!test || !(test[1] ? typeof value === "string" && (value === test[3]) === (test[1] === "=") : value))
    return false;
  if (source.charCodeAt(TEST.lastIndex - 1) !== Char.OpenBrace) return true;
  skimmer.certainBlockAt = TEST.lastIndex - 1;
  return frame.kind === Kind.Head && last === Last.Opening;
}

/**
 * Marks a name that is defined as a literal, and gives its end. Only the walk can drop a branch, so this throws
 * wherever the value may decide against one.
 */
export function markConstant(skimmer: Skimmer, start: number, wordEnd: number): number {
  const { source, frame, last } = skimmer;
  let end = wordEnd;
  while (codeAt(source, end) === Char.Dot) end = endOfWord(source, end + 1);
  const constant = skimmer.words.constantOf(source.slice(start, end));
  if (!constant) throw UNSURE;
  const nextAt = skipBlank(source, end);
  const next = codeAt(source, nextAt);
  const flags = flagsOfPlace(skimmer, start, next);
  // `typeof name` may have a definition of its own, and `{ name }` needs its key.
  const followsWord = last === Last.Operator && IN_WORD[source.charCodeAt(skimmer.end - 1)] === 1;
  const isKey = frame.kind === Kind.Object && (last === Last.ObjectStart || last === Last.Comma);
  if (followsWord || isKey || last === Last.New) throw UNSURE;
  if (!isPassedOn(skimmer, nextAt) && !startsTrueTest(skimmer, constant, nextAt)) throw UNSURE;
  if (endsItem(next) && (last === Last.Opening || last === Last.Comma)) frame.holdsName = true;
  skimmer.outline.edit(start, end, constant.edit, flags | (skimmer.inHoistedFunction ? MarkFlag.InHoistedFunction : 0));
  return end;
}
