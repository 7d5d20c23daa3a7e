import { availableParallelism } from "node:os";
import v8 from "node:v8";

// In a cold build, V8's optimising compiler uses as much processor time as the build does, most of it on inlining. With
// few cores that time is taken from the build's own threads, and the build ends before the better code has paid for it.

const FEW_CORES = 4;

let holders = 0;

const isAllowed = (): boolean =>
  availableParallelism() <= FEW_CORES &&
  process.env.VINYL_PACK_TUNE_V8 !== "0" &&
  !process.execArgv.some((flag) => /turbo.inlining/.test(flag));

/** Turns inlining off for the whole process, until the function that this gives has been called. */
export function easeOptimiser(): () => void {
  if (!isAllowed()) return () => {};
  if (holders++ === 0) v8.setFlagsFromString("--no-turbo-inlining");
  return () => {
    if (--holders === 0) v8.setFlagsFromString("--turbo-inlining");
  };
}
