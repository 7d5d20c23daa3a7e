import { blankFacts, MarkFlag, MarkKind, NONE, ROW, SymbolColumn, SymbolFlag, Trait, type Facts } from "../facts";
import { trailingMapComments } from "../script/map-comments";
import type { Request } from "../requests";
import { tableOf } from "../tables";
import { Char, codeAt, endOfString, endOfWord, skipBlank, UNSURE } from "./cursor";

const FUNCTION_HEAD = /(?:async +)?function\s*\*?\s*([\w$]+)\s*\(/y;
const CLASS_HEAD = /class\s+(?!extends\b)([\w$]+)[\s{]/y;
const VARIABLE_HEAD = /(?:const|let|var)\s+([\w$]+)\s*[=;]/y;
/** What may turn out to be a function or a class with no name, which must be given one. */
const MAYBE_ANONYMOUS = /\(|(?:async|class|function)\b|[\w$]+\s*[=/]/y;

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

/** A skimmed module's facts so far, and the reading of its `import` and `export` declarations. */
export class Outline {
  readonly marks: number[] = [];
  /** The symbol of each imported name. */
  readonly imports = new Map<string, number>();
  readonly symbols: number[] = [];
  private readonly symbolNames: string[] = [];
  private readonly strings: string[] = [];
  private readonly requests: Request[] = [];
  private readonly stars: number[] = [];
  private readonly exportNames: string[] = [];
  /** A symbol, or a local name that gets one at the end. */
  private readonly exported: (number | string)[] = [];
  private readonly functions = new Set<string>();
  private members: Map<string, number> | undefined;
  /** The start of the next token of a declaration, and the end of the last. */
  private at = 0;
  private end = 0;
  isModule = false;

  constructor(private readonly source: string) {}

  private addSymbol(name: string, flags: number, request: number, imported: string | undefined, start: number): number {
    this.symbols.push(flags, request, imported === undefined ? -1 : this.strings.push(imported) - 1, start);
    return this.symbolNames.push(name) - 1;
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
    this.functions.add(head[1]);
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
    if (!this.source.startsWith(word, this.at) || endOfWord(this.source, end) !== end) return false;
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
  private list(): [inner: string, outer: string, start: number][] {
    const items: [string, string, number][] = [];
    while (!this.take(Char.CloseBrace)) {
      const start = this.at;
      const inner = this.name();
      items.push([inner, this.takeWord("as") ? this.name() : inner, start]);
      this.take(Char.Comma);
    }
    return items;
  }

  private remove(start: number): number {
    this.take(Char.Semicolon);
    this.marks.push(start, this.end, 0, MarkKind.Remove);
    return this.end;
  }

  /** Reads the declaration that starts at an offset, and gives its end. */
  readImport(start: number): number {
    const request = this.requests.length;
    const bind = (name: string, imported: string | undefined, at: number): void => {
      this.imports.set(
        name,
        this.addSymbol(name, imported === undefined ? SymbolFlag.Namespace : 0, request, imported, at),
      );
    };
    this.isModule = true;
    this.advanceTo(start + "import".length);
    if (this.isAtString()) {
      this.request();
      return this.remove(start);
    }
    do {
      const { at } = this;
      if (this.take(Char.OpenBrace)) for (const [imported, name, place] of this.list()) bind(name, imported, place);
      else if (this.take(Char.Star) && this.takeWord("as")) bind(this.name(), undefined, at);
      else bind(this.name(), "default", at);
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
    for (const [inner, outer, at] of items) {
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

  /** `end` is that of the last token. */
  toFacts(end: number, traits: number): Facts {
    const locals = new Map(this.imports);
    const exportSymbols = this.exported.map((what) => {
      if (typeof what === "number") return what;
      if (!locals.has(what))
        locals.set(what, this.addSymbol(what, this.functions.has(what) ? SymbolFlag.Hoisted : 0, -1, undefined, 0));
      return locals.get(what)!;
    });
    for (const [from, to] of trailingMapComments(this.source, end)) this.marks.push(from, to, 0, MarkKind.Remove);
    return {
      ...blankFacts("esm", traits | Trait.Strict | Trait.HasSideEffects | Trait.Skimmed),
      requests: this.requests,
      symbolNames: this.symbolNames,
      symbols: tableOf(this.symbols),
      exportNames: this.exportNames,
      exportSymbols,
      stars: this.stars.length > 0 ? this.stars : NONE,
      strings: this.strings,
      marks: tableOf(this.marks),
    };
  }
}
