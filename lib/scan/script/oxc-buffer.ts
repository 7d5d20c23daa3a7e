// oxc's raw transfer: the source goes in at the end of one huge buffer, and the tree comes out in the same buffer. Its
// own wrapper sets and clears a timer for each file, which costs a sixth as much as parsing does. So we call the
// binding, and read offsets that may change with any release. That is why package.json pins the version.

/** Where the buffer holds the offset of the result, and where that holds the number of errors, in 32-bit steps. */
const RESULT_AT = 536_870_890;
const ERROR_COUNT_AT = 70;
/** The lengths of the result's lists of comments, imports and exports. We read none, so they are emptied first. */
const UNUSED_LENGTHS_AT = [38, 44, 50, 56, 62];
/** The pages that a large tree has touched go back to the system with the buffer. */
const KEPT_MS = 10_000;

type RawBuffer = Uint8Array & { readonly int32: Int32Array; readonly committedStartView: Int32Array };

export type Convert<Result> = (buffer: RawBuffer, source: string, start: number, length: number) => Result;

interface Room {
  readonly buffer: RawBuffer;
  /** Of an empty source, and so the end of any. */
  readonly sourceStartPos: number;
}

interface Bindings {
  commitBuffer(buffer: ArrayBufferLike, from: number): void;
  parseRawSync(name: string, buffer: ArrayBufferLike, start: number, length: number, options: object): void;
}

export class OxcBuffer {
  private readonly common = require("oxc-parser/src-js/raw-transfer/common") as { prepareRaw(source: string): Room };
  private readonly bindings = require("oxc-parser/src-js/bindings") as Bindings;
  private readonly encoder = new TextEncoder();
  private room: Room | undefined = this.makeRoom();

  /** Undefined when oxc finds an error. Throws where the system refuses the gigabytes of address space. */
  parse<Result>(source: string, options: object, convert: Convert<Result>): Result | undefined {
    const { buffer, sourceStartPos: end } = this.room ?? this.makeRoom();
    const start = end - source.length * 3;
    if (start < end / 2) return undefined;
    if (start < buffer.committedStartView[0]) this.bindings.commitBuffer(buffer.buffer, start);
    const { written } = this.encoder.encodeInto(source, new Uint8Array(buffer.buffer, start, end - start));
    this.bindings.parseRawSync("module.js", buffer.buffer, start, written, options);
    const { int32 } = buffer;
    const result = int32[RESULT_AT] >> 2;
    if (int32[result + ERROR_COUNT_AT] !== 0) return undefined;
    for (let index = 0; index < UNUSED_LENGTHS_AT.length; index++) int32[result + UNUSED_LENGTHS_AT[index]] = 0;
    return convert(buffer, source, start, written);
  }

  private makeRoom(): Room {
    setTimeout(() => (this.room = undefined), KEPT_MS).unref();
    return (this.room = this.common.prepareRaw(""));
  }
}
