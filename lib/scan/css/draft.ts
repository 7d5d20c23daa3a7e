import type { Problem, SourceProblem } from "../../diagnostics/diagnostic";
import type { Request } from "../requests";
import type { SheetSettings } from "./settings";
import { rangeOf, type Statement, statementsOf } from "./statements";
import { tokenize, type Tokens } from "./tokens";
import type { Edit, Part } from "./types";

type NewRequest = Pick<Request, "request" | "kind" | "dependencyType" | "start" | "attributes">;

/** A stylesheet while it is scanned: its tokens, and what the passes have found so far. */
export class Draft {
  readonly tokens: Tokens;
  readonly statements: readonly Statement[];
  readonly requests: Request[] = [];
  readonly problems: SourceProblem[] = [];
  readonly hoisted: string[] = [];
  readonly exports = new Map<string, Part[]>();
  private readonly edits: Edit[] = [];
  private readonly requestIndices = new Map<string, number>();
  private commentEnds: Map<number, string> | undefined;

  constructor(
    readonly text: string,
    readonly settings: SheetSettings,
  ) {
    this.tokens = tokenize(text);
    this.statements = statementsOf(this.tokens);
  }

  /** Gives the request's index. Equal requests share one. */
  request(request: NewRequest): number {
    const key = `${request.kind} ${request.request} ${JSON.stringify(request.attributes)}`;
    let index = this.requestIndices.get(key);
    if (index === undefined) {
      index = this.requests.push({ ...request, splitPoint: -1, statement: -1 }) - 1;
      this.requestIndices.set(key, index);
    }
    return index;
  }

  replace(start: number, end: number, ...parts: readonly Part[]): void {
    this.edits.push({ start, end, parts });
  }

  /** Replaces the tokens from `first` to `last`, both included. */
  replaceTokens(first: number, last: number, ...parts: readonly Part[]): void {
    const { list } = this.tokens;
    this.replace(list[first].start, list[last]?.end ?? this.text.length, ...parts);
  }

  remove(statement: Statement): void {
    this.replace(...rangeOf(this.tokens, statement));
  }

  report(problem: Problem, token: number): void {
    this.problems.push({ ...problem, start: this.tokens.list[token]?.start ?? this.text.length });
  }

  /** The text of the comment that stands right before a token. */
  commentBefore(token: number): string {
    this.commentEnds ??= new Map(this.tokens.comments.map(({ start, end }) => [end, this.text.slice(start, end)]));
    let at = this.tokens.list[token].start;
    while (at > 0 && this.text.charCodeAt(at - 1) <= 32) at--;
    return this.commentEnds.get(at) ?? "";
  }

  /** In order. Of two that overlap the outer one stays, and of two equal ranges the one made first. */
  finishedEdits(): Edit[] {
    let reached = 0;
    return this.edits
      .sort((a, b) => a.start - b.start || b.end - a.end)
      .filter(({ start, end }) => {
        if (start < reached) return false;
        reached = end;
        return true;
      });
  }
}
