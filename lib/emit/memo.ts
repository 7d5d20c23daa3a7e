interface Remembered {
  inputs: readonly unknown[];
  readonly result: unknown;
  isUsed: boolean;
}

export function haveSameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** The last result of each step of emitting, so that a rebuild redoes only the steps whose inputs differ. */
export class Memo {
  private readonly steps = new Map<string, Remembered>();

  /** Inputs are compared with `===`. `compute` gets the step's earlier result. */
  get<Result>(key: string, inputs: readonly unknown[], compute: (previous: Result | undefined) => Result): Result {
    const known = this.steps.get(key);
    if (known && haveSameItems(known.inputs, inputs)) {
      known.inputs = inputs;
      known.isUsed = true;
      return known.result as Result;
    }
    const result = compute(known?.result as Result | undefined);
    this.steps.set(key, { inputs, result, isUsed: true });
    return result;
  }

  /** Drops what nothing has asked for since the last sweep. */
  sweep(): void {
    for (const [key, step] of this.steps) {
      if (step.isUsed) step.isUsed = false;
      else this.steps.delete(key);
    }
  }
}

/** A function that computes on its first call. */
export function once<Result>(compute: () => Result): () => Result {
  let result: { value: Result } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** The value for a key, made on first use. */
export function remember<Key, Value>(
  known: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = known.get(key);
  if (value === undefined) known.set(key, (value = make()));
  return value;
}
