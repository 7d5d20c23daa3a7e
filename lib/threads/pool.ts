import { availableParallelism } from "node:os";
import type { Transferable } from "node:worker_threads";
import { Thread, type Task } from "./thread";

/** One main thread cannot feed more than this, and each costs tens of megabytes. */
const MOST_THREADS = 6;

/** The cores that the main thread leaves free. Zero on a machine with one. */
export const spareCores = Math.min(MOST_THREADS, availableParallelism() - 1);

// Every build of the process shares these, so parallel tasks do not multiply them.
let threads: Thread[] = [];

/** That many living threads, started if need be. */
export function takeThreads(count: number): Thread[] {
  threads = threads.filter((thread) => thread.alive);
  while (threads.length < count) threads.push(new Thread());
  return threads.slice(0, count);
}

/** Runs a task on the least busy thread. Rejects if the task throws or the thread dies. */
export function runOnThread<Output>(task: Task, input: unknown, transfer?: Transferable[]): Promise<Output> {
  return new Promise((resolve, reject) => {
    const busy = threads.filter((thread) => thread.alive && thread.load > 0).length;
    const candidates = takeThreads(Math.max(1, Math.min(busy + 1, spareCores)));
    const thread = candidates.reduce((least, other) => (other.load < least.load ? other : least));
    thread.call<Output>(task, input, (error, output) => (error ? reject(error) : resolve(output)), transfer);
  });
}
