import { BlockHash } from "./block-hash";

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const turn = (word: bigint, bits: bigint): bigint => wrap(word << bits) | (word >> (64n - bits));
const round = (lane: bigint, input: bigint): bigint => wrap(turn(wrap(lane + input * PRIME_2), 31n) * PRIME_1);

/** XXH64 with a seed of zero. */
export class XxHash64 extends BlockHash {
  private readonly lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);

  constructor() {
    super(32);
  }

  protected eat(view: DataView, start: number, end: number): void {
    const { lanes } = this;
    for (let at = start, lane = 0; at < end; at += 8, lane = (lane + 1) & 3) {
      // `round`, spelt out with constant shifts, which V8 compiles to machine words.
      const sum = BigInt.asUintN(64, lanes[lane] + view.getBigUint64(at, true) * 0xc2b2ae3d27d4eb4fn);
      lanes[lane] = BigInt.asUintN(64, ((sum << 31n) | (sum >> 33n)) * 0x9e3779b185ebca87n);
    }
  }

  protected finish(rest: Buffer): Buffer {
    const { lanes } = this;
    let hash = PRIME_5;
    if (this.length >= 32) {
      hash = wrap(turn(lanes[0], 1n) + turn(lanes[1], 7n) + turn(lanes[2], 12n) + turn(lanes[3], 18n));
      for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4);
    }
    hash = wrap(hash + BigInt(this.length));
    let at = 0;
    for (; at + 8 <= rest.length; at += 8) {
      hash = wrap(turn(hash ^ round(0n, rest.readBigUInt64LE(at)), 27n) * PRIME_1 + PRIME_4);
    }
    for (; at + 4 <= rest.length; at += 4) {
      hash = wrap(turn(hash ^ wrap(BigInt(rest.readUInt32LE(at)) * PRIME_1), 23n) * PRIME_2 + PRIME_3);
    }
    for (; at < rest.length; at++) hash = wrap(turn(hash ^ wrap(BigInt(rest[at]) * PRIME_5), 11n) * PRIME_1);
    hash = wrap((hash ^ (hash >> 33n)) * PRIME_2);
    hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
    const digest = Buffer.alloc(8);
    digest.writeBigUInt64BE(hash ^ (hash >> 32n));
    return digest;
  }
}
