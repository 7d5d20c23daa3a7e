import type { Node } from "acorn";
import type { Problem, SourceProblem } from "../../diagnostics/diagnostic";
import { RUNTIME_MEMBERS, type RuntimeFeature } from "../../runtime/features";
import { MarkColumn, MarkFlag, MarkKind, NONE, ROW, SymbolColumn, Trait, type Edit } from "../facts";
import type { ScanOptions } from "../options";
import type { Request, RequestKind, SplitPoint } from "../requests";
import { Scopes } from "./scopes";

const FEATURE_OF_MEMBER = new Map(
  Object.entries(RUNTIME_MEMBERS).map(([feature, member]) => [member as string, feature]),
);

/** The runtime features that a piece of generated code mentions. */
function needsOf(text: string): RuntimeFeature[] {
  const needs: RuntimeFeature[] = [];
  for (const [, member = ""] of text.matchAll(/__webpack_require__(?:\.(\w+))?/g)) {
    needs.push((FEATURE_OF_MEMBER.get(member) ?? "require") as RuntimeFeature);
  }
  return needs;
}

/** The facts of one script, while they are being gathered. */
export class Recorder {
  readonly scopes = new Scopes();
  traits = 0;
  marks: number[] = [];
  readonly edits: Edit[] = [];
  readonly requests: Request[] = [];
  readonly splitPoints: SplitPoint[] = [];
  readonly problems: SourceProblem[] = [];
  readonly symbolNames: string[] = [];
  readonly symbols: number[] = [];
  readonly strings: string[] = [];

  /** The top-level statement and the split point that the walk is in. */
  statement = -1;
  splitPoint = -1;
  inTry = false;
  /** `MarkFlag`s that every mark gets for now. */
  ambientFlags = 0;
  /** The offsets where `MarkFlag.AfterOpenStatement` and `MarkFlag.AfterNew` apply. */
  openStatementAt = -1;
  newCalleeAt = -1;
  /** While the code of a definition is walked: where the name that it replaces stands. */
  definitionAt = -1;

  constructor(
    public source: string,
    readonly options: ScanOptions,
    readonly isModule: boolean,
  ) {}

  mark(start: number, end: number, value: number, flags: number): void {
    if (start === this.openStatementAt) flags |= MarkFlag.AfterOpenStatement;
    if (start === this.newCalleeAt) flags |= MarkFlag.AfterNew;
    this.marks.push(start, end, value, flags | this.ambientFlags);
  }

  /** Gives the edit's index. */
  edit(start: number, end: number, edit: Edit): number {
    this.mark(start, end, this.edits.length, MarkKind.Edit);
    return this.edits.push(edit) - 1;
  }

  /** Replaces a range with code, noting what the code needs from the runtime and the module's wrapper. */
  write(start: number, end: number, text: string, ...more: RuntimeFeature[]): number {
    if (!text.includes("__webpack_"))
      return this.edit(start, end, { kind: "text", text, needs: more.length ? more : NONE });
    if (text.includes("__webpack_module__")) this.traits |= Trait.UsesModuleObject;
    if (text.includes("__webpack_exports__")) this.traits |= Trait.UsesExportsObject;
    return this.edit(start, end, { kind: "text", text, needs: [...needsOf(text), ...more] });
  }

  replace(node: Node, text: string, ...more: RuntimeFeature[]): void {
    this.write(node.start, node.end, text, ...more);
  }

  insert(offset: number, text: string): void {
    this.write(offset, offset, text);
  }

  /** Replaces a range with text from the source or the user, which is not searched for needs. */
  writeLiteral(start: number, end: number, text: string): void {
    this.edit(start, end, { kind: "text", text, needs: NONE });
  }

  remove(start: number, end: number): void {
    this.marks.push(start, end, 0, MarkKind.Remove);
  }

  /** Gives the request's index. */
  request(request: string, kind: RequestKind, dependencyType: string, node: Node, more?: Partial<Request>): number {
    const { splitPoint, statement } = this;
    const start = this.placeOf(node);
    return this.requests.push({ request, kind, dependencyType, start, splitPoint, statement, ...more }) - 1;
  }

  /** Gives the split point's index. */
  split(node: Node, settings: Omit<SplitPoint, "parent" | "start">): number {
    return this.splitPoints.push({ parent: this.splitPoint, start: this.placeOf(node), ...settings }) - 1;
  }

  /** Runs `record` with its requests behind a split point. */
  behind<Result>(splitPoint: number, record: () => Result): Result {
    const outer = this.splitPoint;
    this.splitPoint = splitPoint;
    const result = record();
    this.splitPoint = outer;
    return result;
  }

  report(problem: Problem, node: Node): void {
    this.problems.push({ ...problem, start: this.placeOf(node) });
  }

  private placeOf(node: Node): number {
    return this.definitionAt >= 0 ? this.definitionAt : node.start;
  }

  addSymbol(name: string, flags: number, request: number, imported: string | undefined, start: number): number {
    this.symbols.push(flags, request, imported === undefined ? -1 : this.strings.push(imported) - 1, start);
    return this.symbolNames.push(name) - 1;
  }

  flagsOf(symbol: number): number {
    return this.symbols[symbol * ROW + SymbolColumn.Flags];
  }

  flag(symbol: number, flags: number): void {
    this.symbols[symbol * ROW + SymbolColumn.Flags] |= flags;
  }

  /** The request and the name that an identifier imports; the name of a namespace is `*`. */
  importOf(identifier: string): { readonly request: string; readonly name: string } | undefined {
    const row = this.scopes.symbolOf(identifier) * ROW;
    if (row < 0 || this.symbols[row + SymbolColumn.Request] < 0) return undefined;
    const { request } = this.requests[this.symbols[row + SymbolColumn.Request]];
    return { request, name: this.strings[this.symbols[row + SymbolColumn.Imported]] ?? "*" };
  }

  /** Puts the marks from an offset on in source order. They nearly always are, and equal ones keep their order. */
  sortMarks(from: number): void {
    const { marks } = this;
    const compare = (a: number, b: number): number =>
      marks[a + MarkColumn.Start] - marks[b + MarkColumn.Start] ||
      marks[a + MarkColumn.End] - marks[b + MarkColumn.End];
    let at = from + ROW;
    while (at < marks.length && marks[at - ROW + MarkColumn.End] <= marks[at + MarkColumn.Start]) at += ROW;
    if (at >= marks.length) return;
    const rows = Array.from({ length: (marks.length - from) / ROW }, (_, row) => from + row * ROW).sort(compare);
    const sorted = rows.flatMap((row) => marks.slice(row, row + ROW));
    for (const [index, value] of sorted.entries()) marks[from + index] = value;
  }
}
