import type { Module } from "../../graph/types";
import { bindingOfMember, bindingOfSymbol, ignoresThis } from "../../link/bindings";
import { Liveness, type Usage } from "../../link/usage";
import { MarkColumn, MarkFlag, MarkKind, MEMBER_SHIFT, ROW, StatementColumn, SymbolFlag } from "../../scan/facts";
import type { Origin, SplicedText } from "../code";
import { renderEdit } from "./edits";
import type { Expression, ScopeState } from "./scope";
import { Splicer } from "./splicer";

const LICENCE = /\/[*/]!|@license|@preserve|@cc_on/;
/** Assigning to it throws the TypeError that assigning to an import must. */
const READ_ONLY = "Object.freeze({}).binding";

export function originOf({ recipe, source, map, stylesheet, facts }: Module): Origin {
  const { name, identifier, path } = recipe;
  // A stylesheet's map is that of its CSS, not of the script made from it.
  return { name, identifier, path, text: source, map: stylesheet ? undefined : map, depth: facts.depth };
}

/** Keeps a replacement from joining the statement before it, or from giving its arguments to a `new`. */
function guard(code: string, flags: number, isCall: boolean): string {
  if (flags & MarkFlag.AfterNew && isCall) return `(${code})`;
  return flags & MarkFlag.AfterOpenStatement && "([`/+-".includes(code[0]) ? `;${code}` : code;
}

/** Splices one module's source. */
class ModuleWriter {
  private readonly splicer: Splicer;
  /** The code of each import, which most modules read several times. */
  private readonly expressions: (Expression | undefined)[] = [];
  private fields: Map<string, string> | undefined = undefined;

  constructor(
    private readonly scope: ScopeState,
    private readonly usage: Usage,
    start: number,
  ) {
    this.splicer = new Splicer(originOf(usage.module), scope.context.settings.wantsMaps, start);
  }

  write(end: number): SplicedText {
    const { node, liveStatements } = this.usage;
    const { statements, marks } = node.facts;
    let mark = 0;
    let previousEnd = 0;
    for (let statement = 0; liveStatements && statement < liveStatements.length; statement++) {
      const row = statement * ROW;
      const marksEnd = statements[row + StatementColumn.MarksEnd];
      if (liveStatements[statement]) for (; mark < marksEnd; mark += ROW) this.apply(mark);
      else this.drop(previousEnd, statements[row + StatementColumn.Start], statements[row + StatementColumn.End]);
      mark = marksEnd;
      previousEnd = statements[row + StatementColumn.End];
    }
    for (; mark < marks.length; mark += ROW) {
      if (marks[mark + MarkColumn.Start] >= this.splicer.position && marks[mark + MarkColumn.End] <= end)
        this.apply(mark);
    }
    return this.splicer.finish(end);
  }

  /** Leaves out a statement and the comments before it, unless they hold a licence. */
  private drop(commentsStart: number, start: number, end: number): void {
    const comments = start - commentsStart > 4 ? this.usage.module.source.slice(commentsStart, start) : "";
    if (!LICENCE.test(comments)) return this.splicer.replace(commentsStart, end, "");
    if (commentsStart === 0 && comments.startsWith("#!")) this.splicer.replace(0, 2, "//");
    // The semicolon takes any annotation among them, which would otherwise apply to the next statement.
    this.splicer.replace(start, end, ";");
  }

  private apply(mark: number): void {
    const { scope, usage, splicer } = this;
    const { marks, edits } = usage.node.facts;
    const start = marks[mark + MarkColumn.Start];
    const end = marks[mark + MarkColumn.End];
    const value = marks[mark + MarkColumn.Value];
    const flags = marks[mark + MarkColumn.Flags];
    switch (flags & MarkKind.Mask) {
      case MarkKind.Reference:
        return usage.node.symbolRequest(value) < 0
          ? this.writeLocal(start, end, value, flags)
          : this.writeImport(start, end, value, flags);
      case MarkKind.Field:
        return this.writeField(start, end, value, flags);
      case MarkKind.Remove:
        return splicer.replace(start, end, "");
      case MarkKind.Semicolon:
        return splicer.replace(start, end, ";");
      case MarkKind.DefaultHead: {
        const keyword = scope.context.options.output.environment.const ? "const" : "var";
        return splicer.replace(start, end, `${keyword} ${scope.names.of(usage, value)} =`);
      }
      default: {
        const edit = edits[value];
        const code = renderEdit(scope, usage, edit);
        // Only whole expressions can be put in parentheses. A definition or a context brings its own.
        const isCall = edit.kind === "text" ? /^[\w.]+\(.*\)$/.test(edit.text) : edit.kind === "require";
        if (code !== undefined)
          splicer.replace(
            start,
            end,
            code === "" ? code : guard(code, flags, flags & MarkFlag.AfterNew ? isCall : false),
          );
      }
    }
  }

  /** The variable that stands for the field in a mark, if its record is split. */
  private fieldOf(symbol: number, flags: number): { readonly key: string; readonly variable: string } | undefined {
    const { scope, usage } = this;
    if (usage.liveSymbols?.[symbol] !== Liveness.Declared || !scope.context.options.optimization.minimize)
      return undefined;
    const key = usage.node.facts.strings[(flags >>> MEMBER_SHIFT) - 1];
    if (key === undefined) return { key: "", variable: "" };
    let variable = (this.fields ??= new Map()).get(`${symbol} ${key}`);
    if (!variable) this.fields.set(`${symbol} ${key}`, (variable = scope.names.generate(usage, "field")));
    return { key, variable };
  }

  private writeField(start: number, end: number, symbol: number, flags: number): void {
    const field = this.fieldOf(symbol, flags);
    const isFirst = flags & MarkFlag.Declares;
    if (field) this.splicer.replace(start, end, field.variable && `${isFirst ? "" : ", "}${field.variable} =`);
    else if (isFirst) this.writeLocal(start, start + this.usage.node.facts.symbolNames[symbol].length, symbol, 0);
  }

  private writeLocal(start: number, end: number, symbol: number, flags: number): void {
    const field = flags >>> MEMBER_SHIFT ? this.fieldOf(symbol, flags) : undefined;
    if (field) return this.splicer.replace(start, end + 1 + field.key.length, field.variable);
    if (flags & MarkFlag.Assigned && this.usage.liveSymbols?.[symbol] === Liveness.Dead)
      return this.splicer.replace(start, end, this.scope.unusedVariable());
    const name = this.scope.names.of(this.usage, symbol);
    const own = this.usage.node.facts.symbolNames[symbol];
    if (name !== own || start === end)
      this.splicer.replace(start, end, flags & MarkFlag.Shorthand ? `${own}: ${name}` : name);
  }

  private writeImport(start: number, end: number, symbol: number, flags: number): void {
    const { scope, usage } = this;
    const { node } = usage;
    const binding = bindingOfSymbol(node, symbol);
    const mayBeEarly = (flags & MarkFlag.InHoistedFunction) !== 0 && scope.late !== undefined;
    const member =
      usage.liveSymbols && flags >>> MEMBER_SHIFT ? node.facts.strings[(flags >>> MEMBER_SHIFT) - 1] : undefined;
    const inner =
      member === undefined ? undefined : bindingOfMember(node, binding, member, (flags & MarkFlag.MemberCalled) !== 0);
    let isCalled = (flags & MarkFlag.Called) !== 0;
    let expression: Expression;
    if (inner) {
      end += 1 + member!.length;
      isCalled = (flags & MarkFlag.MemberCalled) !== 0;
      expression = scope.readImport(inner, mayBeEarly);
    } else if (mayBeEarly) expression = scope.readImport(binding, true);
    else expression = this.expressions[symbol] ??= scope.readImport(binding, false);

    let { code } = expression;
    if (flags & MarkFlag.Assigned && (binding.kind !== "property" || expression.form !== "member")) code = READ_ONLY;
    // `namespace.method()` keeps its `this` where the object has all its names. Any other import is called without one.
    const keepsThis =
      node.symbolFlags(symbol) & SymbolFlag.NamespaceMember &&
      (binding.kind === "property" ? binding.origin!.facts.format !== "broken" : !usage.liveSymbols);
    if (isCalled && expression.form === "member" && !keepsThis) {
      // Where size counts, and no hot update can bring another function, the comma is left out if it changes nothing.
      const isNeedless = usage.liveSymbols && !scope.context.settings.hot && ignoresThis(inner ?? binding);
      if (!isNeedless) code = `(0, ${code})`;
    }
    const own = node.facts.symbolNames[symbol];
    if (code === own && end - start === own.length) return;
    if (flags & MarkFlag.Shorthand) code = `${own === "__proto__" ? '["__proto__"]' : own}: ${code}`;
    this.splicer.replace(start, end, guard(code, flags, expression.form === "call"));
  }
}

/** A module's code, or a range of it, with its imports, requests and dead statements dealt with. */
export function renderModuleText(scope: ScopeState, usage: Usage, range?: readonly [number, number]): SplicedText {
  return new ModuleWriter(scope, usage, range?.[0] ?? 0).write(range?.[1] ?? usage.module.source.length);
}
