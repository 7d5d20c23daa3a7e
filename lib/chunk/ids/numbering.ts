import { hashOfText } from "./text";

const LEAST_RANGE = 1000;
/** At least this many numbers for each key, so that a new key seldom meets an old one. */
const ROOM = 10;

function rangeFor(count: number): number {
  let range = LEAST_RANGE;
  while (range < count * ROOM) range *= 10;
  return range;
}

/**
 * A short number for each key, made from the key alone unless it is taken. The keys of packages choose first, and
 * from a range that depends on their own count, so nothing that happens to the application's files changes them.
 */
export function deterministicNumbers(
  keys: readonly string[],
  isPackage: (index: number) => boolean,
  fixedRange?: number,
): number[] {
  const numbers = keys.map(() => 0);
  const taken = new Set<number>();
  const tiers: number[][] = [[], []];
  for (let index = 0; index < keys.length; index++) tiers[isPackage(index) ? 0 : 1].push(index);
  for (const tier of tiers) {
    const range = fixedRange ?? rangeFor(taken.size + tier.length);
    for (const index of tier) {
      let number = hashOfText(keys[index]) % range;
      for (let salt = 1; taken.has(number); salt++) number = hashOfText(keys[index], salt) % range;
      taken.add((numbers[index] = number));
    }
  }
  return numbers;
}

/**
 * Gives other numbers where needed so that `kept` holds, which has a number for some indices, and so that no other
 * index has one of `reserved`.
 */
export function renumbered(
  numbers: readonly number[],
  kept: readonly (number | undefined)[],
  reserved: ReadonlySet<number>,
): number[] {
  const taken = new Set([...numbers, ...reserved]);
  return numbers.map((number, index) => {
    if (kept[index] !== undefined || !reserved.has(number)) return kept[index] ?? number;
    let free = number;
    while (taken.has(free)) free++;
    taken.add(free);
    return free;
  });
}

/** Each index's place when the heaviest come first. */
export function ranksByWeight(weights: readonly number[]): number[] {
  const ranks = weights.map(() => 0);
  const order = weights.map((_, index) => index).sort((a, b) => weights[b] - weights[a]);
  order.forEach((index, rank) => (ranks[index] = rank));
  return ranks;
}

/** The names, with a number added to any that is taken. */
export function uniqueNames(names: readonly string[], fold = (name: string): string => name): string[] {
  const taken = new Set(names.map(fold));
  if (taken.size === names.length) return names.slice();
  const uses = new Map<string, number>();
  return names.map((name) => {
    let count = uses.get(fold(name));
    let unique = name;
    if (count !== undefined) {
      do unique = `${name}${count++}`;
      while (taken.has(fold(unique)));
    }
    uses.set(fold(name), count ?? 0);
    taken.add(fold(unique));
    return unique;
  });
}
