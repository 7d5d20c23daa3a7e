/** Loaders wait for the disk now and then, so a few run at once. Many would keep the threads' answers waiting. */
export const ROUND = 3;

/** Starts work a few at a time, and no more until all of those have ended. Between rounds, see `babel-cache.ts`. */
export class Rounds {
  private readonly waiting: (() => void)[] = [];
  private started = 0;
  private running = 0;

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.started < ROUND) this.count();
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      if (--this.running === 0) this.startNext();
    }
  }

  private count(): void {
    this.started++;
    this.running++;
  }

  private startNext(): void {
    this.started = 0;
    for (const start of this.waiting.splice(0, ROUND)) {
      this.count();
      start();
    }
  }
}
