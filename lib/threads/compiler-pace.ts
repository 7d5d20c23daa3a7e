import { availableParallelism } from "node:os";
import v8 from "node:v8";

// In a cold build, V8's optimising compiler uses as much processor time as the build does. With few cores that time is
// taken from the build's own threads, and the build ends before the better code has paid for it.

const FEW_CORES = 4;

/** Each flag as we want it, and as V8 has it. */
const FLAGS = [
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--no-turbo-loop-peeling", "--turbo-loop-peeling"],
  // How much a function must have run to be optimised. Later versions of V8 have no such flag, and would say so.
  ...(process.versions.v8.startsWith("11.3.") ? [["--interrupt-budget=400000", "--interrupt-budget=67584"]] : []),
];

let holders = 0;

const isAllowed = (): boolean =>
  availableParallelism() <= FEW_CORES &&
  process.env.VINYL_PACK_TUNE_V8 !== "0" &&
  !process.execArgv.some((flag) => /turbo.(?:inlining|loop.peeling)|interrupt.budget/.test(flag));

/** Has the whole process optimise less and later, until the function that this gives has been called. */
export function easeOptimiser(): () => void {
  if (!isAllowed()) return () => {};
  if (holders++ === 0) for (const [eased] of FLAGS) v8.setFlagsFromString(eased);
  return () => {
    if (--holders === 0) for (const [, usual] of FLAGS) v8.setFlagsFromString(usual);
  };
}
