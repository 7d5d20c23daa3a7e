import type { Module } from "../graph/types";

// Lists of module numbers are kept ascending, which makes set operations one pass.

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** By name. Two modules can share one, as a script and the same file as an asset do. */
export const compareModules = ({ recipe: a }: Module, { recipe: b }: Module): number =>
  compareText(a.name, b.name) || compareText(a.qualifiedName ?? "", b.qualifiedName ?? "");

export function ascending(numbers: readonly number[]): number[] {
  const sorted = new Int32Array(numbers).sort();
  const result = numbers.slice();
  for (let at = 0; at < sorted.length; at++) result[at] = sorted[at];
  return result;
}

export function merged(a: readonly number[], b: readonly number[]): number[] {
  const result: number[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    if (a[i] === b[j]) j++;
    else result.push(a[i] < b[j] ? a[i++] : b[j++]);
  }
  return result.concat(a.slice(i), b.slice(j));
}

export function common(a: readonly number[], b: readonly number[]): number[] {
  const result: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) result.push(a[i++]);
    else if (a[i] < b[j]) i++;
    else j++;
  }
  return result;
}
