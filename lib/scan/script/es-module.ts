import type * as Tree from "acorn";
import type { AnyNode } from "acorn";
import { MarkFlag, MarkKind, ROW, StatementFlag, SymbolColumn, SymbolFlag, Trait } from "../facts";
import { declareHoisted, declareLexical } from "./declarations";
import { evaluate, isPrimitive } from "./evaluate";
import { givesPrimitive, isAnnotated, isPure } from "./purity";
import { fieldsOf, visitRecord } from "./records";
import { isFunction } from "./site";
import type { Walker } from "./walker";

type FromDeclaration = Tree.ImportDeclaration | Tree.ExportNamedDeclaration | Tree.ExportAllDeclaration;

const nameOf = (node: Tree.Identifier | Tree.Literal): string =>
  node.type === "Identifier" ? node.name : String(node.value);

const LONGEST_INLINED = 6;

/** Comments and white space. */
const BLANK = String.raw`(?:\s|/\*[^]*?\*/|//.*)*`;
const DEFAULT_KEYWORDS = new RegExp(`export${BLANK}default`, "y");
const FUNCTION_KEYWORDS = new RegExp(`(?:async${BLANK})?function(?:${BLANK}\\*)?`, "y");

/** What stays of a top-level statement. */
function codeOf(statement: AnyNode): AnyNode | null | undefined {
  if (statement.type === "ImportDeclaration" || statement.type === "ExportAllDeclaration") return undefined;
  return statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration"
    ? statement.declaration
    : statement;
}

function endOfMatch(pattern: RegExp, source: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(source);
  return pattern.lastIndex;
}

/** The top level of an ES module: its symbols, imports, exports and statements. */
export class EsModule {
  readonly exportNames: string[] = [];
  readonly exportSymbols: number[] = [];
  readonly stars: number[] = [];
  readonly statements: number[] = [];
  /** The symbol that `export default name` copies. */
  private defaultCopies = -1;

  constructor(private readonly walker: Walker) {}

  scan(body: readonly AnyNode[]): void {
    const { walker } = this;
    for (const statement of body) this.declare(statement);
    /** The end of the statement before, if it stays and has no semicolon. */
    let openEnd = -1;
    for (const statement of body) {
      const { evalCalls } = walker;
      const firstMark = walker.marks.length;
      if (walker.options.analyse) walker.statement = this.statements.length / ROW;
      const code = codeOf(statement);
      const hasEffects = walker.options.analyse && !isPure(walker, code);
      if (openEnd >= 0 && !code) this.terminate(openEnd);
      else if (openEnd >= 0) walker.openStatementAt = statement.start;
      this.visit(statement);
      // Where statements are shaken, any of them may come to stand before any other.
      openEnd = code && walker.source[statement.end - 1] !== ";" ? statement.end : -1;
      if (walker.options.analyse && openEnd >= 0) {
        this.terminate(openEnd);
        openEnd = -1;
      }
      walker.sortMarks(firstMark);
      if (hasEffects) walker.traits |= Trait.HasSideEffects;
      if (!walker.options.analyse) continue;
      const flags =
        (hasEffects ? StatementFlag.HasSideEffects : 0) | (walker.evalCalls > evalCalls ? StatementFlag.UsesEval : 0);
      this.statements.push(statement.start, statement.end, flags, walker.marks.length);
    }
    if (openEnd >= 0) this.terminate(openEnd);
    // A copy of something that never changes is that thing, and needs no variable of its own.
    if (
      this.defaultCopies >= 0 &&
      !(walker.flagsOf(this.defaultCopies) & SymbolFlag.Reassigned) &&
      walker.evalCalls === 0
    ) {
      this.exportSymbols[this.exportNames.indexOf("default")] = this.defaultCopies;
    }
  }

  private readonly declareLocal = (text: string): void => {
    const name = this.walker.scopes.get(text);
    if (name.topLevel) return;
    name.topLevel = true;
    name.symbol = this.walker.addSymbol(text, 0, -1, undefined, 0);
  };

  private request({ source, attributes }: FromDeclaration): number {
    const { requests } = this.walker;
    const { value, start } = source!;
    const request = {
      request: value as string,
      kind: "import",
      dependencyType: "esm",
      start,
      splitPoint: -1,
      statement: -1,
    } as const;
    if (!attributes?.length) return requests.push(request) - 1;
    const entries = attributes.map((attribute) => [nameOf(attribute.key), String(attribute.value.value)]);
    return requests.push({ ...request, attributes: Object.fromEntries(entries) }) - 1;
  }

  private export(name: string, symbol: number): void {
    this.exportNames.push(name);
    this.exportSymbols.push(symbol);
  }

  private declare(statement: AnyNode): void {
    const { walker } = this;
    if (statement.type === "ImportDeclaration") {
      if ("phase" in statement && statement.phase) walker.doubt();
      const request = this.request(statement);
      for (const specifier of statement.specifiers) {
        const isNamespace = specifier.type === "ImportNamespaceSpecifier";
        const imported =
          specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : isNamespace ? undefined : "default";
        const name = walker.scopes.get(specifier.local.name);
        name.topLevel = true;
        name.symbol = walker.addSymbol(
          name.text,
          isNamespace ? SymbolFlag.Namespace : 0,
          request,
          imported,
          specifier.start,
        );
      }
    } else if (statement.type === "ExportAllDeclaration") {
      const request = this.request(statement);
      const flags = SymbolFlag.Reexport | SymbolFlag.Namespace;
      if (!statement.exported) this.stars.push(request);
      else this.export(nameOf(statement.exported), walker.addSymbol("", flags, request, undefined, statement.start));
    } else if (statement.type === "ExportNamedDeclaration" && statement.source) {
      const request = this.request(statement);
      for (const { local, exported, start } of statement.specifiers) {
        this.export(nameOf(exported), walker.addSymbol("", SymbolFlag.Reexport, request, nameOf(local), start));
      }
    } else {
      declareHoisted(statement, false, this.declareLocal);
      declareLexical(statement, this.declareLocal);
      const inner = "declaration" in statement ? statement.declaration : statement;
      if (inner?.type === "VariableDeclaration" && inner.kind === "const" && walker.options.analyse)
        this.declareRecords(inner);
      if (inner?.type !== "FunctionDeclaration" || !inner.id) return;
      const isPureFunction =
        walker.options.analyse &&
        [statement, inner].some(({ start }) => isAnnotated(walker.source, start, "NO_SIDE_EFFECTS"));
      walker.flag(
        walker.scopes.symbolOf(inner.id.name),
        SymbolFlag.Hoisted | (isPureFunction ? SymbolFlag.PureFunction : 0),
      );
    }
  }

  private declareRecords({ declarations }: Tree.VariableDeclaration): void {
    const { walker } = this;
    for (const declarator of declarations) {
      const fields = fieldsOf(walker.source, declarator);
      if (fields) walker.records.set(walker.scopes.symbolOf((declarator.id as Tree.Identifier).name), fields);
    }
  }

  private visit(statement: AnyNode): void {
    const { walker } = this;
    const { scopes } = walker;
    if (statement.type === "ExportDefaultDeclaration") return this.visitDefault(statement);
    if (statement.type === "ExportNamedDeclaration" && statement.declaration) {
      const { declaration } = statement;
      const exportLocal = (name: string): void => this.export(name, scopes.symbolOf(name));
      declareHoisted(declaration, false, exportLocal);
      declareLexical(declaration, exportLocal);
      walker.remove(statement.start, declaration.start);
      return this.visitCode(declaration);
    }
    if (statement.type === "ExportNamedDeclaration") {
      for (const { local, exported } of statement.source ? [] : statement.specifiers) {
        this.export(nameOf(exported), scopes.symbolOf(nameOf(local)));
      }
    } else if (statement.type !== "ImportDeclaration" && statement.type !== "ExportAllDeclaration") {
      return this.visitCode(statement);
    }
    walker.remove(statement.start, statement.end);
  }

  private visitCode(node: AnyNode): void {
    const { walker } = this;
    if (node.type === "FunctionDeclaration") return this.visitHoisted(node, walker.scopes.symbolOf(node.id!.name));
    if (node.type !== "VariableDeclaration") walker.visit(node);
    else {
      if (node.kind === "var") walker.traits |= Trait.HasVar;
      if (node.kind === "await using") walker.traits |= Trait.Awaits;
      for (const declarator of node.declarations) this.visitDeclarator(declarator, node.kind);
    }
  }

  private visitDeclarator(declarator: Tree.VariableDeclarator, kind: Tree.VariableDeclaration["kind"]): void {
    const { walker } = this;
    const { id, init } = declarator;
    const symbol = id.type === "Identifier" ? walker.scopes.symbolOf(id.name) : -1;
    if (init?.type === "ObjectExpression" && walker.records.has(symbol)) {
      visitRecord(walker, symbol, declarator, init.properties as Tree.Property[]);
      return walker.flag(symbol, SymbolFlag.Declared);
    }
    walker.visitDeclarator(declarator);
    if (symbol >= 0 && walker.options.analyse && (kind === "var" || kind === "let"))
      walker.flag(symbol, SymbolFlag.Writable);
    if (symbol < 0 || !init) return;
    if (isFunction(init)) this.noteThis(symbol);
    if (kind === "const" && walker.options.analyse && givesPrimitive(walker, init) && isPure(walker, init)) {
      walker.flag(symbol, SymbolFlag.Primitive);
      this.noteConstant(symbol, init);
    }
  }

  /** A value that is no longer than a reference to it can be written in place of each import. */
  private noteConstant(symbol: number, node: AnyNode): void {
    const { walker } = this;
    const value = evaluate(walker, node);
    if (!isPrimitive(value) || Object.is(value, -0) || (typeof value === "number" && !Number.isFinite(value))) return;
    if (
      typeof value === "string"
        ? value.length > LONGEST_INLINED
        : String(value).length > LONGEST_INLINED && value !== undefined
    )
      return;
    walker.symbols[symbol * ROW + SymbolColumn.Imported] =
      walker.strings.push(`(${JSON.stringify(value) ?? "void 0"})`) - 1;
  }

  private visitHoisted(node: AnyNode, symbol: number): void {
    const { walker } = this;
    walker.ambientFlags = MarkFlag.InHoistedFunction;
    walker.visit(node);
    walker.ambientFlags = 0;
    this.noteThis(symbol);
  }

  /** Call right after walking the function that a symbol holds. */
  private noteThis(symbol: number): void {
    this.walker.flag(symbol, this.walker.lastFunctionReadThis ? SymbolFlag.UsesThis : SymbolFlag.IgnoresThis);
  }

  /** What follows a statement may be removed, or come from another module. */
  private terminate(end: number): void {
    this.walker.marks.push(end, end, 0, MarkKind.Semicolon);
  }

  private visitDefault(statement: Tree.ExportDefaultDeclaration): void {
    const { walker } = this;
    const { declaration, start } = statement;
    const isDeclaration = declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration";
    if (isDeclaration && declaration.id) {
      this.export("default", walker.scopes.symbolOf(declaration.id.name));
      walker.remove(start, declaration.start);
      return this.visitCode(declaration);
    }
    const isHoisted = declaration.type === "FunctionDeclaration";
    const symbol = walker.addSymbol(
      "",
      SymbolFlag.Default | (isHoisted ? SymbolFlag.Hoisted : 0),
      -1,
      undefined,
      start,
    );
    this.export("default", symbol);
    if (isHoisted) {
      const nameAt = endOfMatch(FUNCTION_KEYWORDS, walker.source, declaration.start);
      walker.remove(start, declaration.start);
      walker.insert(nameAt, " ");
      walker.mark(nameAt, nameAt, symbol, MarkFlag.Declares);
      if (walker.options.nameDefaults) walker.traits |= Trait.NamesDefault;
      return this.visitHoisted(declaration, symbol);
    }
    walker.marks.push(
      start,
      endOfMatch(DEFAULT_KEYWORDS, walker.source, start),
      symbol,
      MarkKind.DefaultHead | MarkFlag.Declares,
    );
    const isAnonymous =
      (isDeclaration || declaration.type === "ClassExpression" || isFunction(declaration)) && !declaration.id;
    const needsName = isAnonymous && walker.options.nameDefaults;
    if (needsName) walker.insert(declaration.start, '{ "default": ');
    walker.visit(declaration);
    if (needsName) walker.insert(declaration.end, ' }["default"]');
    if (isDeclaration) walker.insert(statement.end, ";");
    if (isFunction(declaration)) this.noteThis(symbol);
    if (walker.options.analyse) this.noteConstant(symbol, declaration);
    const copied =
      declaration.type === "Identifier" && walker.options.analyse ? walker.scopes.symbolOf(declaration.name) : -1;
    if (
      copied >= 0 &&
      walker.symbols[copied * ROW + SymbolColumn.Request] < 0 &&
      walker.flagsOf(copied) & SymbolFlag.Declared
    ) {
      this.defaultCopies = copied;
    }
  }
}
