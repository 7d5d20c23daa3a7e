import type { Code } from "./code";

/** Code as UTF-8, and where each piece starts in it. */
export interface Encoded {
  readonly code: Code;
  readonly bytes: Buffer;
  readonly starts: Float64Array;
}

const textOfPiece = (piece: Code[number]): string => (typeof piece === "string" ? piece : piece.text);

/**
 * Encodes piece by piece. Joining first would copy the whole text, at two bytes a character as soon as one module
 * needs that. Pieces that `previous` had are copied from its bytes, so an edit costs little more than one `memcpy`.
 */
export function encode(code: Code, previous?: Encoded): Encoded {
  const starts = new Float64Array(code.length + 1);
  const earlier = new Int32Array(code.length).fill(-1);
  const growth = previous ? code.length - previous.code.length : 0;
  for (let index = 0; index < code.length; index++) {
    const piece = code[index];
    // What comes before an added or removed module keeps its place from the start, and the rest from the end.
    const at = previous?.code[index] === piece ? index : previous?.code[index - growth] === piece ? index - growth : -1;
    const length = at === -1 ? Buffer.byteLength(textOfPiece(piece)) : previous!.starts[at + 1] - previous!.starts[at];
    earlier[index] = at;
    starts[index + 1] = starts[index] + length;
  }
  const bytes = Buffer.allocUnsafe(starts[code.length]);
  for (let index = 0, end = 1; index < code.length; index = end++) {
    if (earlier[index] === -1) {
      bytes.write(textOfPiece(code[index]), starts[index]);
      continue;
    }
    while (earlier[end] === earlier[end - 1] + 1) end++;
    previous!.bytes.copy(
      bytes,
      starts[index],
      previous!.starts[earlier[index]],
      previous!.starts[earlier[end - 1] + 1],
    );
  }
  return { code, bytes, starts };
}
