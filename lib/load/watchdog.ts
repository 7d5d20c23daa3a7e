const DEFAULT_SECONDS = 120;

/** One module whose loaders are running. */
export interface Watched {
  /** It is waiting for another module, whose own loaders would be the ones to blame. */
  isWaiting(): boolean;
  /** `seconds` is undefined when the process had nothing left to do. */
  giveUp(seconds: number | undefined): void;
}

const running = new Set<Watched>();
let timer: NodeJS.Timeout | undefined;
let activity = 0;

function giveUp(seconds: number | undefined): void {
  const stuck = [...running].filter((watched) => !watched.isWaiting());
  for (const watched of stuck.length > 0 ? stuck : [...running]) watched.giveUp(seconds);
}

function onNothingLeft(): void {
  giveUp(undefined);
  // Node asks again only if the loop has turned since, and the next loader may be just as silent.
  setImmediate(() => {});
}

function onSilence(seconds: number): void {
  // The timer also runs out behind a loader that computes for that long, whose answer may be next in line.
  const silent = timer;
  const before = activity;
  setTimeout(() => timer === silent && activity === before && giveUp(seconds), 200).unref();
  timer?.refresh();
}

export const areLoadersRunning = (): boolean => running.size > 0;

export function noteActivity(): void {
  activity++;
  timer?.refresh();
}

/**
 * Catches a loader that never calls back: at once when nothing else keeps the process alive, and after a long silence
 * under a watcher or a server. Gives the function to call when the loaders have finished.
 */
export function watchLoaders(watched: Watched): () => void {
  if (running.size === 0) {
    // Before the listeners of hosts, which would report a task that did not complete.
    process.prependListener("beforeExit", onNothingLeft);
    const given = Number.parseFloat(process.env.VINYL_PACK_LOADER_TIMEOUT ?? "");
    const seconds = Math.min(Number.isNaN(given) ? DEFAULT_SECONDS : given, 86_400);
    if (seconds > 0) timer = setTimeout(onSilence, seconds * 1000, seconds).unref();
  }
  running.add(watched);
  noteActivity();
  return () => {
    noteActivity();
    if (!running.delete(watched) || running.size > 0) return;
    process.off("beforeExit", onNothingLeft);
    clearTimeout(timer);
    timer = undefined;
  };
}
