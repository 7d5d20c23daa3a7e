import {
  MarkFlag,
  MarkKind,
  NO_ROWS,
  NONE,
  ROW,
  SymbolColumn,
  SymbolFlag,
  Trait,
  type Edit,
  type Facts,
} from "../facts";
import { trailingMapComments } from "../script/map-comments";
import type { Request } from "../requests";
import { tableOf } from "../tables";
import { Char, codeAt, endOfString, endOfWord, isAt, skipBlank, UNSURE } from "./cursor";
import type { Words } from "./words";

const FUNCTION_HEAD = /(?:async +)?function\s*\*?\s*([\w$]+)\s*\(/y;
const CLASS_HEAD = /class\s+(?!extends\b)([\w$]+)[\s{]/y;
const VARIABLE_HEAD = /(?:const|let|var)\s+([\w$]+)\s*[=;]/y;
/** What may turn out to be a function or a class with no name, which must be given one. */
const MAYBE_ANONYMOUS = /\(|(?:async|class|function)\b|[\w$]+\s*[=/]/y;

const SEARCHED = 400;

interface Item {
  readonly inner: string;
  readonly outer: string;
  readonly start: number;
}

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

/** A skimmed module's facts so far, and the reading of its `import` and `export` declarations. */
export class Outline {
  readonly marks: number[] = [];
  readonly symbols: number[] = [];
  readonly symbolNames: string[] = [];
  private readonly strings: string[] = [];
  private readonly requests: Request[] = [];
  private readonly stars: number[] = [];
  private readonly exportNames: string[] = [];
  /** A symbol, or a local name that gets one at the end. */
  private readonly exported: (number | string)[] = [];
  private readonly functions: string[] = [];
  private readonly edits: Edit[] = [];
  private members: Map<string, number> | undefined;
  /** The start of the next token of a declaration, and the end of the last. */
  private at = 0;
  private end = 0;
  isModule = false;

  constructor(
    private readonly source: string,
    private readonly words: Words,
  ) {}

  private addSymbol(name: string, flags: number, request: number, imported: string | undefined, start: number): number {
    this.symbols.push(flags, request, imported === undefined ? -1 : this.strings.push(imported) - 1, start);
    return this.symbolNames.push(name) - 1;
  }

  edit(start: number, end: number, edit: Edit, flags: number): void {
    this.marks.push(start, end, this.edits.push(edit) - 1, MarkKind.Edit | flags);
  }

  /** The symbol for `namespace.name`. */
  memberOf(namespace: number, name: string, start: number): number {
    const key = `${namespace} ${name}`;
    let symbol = (this.members ??= new Map()).get(key);
    if (symbol === undefined) {
      const request = this.symbols[namespace * ROW + SymbolColumn.Request];
      this.members.set(key, (symbol = this.addSymbol("", SymbolFlag.NamespaceMember, request, name, start)));
    }
    return symbol;
  }

  /** Notes the top-level function declaration whose `function` is at an offset. */
  declareFunction(at: number): void {
    const head = matchAt(FUNCTION_HEAD, this.source, at);
    if (!head) throw UNSURE;
    this.functions.push(head[1]);
  }

  private advanceTo(end: number): void {
    this.end = end;
    this.at = skipBlank(this.source, end);
  }

  private take(code: Char): boolean {
    if (codeAt(this.source, this.at) !== code) return false;
    this.advanceTo(this.at + 1);
    return true;
  }

  private takeWord(word: string): boolean {
    const end = this.at + word.length;
    if (end > this.source.length || !isAt(this.source, this.at, word) || endOfWord(this.source, end) !== end)
      return false;
    this.advanceTo(end);
    return true;
  }

  private name(): string {
    const { at, source } = this;
    const end = endOfWord(source, at);
    if (end === at) throw UNSURE;
    this.advanceTo(end);
    return source.slice(at, end);
  }

  private isAtString(): boolean {
    const code = codeAt(this.source, this.at);
    return code === Char.Quote || code === Char.Apostrophe;
  }

  /** Reads the request that ends a declaration. */
  private request(): void {
    const { at: start, source } = this;
    if (!this.isAtString()) throw UNSURE;
    this.advanceTo(endOfString(source, start));
    const request = source.slice(start + 1, this.end - 1);
    if (request.includes("\\") || this.takeWord("with") || this.takeWord("assert")) throw UNSURE;
    this.requests.push({ request, kind: "import", dependencyType: "esm", start, splitPoint: -1, statement: -1 });
  }

  private from(): void {
    if (!this.takeWord("from")) throw UNSURE;
    this.request();
  }

  /** Reads up to the closing brace, and gives each `inner as outer` with its offset. */
  private list(): Item[] {
    const items: Item[] = [];
    while (!this.take(Char.CloseBrace)) {
      const start = this.at;
      const inner = this.name();
      items.push({ inner, outer: this.takeWord("as") ? this.name() : inner, start });
      this.take(Char.Comma);
    }
    return items;
  }

  private remove(start: number): number {
    this.take(Char.Semicolon);
    this.marks.push(start, this.end, 0, MarkKind.Remove);
    return this.end;
  }

  /** For the request that is still to be read. */
  private bind(name: string, imported: string | undefined, start: number): void {
    const flags = imported === undefined ? SymbolFlag.Namespace : 0;
    this.words.addImport(name, this.addSymbol(name, flags, this.requests.length, imported, start));
  }

  private bindList(): void {
    const items = this.list();
    for (let at = 0; at < items.length; at++) this.bind(items[at].outer, items[at].inner, items[at].start);
  }

  /** Reads the declaration that starts at an offset, and gives its end. */
  readImport(start: number): number {
    this.isModule = true;
    this.advanceTo(start + "import".length);
    if (this.isAtString()) {
      this.request();
      return this.remove(start);
    }
    do {
      const { at } = this;
      if (this.take(Char.OpenBrace)) this.bindList();
      else if (this.take(Char.Star) && this.takeWord("as")) this.bind(this.name(), undefined, at);
      else this.bind(this.name(), "default", at);
    } while (this.take(Char.Comma));
    this.from();
    return this.remove(start);
  }

  private export(name: string, what: number | string): void {
    this.exportNames.push(name);
    this.exported.push(what);
  }

  /** Whether the `export` at an offset has no code of its own, and so leaves nothing behind. */
  isExportList(start: number): boolean {
    const code = codeAt(this.source, skipBlank(this.source, start + "export".length));
    return code === Char.OpenBrace || code === Char.Star;
  }

  /** Reads such a declaration, and gives its end. */
  readExportList(start: number): number {
    const request = this.requests.length;
    this.isModule = true;
    this.advanceTo(start + "export".length);
    if (this.take(Char.Star)) {
      const flags = SymbolFlag.Reexport | SymbolFlag.Namespace;
      if (this.takeWord("as")) this.export(this.name(), this.addSymbol("", flags, request, undefined, start));
      else this.stars.push(request);
      this.from();
      return this.remove(start);
    }
    this.take(Char.OpenBrace);
    const items = this.list();
    const isReexport = this.takeWord("from");
    if (isReexport) this.request();
    for (let index = 0; index < items.length; index++) {
      const { inner, outer, start: at } = items[index];
      this.export(outer, isReexport ? this.addSymbol("", SymbolFlag.Reexport, request, inner, at) : inner);
    }
    return this.remove(start);
  }

  /** Reads the keywords of an `export` with code, and tells where the code starts and what it is. */
  readExportHead(start: number): { readonly at: number; readonly kind: "variable" | "declaration" | "expression" } {
    const { source } = this;
    this.isModule = true;
    this.advanceTo(start + "export".length);
    const isDefault = this.takeWord("default");
    const { at } = this;
    const variable = isDefault ? null : matchAt(VARIABLE_HEAD, source, at);
    const head = variable ?? matchAt(CLASS_HEAD, source, at) ?? matchAt(FUNCTION_HEAD, source, at);
    if (head) {
      this.export(isDefault ? "default" : head[1], head[1]);
      this.marks.push(start, at, 0, MarkKind.Remove);
      return { at, kind: variable ? "variable" : "declaration" };
    }
    if (!isDefault || matchAt(MAYBE_ANONYMOUS, source, at)) throw UNSURE;
    const symbol = this.addSymbol("", SymbolFlag.Default, -1, undefined, start);
    this.export("default", symbol);
    this.marks.push(start, this.end, symbol, MarkKind.DefaultHead | MarkFlag.Declares);
    return { at, kind: "expression" };
  }

  private exportedSymbols(): number[] {
    const { exported, symbolNames, functions } = this;
    // Most modules have few names, and then a search costs less than making a map.
    const isLarge = exported.length * (symbolNames.length + functions.length + exported.length) > SEARCHED;
    const known = isLarge ? new Map(symbolNames.map((name, symbol) => [name, symbol])) : undefined;
    const hoisted = isLarge ? new Set(functions) : undefined;
    return exported.map((what) => {
      if (typeof what === "number") return what;
      let symbol = known ? (known.get(what) ?? -1) : symbolNames.indexOf(what);
      if (symbol >= 0) return symbol;
      const isHoisted = hoisted ? hoisted.has(what) : functions.includes(what);
      symbol = this.addSymbol(what, isHoisted ? SymbolFlag.Hoisted : 0, -1, undefined, 0);
      known?.set(what, symbol);
      return symbol;
    });
  }

  /** `end` is that of the last token. */
  toFacts(end: number, traits: number): Facts {
    const exportSymbols = this.exportedSymbols();
    trailingMapComments(this.source, end).forEach(([from, to]) => this.marks.push(from, to, 0, MarkKind.Remove));
    return {
      format: "esm",
      traits: traits | Trait.Strict | Trait.HasSideEffects | Trait.Skimmed,
      depth: 0,
      requests: this.requests,
      splitPoints: NONE,
      problems: NONE,
      symbolNames: this.symbolNames,
      symbols: tableOf(this.symbols),
      exportNames: this.exportNames,
      exportSymbols,
      stars: this.stars.length > 0 ? this.stars : NONE,
      strings: this.strings,
      statements: NO_ROWS,
      marks: tableOf(this.marks),
      edits: this.edits.length > 0 ? this.edits : NONE,
      freeNames: "",
      innerNames: "",
      commonJs: undefined,
    };
  }
}
