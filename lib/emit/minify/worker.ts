import { parentPort } from "node:worker_threads";
import type { Job, Outcome } from "./job";

export interface Assignment {
  /** The code, as UTF-8. */
  readonly bytes: Uint8Array;
  readonly job: Job;
}

function minify({ bytes, job }: Assignment): Outcome {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  if (job.target === "es5") return (require("./terser") as typeof import("./terser")).minifyWithTerser(text, job);
  return (require("./oxc") as typeof import("./oxc")).minifyWithOxcHere(text, job);
}

parentPort!.on("message", (assignment: Assignment) => {
  const outcome = minify(assignment);
  const mappings = "map" in outcome ? outcome.map?.mappings : undefined;
  // A small buffer is a slice of Node's shared pool, which cannot be handed over.
  const ownsMemory = mappings && mappings.length === mappings.buffer.byteLength;
  parentPort!.postMessage(outcome, ownsMemory ? [mappings.buffer as ArrayBuffer] : []);
});
