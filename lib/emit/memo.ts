import { haveSameItems } from "../cache/same-items";

interface Remembered {
  inputs: readonly unknown[];
  readonly result: unknown;
  isUsed: boolean;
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
