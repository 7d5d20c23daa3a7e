const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const PATIENCE_MS = 5000;

/**
 * Holds the process open until Ctrl-C or a request to terminate. A second signal then ends the process at once,
 * and so does a clean-up that takes too long.
 */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    const keepAlive = setInterval(() => {}, 2 ** 30);
    const stop = (): void => {
      clearInterval(keepAlive);
      for (const signal of SIGNALS) process.off(signal, stop);
      setTimeout(() => process.exit(), PATIENCE_MS).unref();
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}
