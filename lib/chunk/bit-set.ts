/** A set of small whole numbers. Sets are shared between chunk groups, so only a fresh copy is ever added to. */
export type BitSet = Int32Array;

export const createBitSet = (capacity: number): BitSet => new Int32Array((capacity + 31) >>> 5);

export const hasBit = (set: BitSet, member: number): boolean => (set[member >>> 5] & (1 << member)) !== 0;

export function withBits(set: BitSet, members: readonly number[]): BitSet {
  if (members.length === 0) return set;
  const copy = set.slice();
  for (const member of members) copy[member >>> 5] |= 1 << member;
  return copy;
}

export function union(a: BitSet, b: BitSet): BitSet {
  return a.map((word, index) => word | b[index]);
}

/** Gives `a` itself when it loses nothing. */
export function intersection(a: BitSet, b: BitSet): BitSet {
  if (a === b) return a;
  let index = 0;
  while (index < a.length && (a[index] & ~b[index]) === 0) index++;
  if (index === a.length) return a;
  const common = a.slice();
  for (; index < a.length; index++) common[index] &= b[index];
  return common;
}
