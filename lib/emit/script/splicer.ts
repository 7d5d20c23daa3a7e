import type { Origin, SplicedText } from "../code";

/** Builds a text from ranges of an original and replacements between them, and keeps the table that leads back. */
export class Splicer {
  /** Joined once at the end. A tree of thousands of small strings would cost the garbage collector more than the copy. */
  private readonly parts: string[] = [];
  private length = 0;
  private readonly splices: number[] = [];

  constructor(
    private readonly origin: Origin,
    private readonly wantsMap: boolean,
    /** The offset in the original up to which all has been copied or passed over. */
    public position = 0,
  ) {}

  private append(text: string): void {
    this.parts.push(text);
    this.length += text.length;
  }

  copyTo(offset: number): void {
    if (offset < this.position) return;
    if (this.wantsMap) this.splices.push(this.length, this.position, offset - this.position);
    if (offset > this.position) this.append(this.origin.text.slice(this.position, offset));
    this.position = offset;
  }

  replace(start: number, end: number, replacement: string): void {
    this.copyTo(start);
    this.append(replacement);
    if (end > this.position) this.position = end;
  }

  finish(end: number): SplicedText {
    this.copyTo(end);
    return { text: this.parts.join(""), origin: this.origin, splices: this.splices };
  }
}
