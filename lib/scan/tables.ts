import { NO_ROWS } from "./facts";

/** A buffer of its own costs a small table more than all else about it, so tables are views of shared ones. */
const SLAB_LENGTH = 16_384;

let slab = NO_ROWS;
let used = 0;

export function tableOf(numbers: readonly number[]): Int32Array {
  const { length } = numbers;
  if (length === 0) return NO_ROWS;
  if (length > SLAB_LENGTH / 4) return new Int32Array(numbers);
  if (used + length > slab.length) {
    slab = new Int32Array(SLAB_LENGTH);
    used = 0;
  }
  slab.set(numbers, used);
  return slab.subarray(used, (used += length));
}
