import { MarkFlag, ROW, SymbolColumn, SymbolFlag } from "../facts";
import { Char, codeAt, endOfWord, hasLineBreak, skipBlank, UNSURE } from "./cursor";
import { Kind, Last } from "./frames";
import type { Skimmer } from "./skimmer";

/** Any assignment, `=>`, `++` or `--`, or the `in` or `of` of a loop. */
const WRITES = /=(?!=)|(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)=|\+\+|--|(?:in|of)\b/y;

export function isWritten(source: string, next: number): boolean {
  const code = codeAt(source, next);
  if (
    code === Char.Dot ||
    code === Char.OpenParen ||
    code === Char.Comma ||
    code === Char.CloseParen ||
    code === Char.Semicolon
  )
    return false;
  WRITES.lastIndex = next;
  return WRITES.test(source);
}

function startsName(source: string, from: number): boolean {
  const start = skipBlank(source, from);
  return endOfWord(source, start) > start;
}

export const endsItem = (code: number): boolean =>
  code === Char.Comma || code === Char.CloseParen || code === Char.CloseBracket || code === Char.CloseBrace;

/** The flags that the token before gives a name, which must be a place where an expression can start. */
export function flagsOfPlace(skimmer: Skimmer, start: number, next: number): number {
  const { last, frame, source, end } = skimmer;
  switch (last) {
    case Last.New:
      return MarkFlag.AfterNew;
    case Last.Restricted:
      if (hasLineBreak(source, end, start)) throw UNSURE;
      return 0;
    case Last.Operator:
    case Last.Arrow:
      return 0;
    case Last.Opening:
    case Last.ObjectStart:
    case Last.Comma:
      // `let a, name` declares it, and `new (name.a)` needs more than the name's own flags.
      if (frame.afterNew || (last === Last.Comma && (frame.kind === Kind.Block || frame.kind === Kind.ForHead)))
        throw UNSURE;
      return 0;
    case Last.Start:
    case Last.Head:
    case Last.Clause:
    case Last.Value:
    case Last.Paren:
    case Last.Brace:
      // A member of a class, or a label.
      if (frame.kind !== Kind.Block || next === Char.Colon) throw UNSURE;
      if (last === Last.Start || last === Last.Head || last === Last.Clause) return 0;
      if (last !== Last.Brace && !hasLineBreak(source, end, start)) throw UNSURE;
      return MarkFlag.AfterOpenStatement;
    default:
      throw UNSURE;
  }
}

/**
 * Marks a word that is spelt like an import, and gives the end of what it has read. It throws unless the word is a key,
 * or is read for certain. So no skimmed module declares such a name again, and no scopes need be kept.
 */
export function markReference(skimmer: Skimmer, imported: number, start: number, wordEnd: number): number {
  const { source, frame, last, outline } = skimmer;
  let end = wordEnd;
  let nextAt = skipBlank(source, end);
  let next = codeAt(source, nextAt);
  const startsMember = last === Last.Start || last === Last.Brace || last === Last.Value;
  if (frame.kind === Kind.Class && startsMember && next === Char.OpenParen) return end;
  let symbol = imported;
  let flags = flagsOfPlace(skimmer, start, next);
  if (frame.kind === Kind.Object && (last === Last.ObjectStart || last === Last.Comma)) {
    if (next === Char.Colon || next === Char.OpenParen) return end;
    // `{ get name() {} }`
    if (next !== Char.Comma && next !== Char.CloseBrace) throw UNSURE;
    flags |= MarkFlag.Shorthand;
  }
  // `using name = value`
  if (source.startsWith("using", start) && startsName(source, nextAt)) throw UNSURE;
  const isNamespace = (outline.symbols[imported * ROW + SymbolColumn.Flags] & SymbolFlag.Namespace) !== 0;
  if (isNamespace && next === Char.Dot) {
    const nameAt = skipBlank(source, nextAt + 1);
    end = endOfWord(source, nameAt);
    if (end === nameAt) throw UNSURE;
    symbol = outline.memberOf(imported, source.slice(nameAt, end), nameAt);
    nextAt = skipBlank(source, end);
    next = codeAt(source, nextAt);
  } else if (
    isNamespace &&
    (next === Char.Question || (next === Char.OpenBracket && !startsName(source, nextAt + 1)))
  ) {
    // `namespace["name"]` is an import of that name.
    throw UNSURE;
  }
  if (isWritten(source, nextAt)) throw UNSURE;

  if (endsItem(next) && (last === Last.Opening || last === Last.Comma || last === Last.ObjectStart)) {
    // `(name)()` is still a call of it.
    if (frame.kind === Kind.Group && last === Last.Opening && next === Char.CloseParen) throw UNSURE;
    frame.holdsName = true;
  }
  const isOptionalCall =
    next === Char.Question &&
    codeAt(source, nextAt + 1) === Char.Dot &&
    codeAt(source, skipBlank(source, nextAt + 2)) === Char.OpenParen;
  const isCalled = next === Char.Backtick || isOptionalCall || (next === Char.OpenParen && last !== Last.New);
  // `*name() {}` looks like a call until the brace.
  skimmer.calleeEnd = next === Char.OpenParen ? end : -1;
  let traits = SymbolFlag.Referenced;
  if (!frame.inFunction) traits |= SymbolFlag.ReadAtOnce | SymbolFlag.ReadForCertain;
  if (isCalled && symbol !== imported) traits |= SymbolFlag.CalledAsMethod;
  outline.symbols[symbol * ROW + SymbolColumn.Flags] |= traits;
  outline.marks.push(
    start,
    end,
    symbol,
    flags | (isCalled ? MarkFlag.Called : 0) | (skimmer.inHoistedFunction ? MarkFlag.InHoistedFunction : 0),
  );
  return end;
}
