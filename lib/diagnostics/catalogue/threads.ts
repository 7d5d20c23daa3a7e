import type { Problem } from "../diagnostic";

export const threadDied = (cause: string): Problem => ({
  severity: "error",
  code: "thread-died",
  message: `A worker thread stopped before its work was done: ${cause}.`,
  remedy: "Build again. If it ran out of memory, allow more with NODE_OPTIONS=--max-old-space-size=8192.",
});
