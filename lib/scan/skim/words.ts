import { NONE, type Edit } from "../facts";
import type { Definitions } from "../script/definitions";
import { BUILT_IN_ROOTS } from "../script/free-names";
import { standsAlone } from "../script/substitute";

/** What a word means to skimming. An import's name has its symbol here instead, which is never negative. */
export const enum Word {
  /** Only the tree can tell what it needs. */
  Special = -21,
  /** The same, unless it starts the name of a `Constant`. */
  Defined,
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

const SLOTS = 2048;

/** A name that is defined as a literal. */
export interface Constant {
  readonly value: unknown;
  readonly edit: Edit;
}

export interface Entry {
  readonly text: string;
  /** For an import, its symbol. */
  readonly word: Word;
  /** The next one in its slot. */
  readonly next: Entry | undefined;
}

/** Most words mean nothing. Their hash, which the skimmer works out as it reads, tells that without making a string. */
export const enum Hash {
  Factor = 33,
  Mask = SLOTS - 1,
}

function slotOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (hash * Hash.Factor + text.charCodeAt(at)) & Hash.Mask;
  return hash;
}

/** The words with a meaning under some definitions, and for the time of one module its imports. */
export class Words {
  readonly slots = new Array<Entry | undefined>(SLOTS).fill(undefined);
  private readonly importSlots: number[] = [];
  private readonly constants = new Map<string, Constant | undefined>();

  constructor(private readonly definitions: Definitions) {
    for (const [word, texts] of KEYWORDS) for (const text of texts.split(" ")) this.add(text, word);
    for (const root of BUILT_IN_ROOTS) if (root !== "arguments") this.add(root, Word.Special);
    for (const root of definitions.roots)
      this.add(root, BUILT_IN_ROOTS.has(root) || this.has(root) ? Word.Special : Word.Defined);
  }

  constantOf(name: string): Constant | undefined {
    if (this.constants.has(name)) return this.constants.get(name);
    const literal = this.definitions.literalOf(name);
    const constant = literal && {
      value: literal.value,
      edit: { kind: "text", text: standsAlone(literal) ? literal.raw! : `(${literal.raw})`, needs: NONE } as const,
    };
    this.constants.set(name, constant);
    return constant;
  }

  private has(text: string): boolean {
    for (let entry = this.slots[slotOf(text)]; entry; entry = entry.next) if (entry.text === text) return true;
    return false;
  }

  private add(text: string, word: Word): number {
    const slot = slotOf(text);
    this.slots[slot] = { text, word, next: this.slots[slot] };
    return slot;
  }

  addImport(name: string, symbol: number): void {
    // The walk knows what an import with such a name hides, and what it does not.
    this.importSlots.push(this.add(name, this.has(name) ? Word.Special : symbol));
  }

  dropImports(): void {
    const { slots, importSlots } = this;
    while (importSlots.length > 0) {
      const slot = importSlots.pop()!;
      slots[slot] = slots[slot]!.next;
    }
  }
}
