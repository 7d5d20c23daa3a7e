import type { WatchOptions } from "../../config/options";
import type { BuildListener, HostResult, HostWatcher, InputSource } from "../bundler";
import type { Compiler } from "../compiler";
import type { MultiCompiler } from "../multi-compiler";
import type { MultiStats } from "../multi-stats";
import type { Stats } from "../stats";
import type { Watching } from "./watching";

/** Watches each configuration, rebuilds those that depend on a rebuilt one, and reports when all are at rest. */
export class MultiWatching implements HostWatcher {
  readonly watchings: Watching[];
  private readonly results = new Map<Compiler, HostResult<Stats>>();
  private readonly errors = new Map<Compiler, Error>();
  /** Those that have started a build and not yet told of its end. */
  private readonly building = new Set<Watching>();
  private afterReport: (() => void)[] = [];
  private reporting = false;
  private closed = false;

  constructor(
    readonly compiler: MultiCompiler,
    watchOptions: WatchOptions | WatchOptions[] | undefined,
    input: InputSource,
    private readonly onBuild: BuildListener<MultiStats>,
  ) {
    compiler.inOrder();
    this.watchings = compiler.compilers.map((each, index) => {
      const start: InputSource = () => {
        this.building.add(watching);
        return input();
      };
      const options = Array.isArray(watchOptions) ? watchOptions[index] : watchOptions;
      const watching: Watching = each.watchBuilds(
        start,
        (error, result) => this.finished(watching, error, result),
        options,
      );
      watching.isBlocked = () =>
        this.reporting ||
        this.building.size >= compiler.parallelism ||
        compiler.dependenciesOf(each).some((other) => this.isBusy(other.watching!));
      return watching;
    });
    Object.assign(compiler, { running: true, watching: this });
  }

  private isBusy(watching: Watching): boolean {
    return watching.isDue || this.building.has(watching);
  }

  private async finished(watching: Watching, error: Error | null, result?: HostResult<Stats>): Promise<void> {
    const { compilers } = this.compiler;
    this.building.delete(watching);
    this.errors.delete(watching.compiler);
    if (error) this.errors.set(watching.compiler, error);
    else this.results.set(watching.compiler, result!);
    for (const other of this.watchings) {
      if (this.compiler.dependenciesOf(other.compiler).includes(watching.compiler)) other.invalidate();
    }
    try {
      if (this.watchings.some((each) => this.isBusy(each))) return;
      this.reporting = true;
      const waiting = this.afterReport.splice(0);
      const [failure] = this.errors.values();
      if (failure) await this.onBuild(failure);
      else await this.onBuild(null, this.compiler.combine(compilers.map((each) => this.results.get(each)!)));
      for (const done of waiting) done();
    } finally {
      this.reporting = false;
      for (const each of this.watchings) each.proceed();
    }
  }

  invalidate(callback?: () => void): void {
    if (this.closed) return callback?.();
    if (callback) this.afterReport.push(callback);
    for (const watching of this.watchings) watching.invalidate();
  }

  suspend(): void {
    for (const watching of this.watchings) watching.suspend();
  }

  resume(): void {
    for (const watching of this.watchings) watching.resume();
  }

  close(callback?: () => void): void {
    const wasOpen = !this.closed;
    this.closed = true;
    void Promise.all(this.watchings.map((each) => new Promise<void>((resolve) => each.close(resolve)))).then(() => {
      if (wasOpen) {
        Object.assign(this.compiler, { running: false, watching: undefined });
        for (const done of this.afterReport.splice(0)) done();
        this.compiler.openHooks?.watchClose.call();
      }
      if (callback) process.nextTick(callback);
    });
  }
}
