// A bundle's map has millions of segments. The usual codecs make an array for each, so these work on bytes.

const DIGITS = Buffer.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const VALUES = new Uint8Array(128);
DIGITS.forEach((digit, value) => (VALUES[digit] = value));

const COMMA = 44;
const SEMICOLON = 59;
const LONGEST_SEGMENT = 36;

/** Writes `mappings`, one segment at a time. */
export class MappingsWriter {
  private bytes: Buffer;
  private length = 0;
  private lineIsEmpty = true;
  private isMapped = false;
  private column = 0;
  private source = 0;
  private sourceLine = 0;
  private sourceColumn = 0;
  private name = 0;

  constructor(expectedLength: number) {
    this.bytes = Buffer.allocUnsafe(expectedLength + 4 * LONGEST_SEGMENT);
  }

  endLine(): void {
    this.makeRoom();
    this.bytes[this.length++] = SEMICOLON;
    this.lineIsEmpty = true;
    this.isMapped = false;
    this.column = 0;
  }

  /** `name` is -1 for none. A segment that says the same as the one before it is left out. */
  add(column: number, source: number, sourceLine: number, sourceColumn: number, name: number): void {
    const isSamePlace = sourceColumn === this.sourceColumn && sourceLine === this.sourceLine && source === this.source;
    if (isSamePlace && this.isMapped && name < 0) return;
    this.begin(column);
    this.put(source - this.source);
    this.put(sourceLine - this.sourceLine);
    this.put(sourceColumn - this.sourceColumn);
    this.source = source;
    this.sourceLine = sourceLine;
    this.sourceColumn = sourceColumn;
    this.isMapped = true;
    if (name < 0) return;
    this.put(name - this.name);
    this.name = name;
  }

  /** From here on the line comes from no source. */
  addUnmapped(column: number): void {
    if (!this.isMapped) return;
    this.begin(column);
    this.isMapped = false;
  }

  toString(): string {
    return this.bytes.toString("latin1", 0, this.length);
  }

  private begin(column: number): void {
    this.makeRoom();
    if (!this.lineIsEmpty) this.bytes[this.length++] = COMMA;
    this.lineIsEmpty = false;
    this.put(column - this.column);
    this.column = column;
  }

  private makeRoom(): void {
    if (this.length + LONGEST_SEGMENT <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(this.bytes.length * 2);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  private put(value: number): void {
    const { bytes } = this;
    let rest = value < 0 ? (-value << 1) | 1 : value << 1;
    for (; rest > 31; rest >>>= 5) bytes[this.length++] = DIGITS[(rest & 31) | 32];
    bytes[this.length++] = DIGITS[rest];
  }
}

/** Reads the `mappings` of a map with one source. After `next`, the fields describe what was found. */
export class MappingsReader {
  column = 0;
  sourceLine = 0;
  sourceColumn = 0;
  /** -1 when the segment has none. */
  name = -1;
  private lastName = 0;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  next(): "mapped" | "unmapped" | "line" | "end" {
    const { bytes } = this;
    if (this.at < bytes.length && bytes[this.at] === COMMA) this.at++;
    if (this.at >= bytes.length) return "end";
    if (bytes[this.at] === SEMICOLON) {
      this.at++;
      this.column = 0;
      return "line";
    }
    this.column += this.take();
    if (!this.hasMore()) return "unmapped";
    this.take();
    this.sourceLine += this.take();
    this.sourceColumn += this.take();
    this.name = this.hasMore() ? (this.lastName += this.take()) : -1;
    return "mapped";
  }

  private hasMore(): boolean {
    return this.at < this.bytes.length && this.bytes[this.at] !== COMMA && this.bytes[this.at] !== SEMICOLON;
  }

  private take(): number {
    let digit = VALUES[this.bytes[this.at++]];
    let value = digit & 31;
    for (let shift = 5; digit & 32; shift += 5) {
      digit = VALUES[this.bytes[this.at++]];
      value |= (digit & 31) << shift;
    }
    return value & 1 ? -(value >>> 1) : value >>> 1;
  }
}
