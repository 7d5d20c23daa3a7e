import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Thread } from "./thread";

/** One main thread cannot feed more than this, and each costs tens of megabytes. */
const MOST_THREADS = 6;
/** What a thread, the main one too, may reserve for its stack, its code and its heap. */
const ADDRESS_SPACE = 2 * 2 ** 30;

/** Under `ulimit -v`, a thread that finds no room for its code aborts the whole process. */
function threadsThatFit(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"));
    return limit ? Math.max(0, Math.floor(Number(limit[1]) / ADDRESS_SPACE) - 1) : Infinity;
  } catch {
    return Infinity;
  }
}

/** The cores that the main thread leaves free. Zero on a machine with one. */
export const spareCores = Math.min(MOST_THREADS, availableParallelism() - 1, threadsThatFit());

// Every build of the process shares these, so parallel tasks do not multiply them.
let threads: Thread[] = [];

/** That many living threads, started if need be, or as many as the system allows. */
export function takeThreads(count: number): Thread[] {
  threads = threads.filter((thread) => thread.alive);
  try {
    while (threads.length < count) threads.push(new Thread());
  } catch {
    // Threads only save time: the main one can do all their work.
  }
  return threads.slice(0, count);
}
