import { MarkKind } from "../facts";
import { markConstant } from "./constant";
import {
  Char,
  codeAt,
  endOfNumber,
  endOfRegExp,
  endOfString,
  endOfTemplatePart,
  hasLineBreak,
  hasWordBefore,
  IN_WORD,
  isAt,
  skipBlank,
  UNSURE,
} from "./cursor";
import { Frame, Kind, Last } from "./frames";
import type { Outline } from "./outline";
import { endsItem, isWritten, markReference } from "./reference";
import { Hash, Word, type Entry, type Words } from "./words";

/** Far below what the native parser's stack can take. */
const DEEPEST = 1000;

/** In characters. Beyond this, looking for the names of late imports costs more than the walk. */
const MOST_SEARCHED = 5_000_000;

const JUMPS = ["return", "throw", "break", "continue"];

const endsOperand = (last: Last): boolean => last === Last.Value || last === Last.Paren;

/** One pass over a module's tokens. It knows the last token and the open brackets, and nothing else of the grammar. */
export class Skimmer {
  frame = new Frame();
  last = Last.Start;
  /** The end of the last token. */
  end = 0;
  /** The end of an import's name that a `(` follows. */
  calleeEnd = -1;
  inHoistedFunction = false;
  hasVar = false;
  /** The offset of the brace that opens the block of an `if` which a definition makes true. */
  certainBlockAt = -1;
  private readonly frames = [this.frame];
  private level = 0;
  /** The kind of the next parenthesis, after a keyword that has a head. */
  private nextHead: Kind | undefined = undefined;
  private beforeAsync = Last.Other;
  private asyncEnd = -1;
  private hasCode = false;
  private hasDo = false;
  private clauses = 0;
  private searched = 0;
  private exportsVariable = false;

  constructor(
    readonly source: string,
    readonly outline: Outline,
    readonly words: Words,
  ) {}

  run(): void {
    this.readTokens();
    this.terminate();
  }

  /** V8 may be told to inline little (see threads/v8-tuning.ts), so the commonest tokens are read here, with no call. */
  private readTokens(): void {
    const { source } = this;
    const { length } = source;
    const { slots } = this.words;
    const inWord = IN_WORD;
    let at = 0;
    while (at < length) {
      let code = source.charCodeAt(at);
      if (code <= Char.Space) {
        at++;
        continue;
      }
      const start = at;
      if (code === Char.Slash && (at = skipBlank(source, at)) > start) continue;
      if (code >= 128 || ++this.frame.depth > DEEPEST) throw UNSURE;
      if (inWord[code] === 0) {
        if (code === Char.Dot && at + 1 < length && source.charCodeAt(at + 1) !== Char.Dot) {
          this.last = Last.Dot;
          this.end = ++at;
        } else this.end = at = this.punctuator(at, code);
        continue;
      }
      const isNumber = code >= Char.Zero && code <= Char.Nine;
      let hash = code;
      while (++at < length && (code = source.charCodeAt(at)) < 128 && inWord[code] === 1)
        hash = (hash * Hash.Factor + code) & Hash.Mask;
      let entry = this.last === Last.Dot ? undefined : slots[hash];
      while (entry !== undefined && !(entry.text.length === at - start && isAt(source, start, entry.text)))
        entry = entry.next;
      if (entry !== undefined) at = this.word(entry, start, at);
      else {
        if (isNumber && code === Char.Dot) at = endOfNumber(source, start, at);
        this.last = Last.Value;
        this.hasCode = true;
      }
      this.end = at;
    }
  }

  /** Ends the statement before a declaration that is removed, or before the end. */
  private terminate(): void {
    if (this.last !== Last.Start) this.outline.marks.push(this.end, this.end, 0, MarkKind.Semicolon);
  }

  private word({ text, word }: Entry, start: number, end: number): number {
    const { frame, last, source } = this;
    if (word < 0 && word > Word.Defined) {
      // The walk drops what follows `if (true) { return; }`.
      if (frame.isCertain && JUMPS.includes(text)) throw UNSURE;
      return this.keyword(word, start, end);
    }
    let read: number;
    if (word >= 0) read = markReference(this, word, start, end);
    else {
      const startsProperty = frame.kind === Kind.Object && (last === Last.ObjectStart || last === Last.Comma);
      if (startsProperty && codeAt(source, skipBlank(source, end)) === Char.Colon)
        return this.keyword(word, start, end);
      if (word === Word.Special) throw UNSURE;
      read = markConstant(this, start, end);
    }
    this.last = Last.Value;
    this.hasCode = true;
    return read;
  }

  private keyword(word: Word, start: number, end: number): number {
    const { frame, last, source } = this;
    const isMemberName =
      frame.kind === Kind.Object
        ? last === Last.ObjectStart || last === Last.Comma || last === Last.Value || last === Last.Other
        : frame.kind === Kind.Class && last !== Last.Operator && last !== Last.New && last !== Last.Arrow;
    // `{ a: b instanceof this.C }` has a keyword where a method's name could stand, and then another.
    if (isMemberName && (last === Last.Other || frame.classes > 0)) throw UNSURE;
    if (this.level === 0 && word === Word.Import) return this.importDeclaration(start);
    if (this.level === 0 && word === Word.Export) return this.exportDeclaration(start);
    this.hasCode = true;
    this.last = isMemberName ? Last.Other : this.afterKeyword(word, start, end);
    if (
      isMemberName &&
      (word === Word.Class || word === Word.Function) &&
      codeAt(source, skipBlank(source, end)) !== Char.Colon
    )
      throw UNSURE;
    return end;
  }

  private afterKeyword(word: Word, start: number, end: number): Last {
    const { frame, last } = this;
    switch (word) {
      case Word.This:
        if (!frame.ownsThis) throw UNSURE;
        return Last.Value;
      case Word.Operator:
        return Last.Operator;
      case Word.Restricted:
        return Last.Restricted;
      case Word.New:
        return Last.New;
      case Word.Variable:
        this.hasVar ||= this.source[start] === "v";
        if (this.level === 0 && last !== Last.Start) this.exportsVariable = false;
        return Last.Variable;
      case Word.Control:
      case Word.For:
        if (frame.kind !== Kind.Block) throw UNSURE;
        // What follows `do ... while (a)` is a statement of its own.
        this.nextHead =
          word === Word.For ? Kind.ForHead : this.hasDo && this.source[start] === "w" ? Kind.LoopHead : Kind.Head;
        return Last.Other;
      case Word.Catch:
        if (codeAt(this.source, skipBlank(this.source, end)) === Char.OpenParen) this.nextHead = Kind.CatchHead;
        return Last.Clause;
      case Word.Do:
      case Word.Clause:
        this.hasDo ||= word === Word.Do;
        if (this.source[start] === "e" && ++this.clauses > DEEPEST) throw UNSURE;
        return Last.Clause;
      case Word.Function: {
        const before =
          this.asyncEnd === this.end && !hasLineBreak(this.source, this.end, start) ? this.beforeAsync : last;
        // Its body would be taken for that of the class which extends it.
        if (frame.classes > 0) throw UNSURE;
        if (this.level > 0) return Last.Other;
        if (before === Last.Other) throw UNSURE;
        if (before === Last.Start || before === Last.Brace || endsOperand(before)) {
          this.outline.declareFunction(start);
          this.inHoistedFunction = true;
        }
        return Last.Other;
      }
      case Word.Class:
        frame.classes++;
        return Last.Other;
      case Word.Async:
        this.beforeAsync = last;
        this.asyncEnd = end;
        return Last.Value;
      case Word.Await:
        if (!frame.inFunction) throw UNSURE;
        return Last.Operator;
      case Word.Of:
        return frame.kind === Kind.ForHead && (endsOperand(last) || last === Last.Brace) ? Last.Operator : Last.Value;
      case Word.Binder:
        return Last.Other;
      default:
        throw UNSURE;
    }
  }

  private importDeclaration(start: number): number {
    const { outline } = this;
    const known = outline.symbolNames.length;
    this.exportsVariable = false;
    this.terminate();
    const end = outline.readImport(start);
    // Babel puts its helpers above the imports. Other code there may already have used their names.
    if (this.hasCode) {
      this.searched += start * (outline.symbolNames.length - known);
      if (this.searched > MOST_SEARCHED) throw UNSURE;
      if (outline.symbolNames.slice(known).some((name) => hasWordBefore(this.source, name, start))) throw UNSURE;
    }
    return this.endDeclaration(end);
  }

  private endDeclaration(end: number): number {
    this.last = Last.Start;
    this.frame.depth = 0;
    return end;
  }

  private exportDeclaration(start: number): number {
    this.exportsVariable = false;
    if (this.outline.isExportList(start)) {
      this.terminate();
      return this.endDeclaration(this.outline.readExportList(start));
    }
    const { at, kind } = this.outline.readExportHead(start);
    this.exportsVariable = kind === "variable";
    this.endDeclaration(at);
    if (kind === "expression") this.last = Last.Operator;
    return at;
  }

  private open(kind: Kind, last: Last): Frame {
    const outer = this.frame;
    if (++this.level === this.frames.length) this.frames.push(new Frame());
    this.frame = this.frames[this.level].open(kind, outer, this.last);
    this.last = last;
    return this.frame;
  }

  private close(): Frame {
    if (this.level === 0) throw UNSURE;
    const closed = this.frame;
    this.frame = this.frames[--this.level];
    return closed;
  }

  private openParen(): void {
    const { last, nextHead } = this;
    const isCallOfImport = this.calleeEnd === this.end;
    const startsOperand = last !== Last.Value && last !== Last.Paren && last !== Last.Dot;
    this.nextHead = undefined;
    this.open(nextHead ?? (startsOperand ? Kind.Group : Kind.List), Last.Opening).holdsName = isCallOfImport;
  }

  private closeParen(end: number): void {
    const { kind, holdsName } = this.close();
    this.last = kind === Kind.List || kind === Kind.Group ? Last.Paren : Last.Head;
    if (kind === Kind.LoopHead && !/[;{]/.test(this.source.charAt(skipBlank(this.source, end)))) throw UNSURE;
    if (!holdsName || (this.last === Last.Head && kind !== Kind.CatchHead)) return;
    const next = skipBlank(this.source, end);
    if (codeAt(this.source, next) === Char.OpenBrace || this.source.startsWith("=>", next)) throw UNSURE;
  }

  private openBrace(start: number): void {
    const { frame, last, source } = this;
    if (last === Last.Restricted && hasLineBreak(source, this.end, start)) throw UNSURE;
    if ((last >= Last.Operator && last <= Last.Comma && last !== Last.Arrow) || last === Last.Variable) {
      this.open(Kind.Object, Last.ObjectStart);
    } else if (frame.classes > 0) {
      frame.classes--;
      this.open(Kind.Class, Last.Start).ownsThis = true;
    } else if (last === Last.Value || last === Last.Other || last === Last.Dot) {
      // Of all words, only a class's `static` opens a block with no line break to end a statement first.
      if (frame.kind !== Kind.Class || last !== Last.Value) throw UNSURE;
      this.open(Kind.Block, Last.Start);
    } else {
      // After a line break it may be a block that follows a call.
      const isFunctionBody = last === Last.Paren && !hasLineBreak(source, this.end, start);
      const block = this.open(Kind.Block, Last.Start);
      block.inFunction ||= isFunctionBody || last === Last.Arrow;
      block.ownsThis ||= isFunctionBody;
      block.isCertain = start === this.certainBlockAt;
    }
  }

  /** An array or an object with an import's name in it must not turn out to be a pattern. */
  private closeLiteral({ holdsName }: Frame, end: number): void {
    if (!holdsName) return;
    const next = skipBlank(this.source, end);
    if (isWritten(this.source, next)) throw UNSURE;
    if (endsItem(codeAt(this.source, next))) this.frame.holdsName = true;
  }

  private closeBrace(end: number): number {
    const closed = this.close();
    if (closed.kind === Kind.Template) return this.templatePart(end);
    if (closed.isCertain && this.source.startsWith("else", skipBlank(this.source, end))) throw UNSURE;
    if (closed.kind === Kind.Object) this.closeLiteral(closed, end);
    else if (this.level === 0) this.inHoistedFunction = false;
    this.last = Last.Brace;
    return end;
  }

  private templatePart(from: number): number {
    const end = endOfTemplatePart(this.source, from);
    if (this.source.charCodeAt(end - 1) === Char.Backtick) this.last = Last.Value;
    else this.open(Kind.Template, Last.Operator);
    return end;
  }

  private colon(): Last {
    const { frame } = this;
    if (frame.questions === 0) return frame.kind === Kind.Block ? Last.Clause : Last.Opening;
    frame.questions--;
    return Last.Operator;
  }

  private punctuator(at: number, code: number): number {
    const { source, frame, last } = this;
    const next = at + 1 < source.length ? source.charCodeAt(at + 1) : 0;
    this.hasCode = true;
    switch (code) {
      case Char.Dot:
        this.last = Last.Opening;
        return at + "...".length;
      case Char.OpenParen:
        this.openParen();
        break;
      case Char.CloseParen:
        this.closeParen(at + 1);
        break;
      case Char.Comma:
      case Char.Semicolon:
        // `export const a = 1, b = 2`
        if (this.level === 0 && this.exportsVariable && code === Char.Comma) throw UNSURE;
        if (this.level === 0) this.exportsVariable = false;
        frame.depth = frame.base;
        this.last = code === Char.Comma ? Last.Comma : frame.kind === Kind.ForHead ? Last.Operator : Last.Start;
        break;
      case Char.OpenBrace:
        this.openBrace(at);
        break;
      case Char.CloseBrace:
        return this.closeBrace(at + 1);
      case Char.OpenBracket: {
        const index = this.open(endsOperand(last) || last === Last.Dot ? Kind.Index : Kind.Array, Last.Opening);
        // A computed key of a class is outside it.
        if (frame.kind === Kind.Class) index.ownsThis = this.frames[this.level - 2].ownsThis;
        break;
      }
      case Char.CloseBracket: {
        const closed = this.close();
        if (closed.kind === Kind.Array) this.closeLiteral(closed, at + 1);
        this.last = Last.Value;
        break;
      }
      case Char.Quote:
      case Char.Apostrophe:
        this.last = Last.Value;
        return endOfString(source, at);
      case Char.Backtick:
        return this.templatePart(at + 1);
      case Char.Colon:
        this.last = this.colon();
        break;
      default:
        return this.operator(at, code, next);
    }
    return at + 1;
  }

  private operator(at: number, code: number, next: number): number {
    const { source, frame, last } = this;
    this.last = Last.Operator;
    switch (code) {
      case Char.Equals:
        if (next !== Char.Greater) break;
        this.last = Last.Arrow;
        return at + 2;
      case Char.Question: {
        const afterNext = codeAt(source, at + 2);
        if (next === Char.Dot && (afterNext < Char.Zero || afterNext > Char.Nine)) this.last = Last.Dot;
        else if (next !== Char.Question) frame.questions++;
        return this.last === Last.Dot || next === Char.Question ? at + 2 : at + 1;
      }
      case Char.Plus:
      case Char.Minus:
        if (next !== code) break;
        this.last = Last.Other;
        return at + 2;
      case Char.Star:
        // A generator, whose name follows.
        if (frame.kind === Kind.Class || last === Last.Other || last === Last.ObjectStart || last === Last.Comma)
          this.last = Last.Other;
        break;
      case Char.Slash:
        // After `var a` and a line break, it starts a regular expression.
        if (last === Last.Value && hasLineBreak(source, this.end, at)) throw UNSURE;
        if (endsOperand(last)) break;
        if (last === Last.Brace || last === Last.Other || last === Last.Dot) throw UNSURE;
        this.last = Last.Value;
        return endOfRegExp(source, at);
      case Char.Hash:
        if (at === 0) throw UNSURE;
        this.last = Last.Dot;
        break;
      case Char.Less:
        // JSX, which oxc takes and acorn does not.
        if (!endsOperand(last) && last !== Last.Other && source.charCodeAt(at - 1) !== Char.Less) throw UNSURE;
        break;
      case Char.At:
      case Char.Backslash:
        throw UNSURE;
    }
    return at + 1;
  }
}
