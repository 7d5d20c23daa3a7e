import { Worker } from "node:worker_threads";
import type { Job, Outcome } from "./job";
import type { Assignment } from "./worker";

/**
 * Minifiers recurse over the syntax tree, and a native one that runs out of stack kills the process. This is only
 * address space: pages cost memory once they are used.
 */
const STACK_MB = 1024;

const idle: Worker[] = [];

function encode(texts: readonly string[]): Buffer {
  const bytes = Buffer.allocUnsafeSlow(texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0));
  let length = 0;
  for (const text of texts) length += bytes.write(text, length);
  return bytes;
}

/** Minifies the texts, put together, on a worker thread. */
export function minifyOnLargeStack(texts: readonly string[], job: Job): Promise<Outcome> {
  return new Promise((resolve) => {
    const worker =
      idle.pop() ??
      new Worker(require.resolve("./worker"), { resourceLimits: { stackSizeMb: STACK_MB }, execArgv: [] });
    const settle = (outcome: Outcome): void => {
      worker.off("message", succeed).off("exit", fail);
      resolve(outcome);
    };
    const succeed = (outcome: Outcome): void => {
      worker.off("error", fail);
      idle.push(worker);
      settle(outcome);
    };
    const fail = (cause: Error | number): void =>
      settle({ failure: `its thread stopped (${typeof cause === "number" ? `exit code ${cause}` : cause.message})` });
    worker.on("message", succeed).on("error", fail).on("exit", fail);
    const bytes = encode(texts);
    worker.postMessage({ bytes, job } satisfies Assignment, [bytes.buffer as ArrayBuffer]);
  });
}

/** Ends the threads that have no work, which gives their memory back. */
export function releaseThreads(): void {
  for (const worker of idle.splice(0)) void worker.terminate();
}
