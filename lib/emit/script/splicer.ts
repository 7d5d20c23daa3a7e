import type { Origin, SplicedText } from "../code";

const NO_SPLICES: readonly number[] = [];

/** Builds a text from ranges of an original and replacements between them, and keeps the table that leads back. */
export class Splicer implements SplicedText {
  length = 0;
  readonly splices: readonly number[];
  /** The start and the end of each range that is copied, and the text that follows it. */
  private parts: (number | string)[] = [];
  private joined: string | undefined = undefined;
  private wasRead: boolean;

  constructor(
    readonly origin: Origin,
    wantsMap: boolean,
    /** The offset in the original up to which all has been copied or passed over. */
    public position = 0,
  ) {
    this.splices = wantsMap ? [] : NO_SPLICES;
    this.wasRead = wantsMap;
  }

  /**
   * Most texts are read once, to be encoded. Keeping them would have the garbage collector copy the whole bundle twice,
   * so one is only kept when it is read again.
   */
  get text(): string {
    if (this.joined !== undefined) return this.joined;
    const { parts } = this;
    const original = this.origin.text;
    let text = "";
    for (let at = 0; at < parts.length; at += 3)
      text += original.slice(parts[at] as number, parts[at + 1] as number) + parts[at + 2];
    if (this.wasRead) {
      this.joined = text;
      this.parts = [];
    }
    this.wasRead = true;
    return text;
  }

  replace(start: number, end: number, replacement: string): void {
    const { position } = this;
    const copied = start > position ? start - position : 0;
    if (start >= position && this.splices !== NO_SPLICES)
      (this.splices as number[]).push(this.length, position, copied);
    this.parts.push(position, position + copied, replacement);
    this.length += copied + replacement.length;
    this.position = end > position + copied ? end : position + copied;
  }

  finish(end: number): SplicedText {
    this.replace(end, end, "");
    return this;
  }
}
