import { availableParallelism } from "node:os";
import v8 from "node:v8";

// V8's defaults suit a program that runs for long and has cores to spare. In a cold build its own threads use as much
// processor time as the build does, and with few cores that time is taken from the build.

const FEW_CORES = 4;

/** What threads are helping with. */
export type Load = "scanning" | "loaders";

/** As we want it, and as V8 has it. */
type Flag = readonly [tuned: string, usual: string];

const off = (name: string): Flag => [`--no-${name}`, `--${name}`];

const BY_CALLS: Flag = ["--invocation-count-for-turbofan=15000", "--invocation-count-for-turbofan=3000"];

/**
 * How much a function must have run to be optimised, for the V8 of Node 20, 22 and 24. Any other version is left alone:
 * V8 changes its flags and their defaults freely, and complains of one that it lacks.
 */
const OPTIMISE_LATER = new Map<string, Flag>([
  ["11.3", ["--interrupt-budget=400000", "--interrupt-budget=67584"]],
  ["12.4", BY_CALLS],
  ["13.6", BY_CALLS],
]).get(process.versions.v8.split(".", 2).join("."));

/** The build ends before better code has paid for the optimiser's time. */
const OPTIMISE_LESS: readonly Flag[] = [
  ["--max-inlined-bytecode-size-cumulative=120", "--max-inlined-bytecode-size-cumulative=920"],
  off("turbo-loop-peeling"),
];

/**
 * A loader's tree lives for one file. But V8 sees the first few survive, and from then on makes them in the old
 * generation, where they keep alive all that they point to.
 */
const KEEP_TREES_YOUNG = off("allocation-site-pretenuring");
/** With loaders on every core, a collection that is shared out only waits for its helpers. */
const COLLECT_ALONE = off("parallel-scavenge");

/** The graph only grows, so a full collection finds little to free. A process that ends even waits for one. */
const COLLECT_SELDOM: Flag = ["--heap-growing-percent=700", "--heap-growing-percent=0"];

function flagsFor(load: Load): Flag[] {
  if (!OPTIMISE_LATER || availableParallelism() > FEW_CORES || process.env.VINYL_PACK_TUNE_V8 === "0") return [];
  return [
    OPTIMISE_LATER,
    ...OPTIMISE_LESS,
    COLLECT_SELDOM,
    ...(load === "loaders" ? [KEEP_TREES_YOUNG, COLLECT_ALONE] : []),
  ];
}

/** How many builds want each flag. */
const holders = new Map<Flag, number>();

function isLeftToUs([tuned]: Flag): boolean {
  const name = /^--(?:no-)?([\w-]+)/.exec(tuned)![1];
  return !process.execArgv.some((given) => given.replaceAll("_", "-").includes(name));
}

function hold(flag: Flag, change: 1 | -1): void {
  const before = holders.get(flag) ?? 0;
  holders.set(flag, before + change);
  if (before === 0 || before + change === 0) v8.setFlagsFromString(flag[before === 0 ? 0 : 1]);
}

/** Sets flags for the whole process, until the function that this gives has been called. */
export function tuneV8(load: Load): () => void {
  const flags = flagsFor(load).filter(isLeftToUs);
  for (const flag of flags) hold(flag, 1);
  return () => flags.forEach((flag) => hold(flag, -1));
}
