import { BlockHash, viewOf } from "./block-hash";

const turn = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const THIRD_ROUND_WORDS = [0, 8, 4, 12];

/** RFC 1320. It is the default of `output.hashFunction`, and OpenSSL 3 no longer has it. */
export class Md4 extends BlockHash {
  private readonly state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);

  constructor() {
    super(64);
  }

  protected eat(view: DataView, start: number, end: number): void {
    const { state } = this;
    for (let block = start; block < end; block += 64) {
      let a = state[0];
      let b = state[1];
      let c = state[2];
      let d = state[3];
      for (let at = block; at < block + 64; at += 16) {
        a = turn((a + (d ^ (b & (c ^ d))) + view.getInt32(at, true)) | 0, 3);
        d = turn((d + (c ^ (a & (b ^ c))) + view.getInt32(at + 4, true)) | 0, 7);
        c = turn((c + (b ^ (d & (a ^ b))) + view.getInt32(at + 8, true)) | 0, 11);
        b = turn((b + (a ^ (c & (d ^ a))) + view.getInt32(at + 12, true)) | 0, 19);
      }
      for (let at = block; at < block + 16; at += 4) {
        a = turn((a + ((b & c) | (d & (b | c))) + view.getInt32(at, true) + 0x5a827999) | 0, 3);
        d = turn((d + ((a & b) | (c & (a | b))) + view.getInt32(at + 16, true) + 0x5a827999) | 0, 5);
        c = turn((c + ((d & a) | (b & (d | a))) + view.getInt32(at + 32, true) + 0x5a827999) | 0, 9);
        b = turn((b + ((c & d) | (a & (c | d))) + view.getInt32(at + 48, true) + 0x5a827999) | 0, 13);
      }
      for (let step = 0; step < 4; step++) {
        const at = block + THIRD_ROUND_WORDS[step];
        a = turn((a + (b ^ c ^ d) + view.getInt32(at, true) + 0x6ed9eba1) | 0, 3);
        d = turn((d + (a ^ b ^ c) + view.getInt32(at + 32, true) + 0x6ed9eba1) | 0, 9);
        c = turn((c + (d ^ a ^ b) + view.getInt32(at + 16, true) + 0x6ed9eba1) | 0, 11);
        b = turn((b + (c ^ d ^ a) + view.getInt32(at + 48, true) + 0x6ed9eba1) | 0, 15);
      }
      state[0] += a;
      state[1] += b;
      state[2] += c;
      state[3] += d;
    }
  }

  protected finish(rest: Buffer): Buffer {
    const padded = Buffer.alloc(rest.length < 56 ? 64 : 128);
    padded.set(rest);
    padded[rest.length] = 0x80;
    padded.writeBigUInt64LE(BigInt(this.length) * 8n, padded.length - 8);
    this.eat(viewOf(padded), 0, padded.length);
    const digest = Buffer.alloc(16);
    this.state.forEach((word, index) => digest.writeInt32LE(word, index * 4));
    return digest;
  }
}
