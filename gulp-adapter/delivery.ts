import type Vinyl from "vinyl";
import { type AnyStream, destinationsOf } from "./failure";

/** A later step may drop or merge files, so silence for this long also counts as the end of a delivery. */
const SILENCE_MS = 1000;

/** The last stream that gives files. gulp pipes that one into a sink, which gives none. */
function lastStreamAfter(stream: AnyStream): AnyStream {
  let last = stream;
  for (let [next] = destinationsOf(last); next?.readable; [next] = destinationsOf(last)) last = next;
  return last;
}

/**
 * Finds out when files have passed the whole pipeline, and so have been written by `gulp.dest`. A page that is
 * reloaded any sooner gets the old bundle.
 */
export class Delivery {
  private readonly observed = new Set<AnyStream>();
  private readonly listeners = new Set<(file: Partial<Vinyl>) => void>();

  constructor(private readonly stream: AnyStream) {}

  /** Call it before the files are pushed. */
  of(files: readonly Vinyl[]): Promise<void> {
    if (files.length === 0) return Promise.resolve();
    const last = lastStreamAfter(this.stream);
    if (!this.observed.has(last)) {
      this.observed.add(last.on("data", (file: Vinyl) => this.listeners.forEach((listener) => listener(file))));
    }
    // The first path of a file's history survives renaming and cloning.
    const awaited = new Set<string | undefined>(files.map((file) => file.history[0]));
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.listeners.delete(onFile);
        resolve();
      };
      const timer = setTimeout(finish, SILENCE_MS);
      const onFile = (file: Partial<Vinyl>): void => {
        awaited.delete(file?.history?.[0]);
        if (awaited.size === 0) finish();
        else timer.refresh();
      };
      this.listeners.add(onFile);
    });
  }
}
