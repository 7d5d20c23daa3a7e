import type Vinyl from "vinyl";
import type { Compiler } from "../lib/compat/compiler";
import { tapped } from "../lib/compat/hooks/hook-set";

const FIRST = { name: "vinyl-pack", stage: -Infinity };

/** Plugins, or the configurations that depend on another, may look for output on the disk before the builds end. */
export const readsOutput = ({ hooks, options }: Compiler): boolean =>
  Boolean(options.dependencies?.length) ||
  (["assetEmitted", "afterEmit", "done"] as const).some((name) => tapped(hooks, name));

/**
 * Holds each of several configurations just before `afterEmit`, until all that are being built have come that far or
 * failed. Their files are then written together, or kept for a later time when none has errors.
 */
export class JointWrite {
  private readonly building = new Set<Compiler>();
  private readonly failed = new Set<Compiler>();
  private readonly kept = new Map<string, Vinyl>();
  private readonly waiting: ((written: Promise<void> | undefined) => void)[] = [];

  constructor(
    compilers: readonly Compiler[],
    private readonly write: (files: Vinyl[]) => Promise<void>,
  ) {
    for (const compiler of compilers) {
      const start = (): void => {
        this.building.add(compiler);
        this.failed.delete(compiler);
      };
      const end = (hasFailed: boolean): void => {
        this.building.delete(compiler);
        if (hasFailed) this.failed.add(compiler);
        this.releaseIfAllWait();
      };
      compiler.hooks.beforeRun.tap(FIRST, start);
      compiler.hooks.watchRun.tap(FIRST, start);
      compiler.hooks.done.tap(FIRST, (stats) => end(stats.hasErrors()));
      compiler.hooks.failed.tap(FIRST, () => end(true));
    }
  }

  deliver(files: readonly Vinyl[]): Promise<void> {
    for (const file of files) this.kept.set(file.path, file);
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.releaseIfAllWait();
    });
  }

  takeKept(): Vinyl[] {
    // Which configuration came first is a matter of timing.
    const files = [...this.kept.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
    this.kept.clear();
    return files;
  }

  private releaseIfAllWait(): void {
    if (this.waiting.length === 0 || this.waiting.length < this.building.size) return;
    const written = this.failed.size === 0 ? this.write(this.takeKept()) : undefined;
    for (const release of this.waiting.splice(0)) release(written);
  }
}
