import type { Sizes } from "../config/options";
import type { Module } from "../graph/types";

/** A figure for scripts and one for stylesheets. In a limit, 0 means none. */
export type Size = readonly [script: number, sheet: number];

export interface SizeLimits {
  readonly minSize: Size;
  readonly maxAsyncSize: Size;
  readonly maxInitialSize: Size;
  readonly delimiter: string;
}

export const NO_SIZE: Size = [0, 0];
export const SOURCE_TYPES = [0, 1] as const;
const TYPE_NAMES = [["javascript"], ["css", "css/mini-extract"]];

export const sourceTypeOf = (module: Module): 0 | 1 => (module.stylesheet ? 1 : 0);

export const isTypeName = (module: Module, name: string): boolean => TYPE_NAMES[sourceTypeOf(module)].includes(name);

/** For each source type, the first of these settings that speaks of it. A number speaks of the `defaultTypes`. */
export function sizeSetting(defaultTypes: readonly string[], ...settings: (Sizes | undefined)[]): Size {
  const [script, sheet] = TYPE_NAMES.map((names) => {
    for (const setting of settings) {
      if (typeof setting === "number" && names.some((name) => defaultTypes.includes(name))) return setting;
      const name = typeof setting === "object" ? names.find((known) => known in setting) : undefined;
      if (name) return (setting as Record<string, number>)[name];
    }
    return 0;
  });
  return [script, sheet];
}

/** The stricter of two upper limits. */
export function tighter(a: Size, b: Size): Size {
  return [Math.min(a[0] || b[0], b[0] || a[0]), Math.min(a[1] || b[1], b[1] || a[1])];
}

/** A source type that is absent is never too small. */
export const isTooSmall = (size: Size, least: Size, type: 0 | 1): boolean => size[type] > 0 && size[type] < least[type];

export const exceeds = (size: Size, limit: Size): boolean =>
  SOURCE_TYPES.some((type) => limit[type] > 0 && size[type] > limit[type]);

const sizeOf = (module: Module): number => (module.stylesheet?.text ?? module.source).length;

/** Gives modules' sizes, and remembers whose were asked for: an edit to any other cannot move a module. */
export class Scale {
  private readonly weighed: Float64Array;

  constructor(private readonly modules: readonly Module[]) {
    this.weighed = new Float64Array(modules.length).fill(-1);
  }

  weigh(number: number): number {
    if (this.weighed[number] < 0) this.weighed[number] = sizeOf(this.modules[number]);
    return this.weighed[number];
  }

  total(numbers: readonly number[]): number {
    let total = 0;
    for (const number of numbers) total += this.weigh(number);
    return total;
  }

  byType(numbers: readonly number[]): Size {
    const size: [number, number] = [0, 0];
    for (const number of numbers) size[sourceTypeOf(this.modules[number])] += this.weigh(number);
    return size;
  }

  isCurrent(): boolean {
    return this.weighed.every((size, number) => size < 0 || size === sizeOf(this.modules[number]));
  }
}
