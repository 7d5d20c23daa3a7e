import { MessageChannel, receiveMessageOnPort, Worker, workerData, type MessagePort } from "node:worker_threads";
import { nestedTooDeeply } from "../../diagnostics/catalogue/scan";
import { brokenFacts, type Facts } from "../facts";
import type { ScanOptions } from "../options";
import { scanScript } from ".";
import { NESTING_LIMIT } from "./walker";

/** Enough for the parser at `NESTING_LIMIT`. The system only hands out the pages that are touched. */
const STACK_MB = 256;
const LONGEST_WAIT_MS = 300_000;

interface Job {
  readonly source: string;
  readonly options: ScanOptions;
  readonly port: MessagePort;
  readonly done: Int32Array;
}

/** Scans a source that overflowed the stack again, on a thread with a larger one, and waits for it. */
export function scanOnLargeStack(source: string, options: ScanOptions): Facts {
  const { port1, port2 } = new MessageChannel();
  const job: Job = { source, options, port: port2, done: new Int32Array(new SharedArrayBuffer(4)) };
  const resourceLimits = { stackSizeMb: STACK_MB };
  const worker = new Worker(__filename, { workerData: job, transferList: [port2], resourceLimits, execArgv: [] });
  // A thread that fails gives no message, which is reported below.
  worker.on("error", () => {}).unref();
  Atomics.wait(job.done, 0, 0, LONGEST_WAIT_MS);
  const facts = receiveMessageOnPort(port1)?.message as Facts | undefined;
  port1.close();
  const problem = nestedTooDeeply(NESTING_LIMIT);
  return facts ?? brokenFacts(problem.message, [{ ...problem, start: 0 }]);
}

if (require.main === module) {
  const { source, options, port, done } = workerData as Job;
  try {
    port.postMessage(scanScript(source, options));
  } finally {
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  }
}
