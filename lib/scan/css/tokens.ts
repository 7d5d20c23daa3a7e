/** A punctuation mark is a type of its own. */
export type TokenType = "ident" | "function" | "at" | "hash" | "string" | "url" | "number" | (string & {});

export interface Token {
  readonly type: TokenType;
  readonly start: number;
  readonly end: number;
  /** For a bracket or function, the index of the token that closes it, or the token count. Else its own index. */
  close: number;
}

export interface Tokens {
  readonly text: string;
  /** Without white space and comments. */
  readonly list: readonly Token[];
  readonly comments: readonly { readonly start: number; readonly end: number }[];
  /** What is still open where the text ends, innermost first, each with the text that closes it. */
  readonly unclosed: readonly { readonly start: number; readonly closer: string }[];
  /** How deep the brackets go. */
  readonly depth: number;
}

const NAME = /(?:[\w\u0080-\uffff-]+|\\[\da-f]{1,6}(?:\r\n|[ \t\n\r\f])?|\\[^\n\r\f])*/iy;
const NUMBER = /[+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?%?/iy;
const QUOTE_AHEAD = /[ \t\n\r\f]*["']/y;
const BACKSLASH = 92;

const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13 || code === 12;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The offset of the first unescaped `closer`, of a line break that cuts a string short, or of the text's end. */
function findCloser(text: string, from: number, closer: number, isString: boolean): number {
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === closer || (isString && (code === 10 || code === 13))) return at;
    if (code === BACKSLASH) at += text.startsWith("\r\n", at + 1) ? 2 : 1;
  }
  return text.length;
}

/** Splits CSS as a browser does. No text is an error: what means nothing becomes punctuation. */
export function tokenize(text: string): Tokens {
  const list: Token[] = [];
  const comments: { start: number; end: number }[] = [];
  const unclosed: { start: number; closer: string }[] = [];
  const open: Token[] = [];
  const closerOf = ({ type }: Token): string => (type === "{" ? "}" : type === "[" ? "]" : ")");
  let depth = 0;

  for (let start = 0, end; start < text.length; start = end) {
    const code = text.charCodeAt(start);
    end = start + 1;
    if (isSpace(code)) continue;
    let type = text[start];
    if (type === "/" && text[end] === "*") {
      end = text.indexOf("*/", start + 2) + 2;
      if (end === 1) {
        unclosed.push({ start, closer: "*/" });
        end = text.length;
      }
      comments.push({ start, end });
      continue;
    }
    if (type === '"' || type === "'") {
      end = findCloser(text, end, code, true);
      if (end === text.length) unclosed.push({ start, closer: type });
      type = text[end] === type ? "string" : "bad-string";
      if (type === "string") end++;
    } else if (type === "@" || type === "#") {
      end = endOf(NAME, text, end);
      if (end > start + 1) type = type === "@" ? "at" : "hash";
    } else if ((isDigit(code) || type === "." || type === "+" || type === "-") && endOf(NUMBER, text, start) > start) {
      end = NUMBER.lastIndex;
      if (text[end - 1] !== "%") end = endOf(NAME, text, end);
      type = "number";
    } else if ((code >= 65 || type === "-") && endOf(NAME, text, start) > start) {
      end = NAME.lastIndex;
      type = text[end] === "(" ? "function" : "ident";
      if (type === "function") end++;
      const isUrl = type === "function" && end - start === 4 && text.slice(start, end).toLowerCase() === "url(";
      if (isUrl && endOf(QUOTE_AHEAD, text, end) === end) {
        end = findCloser(text, end, 41, false);
        type = end === text.length ? "bad-url" : "url";
        if (type === "url") end++;
        else unclosed.push({ start, closer: ")" });
      }
    }
    const token: Token = { type, start, end, close: list.length };
    if (type === "{" || type === "(" || type === "[" || type === "function") depth = Math.max(depth, open.push(token));
    else if (open.length > 0 && type === closerOf(open[open.length - 1])) open.pop()!.close = list.length;
    list.push(token);
  }

  for (const token of open.reverse()) {
    token.close = list.length;
    unclosed.push({ start: token.start, closer: closerOf(token) });
  }
  return { text, list, comments, unclosed, depth };
}

/** The text of the tokens from `first` up to, and without, `end`. */
export function textBetween({ text, list }: Tokens, first: number, end: number): string {
  const last = Math.min(end, list.length) - 1;
  return first > last ? "" : text.slice(list[first].start, list[last].end);
}

/** The text of one token in lower case, for comparing with keywords. */
export const wordAt = (tokens: Tokens, index: number): string => textBetween(tokens, index, index + 1).toLowerCase();

/** The ranges between the commas that stand directly in a range of tokens. */
export function splitAtCommas({ list }: Tokens, first: number, end: number): [first: number, end: number][] {
  const ranges: [number, number][] = [];
  let from = first;
  for (let at = first; at < end; at = list[at].close + 1) {
    if (list[at].type !== ",") continue;
    ranges.push([from, at]);
    from = at + 1;
  }
  return [...ranges, [from, end]];
}
