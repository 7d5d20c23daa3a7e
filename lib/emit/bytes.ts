import { lengthOf, textOfPiece, type Code } from "./code";

/** Code as UTF-8, and where each piece starts in it. */
export interface Encoded {
  readonly code: Code;
  readonly bytes: Buffer;
  readonly starts: Float64Array;
}

/** A write that leaves fewer bytes free may have been cut short. */
const LONGEST_CHARACTER = 4;

/** What comes before an added or removed module keeps its place from the start, and the rest from the end. */
function placeIn(earlier: Code, code: Code, index: number): number {
  if (earlier[index] === code[index]) return index;
  const shifted = index - code.length + earlier.length;
  return earlier[shifted] === code[index] ? shifted : -1;
}

/** `bytes`, or a larger copy of its first `used` if it cannot take `needed` more. */
function withRoom(bytes: Buffer, used: number, needed: number): Buffer {
  if (used + needed <= bytes.length) return bytes;
  const larger = Buffer.allocUnsafeSlow(Math.max(used + needed, Math.ceil(bytes.length * 1.25)));
  bytes.copy(larger, 0, 0, used);
  return larger;
}

/**
 * Encodes piece by piece. Joining first would copy the whole text, at two bytes a character as soon as one module
 * needs that. Pieces that `previous` had are copied from its bytes, so an edit costs little more than one `memcpy`.
 */
export function encode(code: Code, previous?: Encoded): Encoded {
  const starts = new Float64Array(code.length + 1);
  // Nearly all code is ASCII, so this saves counting the bytes first.
  let bytes: Buffer = Buffer.allocUnsafeSlow(Math.ceil(lengthOf(code) * 1.02) + LONGEST_CHARACTER);
  for (let index = 0; index < code.length;) {
    const at = starts[index];
    const first = previous ? placeIn(previous.code, code, index) : -1;
    if (first < 0) {
      const text = textOfPiece(code[index]);
      let written = bytes.write(text, at);
      if (bytes.length - at - written < LONGEST_CHARACTER) {
        bytes = withRoom(bytes, at, Buffer.byteLength(text) + LONGEST_CHARACTER);
        written = bytes.write(text, at);
      }
      starts[++index] = at + written;
      continue;
    }
    const earlier = previous!;
    let end = first;
    while (index < code.length && earlier.code[end] === code[index])
      starts[++index] = at + earlier.starts[++end] - earlier.starts[first];
    bytes = withRoom(bytes, at, starts[index] - at + LONGEST_CHARACTER);
    earlier.bytes.copy(bytes, at, earlier.starts[first], earlier.starts[end]);
  }
  return { code, bytes: bytes.fill(0, starts[code.length]).subarray(0, starts[code.length]), starts };
}
