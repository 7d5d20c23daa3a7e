import type { OptimizationOptions } from "../../config/options";
import type { Module } from "../../graph/types";
import type { Layout } from "../layout";
import { compareModules } from "../ordered";
import type { Id } from "../types";
import { deterministicNumbers, ranksByWeight, renumbered, uniqueNames } from "./numbering";
import { isFromPackage } from "./text";

const ALPHABET = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const LETTERS = 52;
const HASHED_RANGE = LETTERS * ALPHABET.length ** 3;

/** Four characters, of which the first is a letter, so that an id is never taken for a number. */
function spell(number: number): string {
  let text = ALPHABET[number % LETTERS];
  for (let rest = Math.floor(number / LETTERS); text.length < 4; rest = Math.floor(rest / ALPHABET.length)) {
    text += ALPHABET[rest % ALPHABET.length];
  }
  return text;
}

/** In the order that a walk from the entries meets them. */
function naturalNumbers({ network, groups }: Layout, count: number): number[] {
  const numbers = new Array<number>(count).fill(-1);
  const seen = new Uint8Array(network.successors.length);
  const stack = groups.flatMap((group) => group.roots).reverse();
  let next = 0;
  for (let node; (node = stack.pop()) !== undefined;) {
    if (seen[node]) continue;
    seen[node] = 1;
    if (node < network.modules.length) numbers[node] = next++;
    for (const successor of network.successors[node].toReversed()) stack.push(successor);
  }
  return numbers.map((number) => (number < 0 ? next++ : number));
}

/** How often each id is written: once for each chunk that holds the module, or an importer of it. */
function mentions({ network, chunks }: Layout, count: number): number[] {
  const counts = new Array<number>(count).fill(0);
  for (const chunk of chunks) {
    for (const number of chunk.modules) {
      counts[number]++;
      for (const { target } of network.linkage.modules.get(network.modules[number])!.edges) {
        counts[network.numbers.get(target)!]++;
      }
    }
  }
  return counts;
}

/** The ids that modules are to keep, by their unique names. */
export type EarlierIds = ReadonlyMap<string, Id | undefined>;

export const uniqueNameOf = ({ recipe }: Module): string => recipe.qualifiedName ?? recipe.name;

function keeping(earlier: EarlierIds, modules: readonly Module[], numbers: readonly number[]): number[] {
  const owners = new Map<number, string>();
  for (const [name, id] of earlier) if (typeof id === "number") owners.set(id, name);
  const kept = modules.map(uniqueNameOf).map((name) => {
    const id = earlier.get(name);
    return typeof id === "number" && owners.get(id) === name ? id : undefined;
  });
  // The id of a module that has gone is not passed on either: a running page may still have that module.
  return renumbered(numbers, kept, new Set(owners.keys()));
}

/** Gives a function from a linked module, or a weak target of one, to its id. */
export function assignModuleIds(
  layout: Layout,
  mode: OptimizationOptions["moduleIds"],
  earlier: EarlierIds | undefined,
): (module: Module) => Id | undefined {
  const { linkage, modules, numbers } = layout.network;
  const unlinked = new Set<Module>();
  for (const { weakTargets } of linkage.modules.values()) {
    for (const target of weakTargets) if (!numbers.has(target)) unlinked.add(target);
  }
  const weak = [...unlinked].sort(compareModules);
  const weakNumbers = new Map(weak.map((module, at) => [module, modules.length + at]));
  const names = modules.concat(weak).map(({ recipe }) => recipe.name);
  const isPackage = (index: number): boolean => isFromPackage(names[index]);

  let ids: Id[];
  if (mode === "named") ids = uniqueNames(names);
  else if (mode === "deterministic") ids = deterministicNumbers(names, isPackage);
  else if (mode === "hashed") ids = deterministicNumbers(names, isPackage, HASHED_RANGE).map(spell);
  else if (mode === "size") ids = ranksByWeight(mentions(layout, names.length));
  else ids = naturalNumbers(layout, names.length);
  if (earlier && typeof ids[0] === "number") ids = keeping(earlier, modules.concat(weak), ids as number[]);
  return (module) => {
    const number = numbers.get(module) ?? weakNumbers.get(module);
    return number === undefined ? undefined : ids[number];
  };
}
