import { minSizeAboveMaxSize } from "../../diagnostics/catalogue/chunk";
import { identifierOf, shortHash } from "../ids/text";
import { canBeInitial, type DraftChunk, isFixed, isOnlyInitial, type Layout, loadBeside } from "../layout";
import { merged } from "../ordered";
import { exceeds, isTooSmall, NO_SIZE, type Scale, type Size, type SizeLimits } from "../sizes";
import { SOURCE_TYPES, sourceTypeOf, tighter } from "../sizes";

function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

/**
 * Cuts a run of modules, which are in the order of their names, until the parts are small enough. A cut goes where
 * two neighbours' names have least in common, so folders stay together and an edit seldom moves it.
 */
function cutIntoParts(layout: Layout, scale: Scale, run: readonly number[], least: Size, most: Size): number[][] {
  const { modules } = layout.network;
  const before: [number, number][] = [[0, 0]];
  for (const [at, number] of run.entries()) {
    before.push([...before[at]]);
    before[at + 1][sourceTypeOf(modules[number])] += scale.weigh(number);
  }
  const sizeOf = (from: number, to: number): Size => [before[to][0] - before[from][0], before[to][1] - before[from][1]];
  const likeness = run.map((number, at) =>
    at === 0 ? 0 : commonPrefixLength(modules[run[at - 1]].recipe.name, modules[number].recipe.name),
  );
  const parts: number[][] = [];
  const stack = [[0, run.length]];
  while (stack.length > 0) {
    const [from, to] = stack.pop()!;
    const whole = sizeOf(from, to);
    // A source type that is too small even in the whole cannot be a reason against a cut.
    const isEnough = (size: Size): boolean =>
      SOURCE_TYPES.every((type) => !isTooSmall(size, least, type) || isTooSmall(whole, least, type));
    const offCentre = (at: number): number => Math.abs(2 * at - from - to);
    let cut = -1;
    for (let at = exceeds(whole, most) ? from + 1 : to; at < to; at++) {
      if (cut !== -1 && (likeness[at] - likeness[cut] || offCentre(at) - offCentre(cut)) >= 0) continue;
      if (isEnough(sizeOf(from, at)) && isEnough(sizeOf(at, to))) cut = at;
    }
    if (cut === -1) parts.push(run.slice(from, to));
    else stack.push([cut, to], [from, cut]);
  }
  return parts;
}

/** Splits a chunk that is over its limit. It keeps the last part, and an entry's chunk its name too. */
export function enforceMaxSize(
  layout: Layout,
  scale: Scale,
  chunk: DraftChunk,
  limits: SizeLimits,
  hidePathInfo: boolean,
): void {
  const { modules } = layout.network;
  const { minSize } = limits;
  const most = tighter(
    canBeInitial(chunk) ? limits.maxInitialSize : NO_SIZE,
    isOnlyInitial(chunk) ? NO_SIZE : limits.maxAsyncSize,
  );
  if (!most.some(Boolean)) return;
  if (exceeds(minSize, most) && !layout.diagnostics.some(({ code }) => code === "min-size-above-max-size")) {
    layout.diagnostics.push(minSizeAboveMaxSize(Math.max(...minSize), Math.max(...most)));
  }
  if (!exceeds(scale.byType(chunk.modules), most)) return;

  const externals = chunk.modules.filter((number) => modules[number].external);
  const movable = chunk.modules.filter((number) => !modules[number].external);
  const isHuge = (number: number): boolean => {
    const size = scale.byType([number]);
    return exceeds(size, most) && !SOURCE_TYPES.some((type) => isTooSmall(size, minSize, type));
  };
  const rest = movable.filter((number) => !isHuge(number));
  const restSize = scale.byType(rest);
  const parts = SOURCE_TYPES.some((type) => isTooSmall(restSize, minSize, type))
    ? cutIntoParts(layout, scale, movable, minSize, most)
    : [...movable.filter(isHuge).map((number) => [number]), ...cutIntoParts(layout, scale, rest, minSize, most)];
  const filled = parts.filter((part) => part.length > 0);
  if (filled.length < 2) return;

  const { name } = chunk;
  const isOneFile = typeof chunk.filename === "string" && !/\[(?:name|id|chunkhash|contenthash)/.test(chunk.filename);
  const filename = isOneFile ? undefined : chunk.filename;
  for (const part of filled) {
    const isLast = part === filled.at(-1);
    const target = isLast ? chunk : layout.addChunk(undefined, filename);
    target.modules = isLast ? merged(part, externals) : part;
    if (!isLast) loadBeside(target, chunk);
    for (const hint of chunk.idHints) target.idHints.add(hint);
    if (name === undefined || isFixed(target)) continue;
    const first = modules[part[0]].recipe.name;
    const key = hidePathInfo ? shortHash(first) : `${identifierOf(first).slice(-60)}-${shortHash(first)}`;
    let partName = name + limits.delimiter + key;
    while (layout.namedChunks.has(partName)) partName += "_";
    layout.rename(target, partName);
  }
}
