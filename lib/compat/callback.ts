import type { Callback } from "./bundler";

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Hands a promise's outcome to a callback. What the callback throws is an uncaught exception, as callers expect. */
export function settle<T>(promise: Promise<T>, callback: Callback<T> | undefined): void {
  promise.then(
    (result) => process.nextTick(() => callback?.(null, result)),
    (thrown) => process.nextTick(() => callback?.(asError(thrown))),
  );
}
