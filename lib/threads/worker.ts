// What runs inside each thread: it calls the function that a message names, and answers with the outcome.
import path from "node:path";
import { workerData, type MessagePort, type Transferable } from "node:worker_threads";
import { load } from "../../entries/joined";
import type { Answer, Call } from "./thread";

const port = workerData.port as MessagePort;

const DIST = path.resolve(__dirname, "../..") + path.sep;

const exportsOf = (file: string): Record<string, (input: unknown, transfer: Transferable[]) => unknown> =>
  file.startsWith(DIST) ? load(file.slice(DIST.length).replaceAll(path.sep, "/")) : require(file);

function fail(id: number, thrown: unknown): void {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  // Only these parts are sure to survive the crossing.
  port.postMessage({ id, error: { name: error.name, message: error.message, stack: error.stack } } satisfies Answer);
}

port.on("message", ({ id, file, name, input }: Call) => {
  const transfer: Transferable[] = [];
  const succeed = (output: unknown): void => port.postMessage({ id, output } satisfies Answer, transfer);
  try {
    const output: unknown = exportsOf(file)[name](input, transfer);
    if (output instanceof Promise) output.then(succeed).catch((error) => fail(id, error));
    else succeed(output);
  } catch (error) {
    fail(id, error);
  }
});
