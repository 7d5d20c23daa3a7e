/** Thrown wherever the tokens alone do not settle a question. One object serves, as nothing reads it. */
export const UNSURE = { unsure: true };

export const enum Char {
  Space = 32,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Apostrophe = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  At = 64,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Backtick = 96,
  OpenBrace = 123,
  CloseBrace = 125,
}

/** 1 for the ASCII characters of a name or a number. */
export const IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => (/[\w$]/.test(String.fromCharCode(code)) ? 1 : 0));

const LINE_END = /[\n\r\u2028\u2029]|$/g;
const REG_EXP = /\/((?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+)\/(\w*)/y;

/** The offset of the next token, past white space and comments. */
export function skipBlank(source: string, from: number): number {
  const { length } = source;
  let at = from;
  while (at < length) {
    const code = source.charCodeAt(at);
    if (code <= Char.Space) at++;
    else if (code !== Char.Slash || at + 1 === length) break;
    else if (source.charCodeAt(at + 1) === Char.Star) {
      at = source.indexOf("*/", at + 2) + 2;
      if (at === 1) throw UNSURE;
    } else if (source.charCodeAt(at + 1) === Char.Slash) {
      LINE_END.lastIndex = at;
      LINE_END.test(source);
      at = LINE_END.lastIndex;
    } else break;
  }
  return at;
}

/** The code at an offset, or 0 past the end. Reading past the end would cost the caller its optimised code. */
export const codeAt = (source: string, at: number): number => (at < source.length ? source.charCodeAt(at) : 0);

export function endOfWord(source: string, from: number): number {
  let at = from;
  for (; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code >= 128 || IN_WORD[code] === 0) break;
  }
  return at;
}

/** For digits that a dot follows, which is part of the number only after a plain integer. */
export const endOfNumber = (source: string, start: number, dot: number): number =>
  /^[\d_]+$/.test(source.slice(start, dot)) ? endOfWord(source, dot + 1) : dot;

/** Like `startsWith`, which costs several times as much for a short text. The source must be long enough. */
export function isAt(source: string, start: number, text: string): boolean {
  for (let at = 0; at < text.length; at++) if (source.charCodeAt(start + at) !== text.charCodeAt(at)) return false;
  return true;
}

/** Whether a word stands anywhere before an offset, be it in a string or a comment. */
export function hasWordBefore(source: string, word: string, end: number): boolean {
  for (let at = source.indexOf(word); at >= 0 && at < end; at = source.indexOf(word, at + 1)) {
    const isStart = at === 0 || IN_WORD[source.charCodeAt(at - 1)] !== 1;
    if (isStart && endOfWord(source, at) === at + word.length) return true;
  }
  return false;
}

export function endOfString(source: string, start: number): number {
  const quote = source.charCodeAt(start);
  for (let at = start + 1; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === Char.Backslash) at++;
  }
  throw UNSURE;
}

/** Just past the backtick or the `${` that ends this part of a template. */
export function endOfTemplatePart(source: string, from: number): number {
  for (let at = from; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code === Char.Backtick) return at + 1;
    if (code === Char.Backslash) at++;
    else if (code === Char.Dollar && codeAt(source, at + 1) === Char.OpenBrace) return at + 2;
  }
  throw UNSURE;
}

export function endOfRegExp(source: string, start: number): number {
  REG_EXP.lastIndex = start;
  const [, pattern, flags] = REG_EXP.exec(source) ?? [];
  if (pattern === undefined) throw UNSURE;
  try {
    // oxc does not check a pattern.
    new RegExp(pattern, flags);
  } catch {
    throw UNSURE;
  }
  return REG_EXP.lastIndex;
}

export function hasLineBreak(source: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const code = source.charCodeAt(at);
    if (code === 10 || code === 13 || code === 0x2028 || code === 0x2029) return true;
  }
  return false;
}
