import { neverAnswered } from "../../diagnostics/catalogue/compat";
import { watchLoaders } from "../../load/watchdog";

/** Rejects when the process runs out of work while a plugin still owes its answer, which would be a silent exit. */
export function answerOf<T>(
  answer: Promise<T>,
  hook: string,
  taps: readonly { name: string; type: string }[],
): Promise<T> {
  const suspects = taps.filter(({ type }) => type !== "sync").map(({ name }) => name);
  if (suspects.length === 0) return answer;
  return new Promise((resolve, reject) => {
    const stop = watchLoaders({
      // A stuck loader of a child compiler is blamed first.
      isWaiting: () => true,
      // A long silence proves nothing here: a type checker may be at work in another process.
      giveUp: (seconds) => {
        if (seconds !== undefined) return;
        stop();
        reject(neverAnswered(suspects, hook));
      },
    });
    answer.finally(stop).then(resolve, reject);
  });
}
