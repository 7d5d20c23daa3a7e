import type { SourceMap } from "../../input/types";

const MARK = "~H~";
/** For a part of a variable's name. Elsewhere a minifier must not take a token for one: a hash can start with a digit. */
export const WORD_MARK = "$H$";
const KEY_LENGTH = 8;
const FILLER = "_";

/** The subject of `[fullhash]`. Any other subject stands for the files whose names hold its placeholders. */
export const WHOLE_BUILD = "";

/** Stands in names and code for text that depends on a hash, until the files that are hashed are finished. */
export interface Placeholder {
  readonly token: string;
  readonly subject: string;
  textFor(digest: string): string;
}

export interface Occurrence {
  readonly at: number;
  readonly placeholder: Placeholder;
}

/**
 * A token depends on what it stands for, never on contents, so a runtime that names an edited chunk need not be
 * minified again. It is as long as its final text where that can be, which leaves source maps as they are.
 */
export class Placeholders {
  private readonly byKey = new Map<string, Placeholder & { readonly purpose: string }>();

  get isEmpty(): boolean {
    return this.byKey.size === 0;
  }

  tokenFor(subject: string, shape: string, length: number, textFor: Placeholder["textFor"], mark = MARK): string {
    const purpose = `${subject}\0${shape}\0${length}`;
    let seed = 0x811c9dc5;
    for (let at = 0; at < purpose.length; at++) seed = Math.imul(seed ^ purpose.charCodeAt(at), 0x01000193);
    for (; ; seed++) {
      const key = mark + ((seed >>> 0) % 36 ** 5).toString(36).padStart(5, "0");
      const known = this.byKey.get(key);
      if (known && known.purpose !== purpose) continue;
      if (!known) this.byKey.set(key, { token: key.padEnd(length, FILLER), subject, purpose, textFor });
      return this.byKey.get(key)!.token;
    }
  }

  /** Where something that looks like a token starts. It holds for any build, so it can be remembered. */
  static marksIn(contents: string | Buffer): number[] {
    const marks: number[] = [];
    for (const mark of [MARK, WORD_MARK]) {
      for (let at = contents.indexOf(mark); at !== -1; at = contents.indexOf(mark, at + 1)) marks.push(at);
    }
    return marks.sort((a, b) => a - b);
  }

  find(contents: string | Buffer, marks = Placeholders.marksIn(contents)): Occurrence[] {
    const read = (at: number, length: number): string =>
      typeof contents === "string" ? contents.slice(at, at + length) : contents.toString("latin1", at, at + length);
    return marks.flatMap((at) => {
      const placeholder = this.byKey.get(read(at, KEY_LENGTH));
      return placeholder && read(at, placeholder.token.length) === placeholder.token ? [{ at, placeholder }] : [];
    });
  }
}

export type Replacement = readonly [at: number, length: number, text: string];

export function replaceIn<Contents extends string | Buffer>(
  contents: Contents,
  replacements: readonly Replacement[],
): Contents {
  if (replacements.length === 0) return contents;
  const cut = (start: number, end?: number): string | Buffer =>
    typeof contents === "string" ? contents.slice(start, end) : contents.subarray(start, end);
  const parts: (string | Buffer)[] = [];
  let from = 0;
  for (const [at, length, text] of replacements) {
    parts.push(cut(from, at), typeof contents === "string" ? text : Buffer.from(text));
    from = at + length;
  }
  parts.push(cut(from));
  return (typeof contents === "string" ? parts.join("") : Buffer.concat(parts as Buffer[])) as Contents;
}

/** Moves the columns that follow replacements of another length, such as those of `[contenthash:4]`. */
export function moveColumns(
  map: SourceMap,
  contents: string | Buffer,
  replacements: readonly Replacement[],
): SourceMap {
  const uneven = replacements.filter(([, length, text]) => text.length !== length);
  if (uneven.length === 0) return map;
  const { decode, encode } = require("@jridgewell/sourcemap-codec") as typeof import("@jridgewell/sourcemap-codec");
  const byLine = new Map<number, [column: number, growth: number][]>();
  let line = 0;
  let column = 0;
  let from = 0;
  for (const [at, length, text] of uneven) {
    const passed = (
      typeof contents === "string" ? contents.slice(from, at) : contents.toString("utf8", from, at)
    ).split("\n");
    line += passed.length - 1;
    column = (passed.length > 1 ? 0 : column) + passed.at(-1)!.length;
    from = at;
    if (!byLine.has(line)) byLine.set(line, []);
    byLine.get(line)!.push([column, text.length - length]);
  }
  const lines = map.mappings.split(";");
  for (const [index, changes] of byLine) {
    if (!lines[index]) continue;
    // Only the column starts afresh on each line, and the other fields come back as the differences that they were.
    const [segments] = decode(lines[index]);
    let growth = 0;
    let next = 0;
    for (const segment of segments) {
      while (next < changes.length && changes[next][0] < segment[0]) growth += changes[next++][1];
      segment[0] += growth;
    }
    lines[index] = encode([segments]);
  }
  return { ...map, mappings: lines.join(";") };
}

/** A copy of a file's info, with each string in it changed. */
export function mapStrings<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === "string") return change(value) as Value;
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change)) as Value;
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item, change)])) as Value;
}
