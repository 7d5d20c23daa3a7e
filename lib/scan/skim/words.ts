import type { Definitions } from "../script/definitions";
import { BUILT_IN_ROOTS } from "../script/free-names";

/** What a word means to skimming. An import's name has its symbol here instead, which is never negative. */
export const enum Word {
  /** Only the tree can tell what it needs. */
  Special = -20,
  /** An expression follows. */
  Operator,
  /** An expression follows, unless the line ends. */
  Restricted,
  New,
  /** A name follows that is declared or changed, or that is a label. */
  Binder,
  Variable,
  Function,
  Class,
  /** A head in parentheses follows, which declares nothing. */
  Control,
  For,
  /** A statement or a block follows. */
  Clause,
  Catch,
  Do,
  Of,
  Async,
  Await,
  This,
  Import,
  Export,
}

const KEYWORDS: readonly (readonly [Word, string])[] = [
  [Word.Special, "eval accessor debugger"],
  [Word.Operator, "case extends in instanceof throw typeof void"],
  [Word.Restricted, "return yield"],
  [Word.New, "new"],
  [Word.Binder, "break continue delete"],
  [Word.Variable, "const let var"],
  [Word.Function, "function"],
  [Word.Class, "class"],
  [Word.Control, "if switch while"],
  [Word.For, "for"],
  [Word.Clause, "else finally try"],
  [Word.Catch, "catch"],
  [Word.Do, "do"],
  [Word.Of, "of"],
  [Word.Async, "async"],
  [Word.Await, "await"],
  [Word.This, "this"],
  [Word.Import, "import"],
  [Word.Export, "export"],
];

const SLOTS = 4096;

/** Most words mean nothing. A small hash of a word tells that without making a string of it. */
export const slotOf = (source: string, start: number, end: number): number =>
  (source.charCodeAt(start) * 599 +
    source.charCodeAt(end - 1) * 83 +
    source.charCodeAt((start + end) >> 1) * 13 +
    (end - start) * 157) &
  (SLOTS - 1);

/** The words with a meaning under some definitions, and for the time of one module its imports. */
export class Words {
  /** How many of the words have each slot. */
  readonly slots = new Uint16Array(SLOTS);
  readonly fixed = new Map<string, Word>();

  constructor({ roots }: Definitions) {
    for (const [word, texts] of KEYWORDS) for (const text of texts.split(" ")) this.add(text, word);
    for (const root of [...BUILT_IN_ROOTS, ...roots]) {
      if (root !== "arguments" && root !== "") this.add(root, Word.Special);
    }
  }

  private add(text: string, word: Word): void {
    this.fixed.set(text, word);
    this.count(text, 1);
  }

  count(text: string, change: number): void {
    this.slots[slotOf(text, 0, text.length)] += change;
  }
}
