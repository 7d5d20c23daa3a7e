import type { Origin, SplicedText } from "../code";

/** Builds a text from ranges of an original and replacements between them, and keeps the table that leads back. */
export class Splicer {
  private text = "";
  private readonly splices: number[] = [];

  constructor(
    private readonly origin: Origin,
    private readonly wantsMap: boolean,
    /** The offset in the original up to which all has been copied or passed over. */
    public position = 0,
  ) {}

  copyTo(offset: number): void {
    if (offset < this.position) return;
    if (this.wantsMap) this.splices.push(this.text.length, this.position, offset - this.position);
    if (offset > this.position) this.text += this.origin.text.slice(this.position, offset);
    this.position = offset;
  }

  replace(start: number, end: number, replacement: string): void {
    this.copyTo(start);
    this.text += replacement;
    if (end > this.position) this.position = end;
  }

  finish(end: number): SplicedText {
    this.copyTo(end);
    return { text: this.text, origin: this.origin, splices: this.splices };
  }
}
