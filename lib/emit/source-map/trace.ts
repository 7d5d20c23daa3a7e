import type { SourceMap } from "../../input/types";
import type { Code, SplicedText } from "../code";
import { MapBuilder, type MapSettings, type Tracker } from "./builder";

const WORD = 1;
const MARK = 2;
const BREAK = 3;
/** What each ASCII character is. Spaces and closing marks, which no stack frame points at, are 0. */
const KINDS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\r\n]/.test(character)) return BREAK;
  return /[\w$]/.test(character) ? WORD : /[\s,;)\]]/.test(character) ? 0 : MARK;
});

const kindOf = (code: number): number => (code < 128 ? KINDS[code] : (code | 1) === 0x2029 ? BREAK : WORD);

/** Goes through generated text once, keeping count of lines, and adds a segment wherever a token may start. */
class Tracer {
  /** The offset, in the current text, where the generated line starts. Negative when that was in an earlier text. */
  private lineStart = 0;
  private lineHasSegment = false;
  private afterReturn = false;

  constructor(
    private readonly builder: MapBuilder,
    private readonly columns: boolean,
  ) {}

  addPlain(text: string): void {
    this.pass(text, 0, text.length, undefined, 0, false);
    this.lineStart -= text.length;
  }

  addSpliced({ text, origin, splices }: SplicedText): void {
    const tracker = this.builder.track(origin);
    this.pass(text, 0, splices[0], undefined, 0, false);
    for (let at = 0; at < splices.length; at += 3) {
      const copyEnd = splices[at] + splices[at + 2];
      const end = at + 3 < splices.length ? splices[at + 3] : text.length;
      // An engine places the call `f()` at `f`, but `(0, module.f)()` at its bracket, which so stays with the callee.
      const skip = splices[at + 2] > 0 && text[splices[at]] === "(" && text[splices[at] - 1] === ")" ? 1 : 0;
      this.pass(text, splices[at] + skip, copyEnd, tracker, splices[at + 1] + skip, true);
      this.pass(text, copyEnd, end, tracker, splices[at + 1] + splices[at + 2], false);
    }
    this.lineStart -= text.length;
  }

  private pass(
    text: string,
    from: number,
    to: number,
    tracker: Tracker | undefined,
    offset: number,
    isCopy: boolean,
  ): void {
    const { builder, columns } = this;
    let last = 0;
    /** Up to here each line gets one segment: in a replacement, in plain text and in a comment. */
    let coarseUntil = isCopy ? from : to;
    let isFresh = true;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      const kind = kindOf(code);
      if (kind === BREAK) {
        const isSecondHalf = code === 10 && (at > 0 ? text.charCodeAt(at - 1) === 13 : this.afterReturn);
        if (!isSecondHalf) builder.writer.endLine();
        this.lineStart = at + 1;
        this.lineHasSegment = false;
        isFresh = true;
      } else if (isFresh ? code > 32 : kind !== 0 && at >= coarseUntil && (kind !== WORD || last !== WORD)) {
        isFresh = false;
        if (!tracker) {
          if (columns) builder.writer.addUnmapped(at - this.lineStart);
        } else if (columns || !this.lineHasSegment) {
          builder.add(columns ? at - this.lineStart : 0, tracker, isCopy ? offset + at - from : offset, -1);
          if (code === 47 && !this.lineHasSegment && at >= coarseUntil) coarseUntil = endOfComment(text, at);
          this.lineHasSegment = true;
        }
      }
      last = kind;
    }
    if (to === text.length && to > 0) this.afterReturn = text.charCodeAt(to - 1) === 13;
  }
}

/** For a slash that begins a line. A comment's words need no segments, and are half of some libraries. */
function endOfComment(text: string, at: number): number {
  const next = text[at + 1];
  return next === "*" ? text.indexOf("*/", at) + 2 : next === "/" ? text.indexOf("\n", at) : at;
}

/** The map of code that is not minified, worked out from its splice tables. */
export function mapOfCode(code: Code, settings: MapSettings): SourceMap {
  const length = code.reduce((sum, piece) => sum + (typeof piece === "string" ? 0 : piece.length), 0);
  const builder = new MapBuilder(settings, settings.columns ? length : length >> 3);
  const tracer = new Tracer(builder, settings.columns);
  for (const piece of code) {
    if (typeof piece === "string") tracer.addPlain(piece);
    else if (piece.splices.length === 0) tracer.addPlain(piece.text);
    else tracer.addSpliced(piece);
  }
  return builder.finish();
}
