// What runs inside each thread: it calls the function that a message names, and answers with the outcome.
import { workerData, type MessagePort, type Transferable } from "node:worker_threads";
import type { Answer, Call } from "./thread";

const port = workerData.port as MessagePort;

function fail(id: number, thrown: unknown): void {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  // Only these parts are sure to survive the crossing.
  port.postMessage({ id, error: { name: error.name, message: error.message, stack: error.stack } } satisfies Answer);
}

port.on("message", ({ id, file, name, input }: Call) => {
  const transfer: Transferable[] = [];
  const succeed = (output: unknown): void => port.postMessage({ id, output } satisfies Answer, transfer);
  try {
    const output: unknown = require(file)[name](input, transfer);
    if (output instanceof Promise) output.then(succeed).catch((error) => fail(id, error));
    else succeed(output);
  } catch (error) {
    fail(id, error);
  }
});
