import type { Draft } from "../draft";
import { unescapeCss, unquote } from "../escapes";
import type { Statement } from "../statements";
import { splitAtCommas, textBetween, wordAt } from "../tokens";
import * as keywords from "./keywords";
import type { Names } from "./names";

const NO_KEYWORDS: ReadonlySet<string> = new Set();
const COUNTER_STYLE_PROPERTIES = /^(?:list-style(?:-type)?|system|fallback|speak-as)$/;

/** Makes local the names that are not selectors: animations, containers, grid areas, counters and `--names`. */
export class IdentifierScanner {
  private readonly isLocal: boolean;
  /** Counter styles and custom properties are local only where this file defines them: others belong to the page. */
  private readonly defined = new Set<string>();
  private readonly pageProperties = new Set<string>();

  constructor(
    private readonly draft: Draft,
    private readonly names: Names,
    statements: readonly Statement[],
  ) {
    const { mode, parser } = draft.settings;
    this.isLocal = mode === "local";
    if (!this.isLocal) return;
    for (const { kind, name, first, end } of statements) {
      if (name === "@counter-style" && parser.customIdents !== false) this.defined.add(names.at(first + 1));
      if (name === "@function" && parser.function !== false) this.defined.add(`${names.at(first + 1)}(`);
      if (parser.dashedIdents === false) continue;
      const definesValues = /^@(?:property|function|font-palette-values|position-try|color-profile)$|-name$/.test(name);
      const last = definesValues ? end : kind === "declaration" ? first + 1 : first;
      for (let at = first; at < last; at++) {
        const isName = draft.tokens.list[at].type === "ident" && draft.tokens.list[at - 1]?.type !== "function";
        if ((isName || name === "@function") && names.at(at).startsWith("--")) this.defined.add(names.at(at));
      }
    }
  }

  scan(statement: Statement): void {
    if (statement.kind === "at-rule") this.scanAtRule(statement);
    else this.scanDeclaration(statement);
    this.scanFunctionsAndDashes(statement);
  }

  /** Exports the custom properties that the file only reads, under their own names: a script may be what sets them. */
  finish(): void {
    const { exports, settings } = this.draft;
    if (!this.isLocal || settings.parser.dashedIdents === false) return;
    for (const name of this.pageProperties) if (!exports.has(name.slice(2))) exports.set(name.slice(2), [name]);
  }

  /** Handles one name, which `global()` or `local()` may mark. Tells whether the token was one. */
  private scanName(at: number, skipped = NO_KEYWORDS): boolean {
    const { draft, names } = this;
    const { list } = draft.tokens;
    const word = wordAt(draft.tokens, at);
    if ((word === "global(" || word === "local(") && list[at].close === at + 2) {
      const name =
        word === "local(" ? names.localize(names.at(at + 1), "ident") : textBetween(draft.tokens, at + 1, at + 2);
      draft.replaceTokens(list[at - 1].type === ":" && list[at - 2].type === "at" ? at - 1 : at, at + 2, name);
      return true;
    }
    if (list[at].type !== "ident" || word.startsWith("--") || keywords.RESERVED.has(word) || skipped.has(word))
      return false;
    if (this.isLocal) names.localizeToken(at, "ident");
    return true;
  }

  /** The names that stand directly in a range, up to a `/` or `!` when `untilMark` is set. */
  private scanNames(first: number, end: number, skipped?: ReadonlySet<string>, untilMark = false): void {
    const { list } = this.draft.tokens;
    for (let at = first; at < end && !(untilMark && list[at].type === "/"); at = list[at].close + 1) {
      this.scanName(at, skipped);
    }
  }

  private scanAnimationName(at: number): void {
    const { draft } = this;
    if (draft.tokens.list[at].type !== "string") this.scanName(at);
    else if (this.isLocal) {
      draft.replaceTokens(at, at, this.names.localize(unquote(textBetween(draft.tokens, at, at + 1)), "ident"));
    }
  }

  private scanAtRule({ name, first, end }: Statement): void {
    const { tokens, settings } = this.draft;
    if (first + 1 >= end) return;
    if (name === "@keyframes" && settings.parser.animation !== false) {
      this.scanAnimationName(first + (tokens.list[first + 1].type === ":" ? 2 : 1));
    } else if (name === "@container" && settings.parser.container !== false) {
      this.scanNames(first + 1, end, keywords.QUERY_KEYWORDS);
    } else if (name === "@counter-style") this.scanCounterStyles(first + 1, end);
  }

  private scanDeclaration({ name, first, end }: Statement): void {
    const { tokens, settings } = this.draft;
    const { animation, container, grid, customIdents } = settings.parser;
    const value = first + 2;
    if (animation !== false && (name === "animation" || name === "animation-name")) {
      for (const [from, to] of splitAtCommas(tokens, value, end)) {
        // In `animation: ease ease` the second word is a name, because the first took the keyword.
        const unused = new Set(name === "animation" ? keywords.ANIMATION_KEYWORDS : []);
        for (let at = from; at < to; at = tokens.list[at].close + 1) {
          if (!unused.delete(wordAt(tokens, at))) this.scanAnimationName(at);
        }
      }
    } else if (container !== false && (name === "container" || name === "container-name")) {
      this.scanNames(value, end, undefined, true);
    } else if (grid !== false && /^grid(?:-template.*|-area|-(?:row|column)(?:-start|-end)?)?$/.test(name)) {
      this.scanGrid(name, value, end);
    } else if (customIdents !== false) {
      if (/^counter-(?:reset|increment|set)$/.test(name)) this.scanNames(value, end, keywords.COUNTER_KEYWORDS);
      else if (/^view-transition-(?:name|class|group)$/.test(name))
        this.scanNames(value, end, keywords.TRANSITION_KEYWORDS);
      else if (COUNTER_STYLE_PROPERTIES.test(name)) this.scanCounterStyles(value, end);
    }
  }

  private scanCounterStyles(first: number, end: number): void {
    for (let at = first; at < end; at++) if (this.defined.has(this.names.at(at))) this.scanName(at);
  }

  private scanGrid(property: string, first: number, end: number): void {
    const { draft, names } = this;
    if (!this.isLocal) return;
    // An area `main` makes the lines `main-start` and `main-end`, so the suffix has to stay a suffix.
    const localize = (name: string): string => {
      const [, area, suffix = ""] = /^(.+?)(-start|-end)?$/s.exec(name)!;
      return names.localize(area, "ident") + suffix;
    };
    const isTemplate = property === "grid" || property.startsWith("grid-template");
    let inBrackets = -1;
    for (let at = first; at < end; at++) {
      const { type, close } = draft.tokens.list[at];
      const text = textBetween(draft.tokens, at, at + 1);
      if (type === "[") inBrackets = close;
      else if (type === "function" && text.toLowerCase() !== "repeat(") at = close;
      else if (type === "string")
        draft.replaceTokens(at, at, unescapeCss(text).replace(/[\w\u0080-\uffff-]+/g, localize));
      else if (type === "ident" && (!isTemplate || at < inBrackets) && !names.values.has(names.at(at))) {
        const word = text.toLowerCase();
        if (!keywords.RESERVED.has(word) && !keywords.GRID_KEYWORDS.has(word))
          draft.replaceTokens(at, at, localize(names.at(at)));
      }
    }
  }

  private scanFunctionsAndDashes({ first, end, parent }: Statement): void {
    // In `@font-face`, `local()` names an installed font.
    const mayMark = parent?.name !== "@font-face";
    const { draft, names } = this;
    const { tokens } = draft;
    for (let at = first; at < end; at++) {
      const { type, start, close } = tokens.list[at];
      if (type !== "ident" && type !== "function") continue;
      const mayBeDashed = draft.text[start] === "-" || draft.text[start] === "\\";
      const name = mayBeDashed ? names.at(at) : "";
      if (name.startsWith("--") && !names.values.has(name)) {
        const hasSource = type === "ident" && at + 2 < end && wordAt(tokens, at + 1) === "from";
        const file = hasSource ? names.fileAt(at + 2) : undefined;
        if (file !== undefined) draft.replaceTokens(at, at + 2, names.imported(file, name.slice(2), at));
        else if (hasSource && wordAt(tokens, at + 2) === "global")
          draft.replace(tokens.list[at].end, tokens.list[at + 2].end);
        else if (this.defined.has(type === "function" ? `${name}(` : name)) names.localizeToken(at, "dashed");
        else if (type === "ident") this.pageProperties.add(name);
      } else if (type === "function" && /^(?:local|global)\($/.test(wordAt(tokens, at)) && mayMark) this.scanName(at);
      else if (type === "function" && draft.settings.parser.customIdents !== false) {
        if (!/^(?:counters?|reversed)\($/.test(wordAt(tokens, at)) || at + 1 >= end) continue;
        this.scanName(at + 1, keywords.COUNTER_KEYWORDS);
        this.scanCounterStyles(at + 2, Math.min(close, end));
      }
    }
  }
}
