import type { WatchOptions } from "../../config/options";
import type { Trace } from "../../input/types";
import type { BuildListener, HostResult, HostWatcher, InputSource } from "../bundler";
import { asError } from "../callback";
import type { Compiler } from "../compiler";
import { tapped } from "../hooks/hook-set";
import { runBuild } from "../pipeline";
import type { Stats } from "../stats";
import type { WatchHandle } from "./file-system";

type Done = (error?: Error | null) => void;

/** Builds, waits for a change to anything that the build read, and builds again. */
export class Watching implements HostWatcher {
  startTime = 0;
  running = false;
  closed = false;
  suspended = false;
  /** A build is due. */
  invalid = true;
  /** Holds a due build back. `MultiWatching` uses it, and calls `proceed` when the answer may have changed. */
  isBlocked: () => boolean = () => false;
  private announced = true;
  /** False when something may have changed that the watcher did not report. The engine then checks for itself. */
  private knowsAllChanges = false;
  private changes = new Set<string>();
  private removals = new Set<string>();
  private handle: WatchHandle | undefined;
  private trace: Trace | undefined;
  private afterBuild: Done[] = [];
  private current: Promise<unknown>;

  constructor(
    readonly compiler: Compiler,
    readonly watchOptions: WatchOptions,
    private readonly input: InputSource,
    private readonly onBuild: BuildListener<Stats>,
    earlierBuilds: Promise<unknown>,
  ) {
    Object.assign(compiler, { watching: this, running: true, watchMode: true });
    this.current = earlierBuilds;
    // The caller may still tap hooks or swap file systems in this tick.
    void earlierBuilds.then(() => process.nextTick(() => this.proceed()));
  }

  /** A change has been seen, and its build has not started. */
  get isDue(): boolean {
    return this.invalid || this.announced;
  }

  invalidate(callback?: Done): void {
    if (this.closed) return callback?.();
    if (callback) this.afterBuild.push(callback);
    this.knowsAllChanges = false;
    this.announce(null, Date.now());
    this.invalid = true;
    queueMicrotask(() => this.proceed());
  }

  suspend(): void {
    this.suspended = true;
  }

  resume(): void {
    this.suspended = false;
    this.proceed();
  }

  close(callback?: () => void): void {
    if (!this.closed) {
      this.closed = true;
      const closing = this.handle?.close();
      this.current = Promise.allSettled([this.current, closing]).then(() => {
        const idle = { watching: undefined, running: false, watchMode: false };
        Object.assign(this.compiler, idle, {
          modifiedFiles: undefined,
          removedFiles: undefined,
          fileTimestamps: undefined,
        });
        for (const done of this.afterBuild.splice(0)) done();
        tapped(this.compiler.hooks, "watchClose")?.call();
      });
    }
    void this.current.then(() => callback && process.nextTick(callback));
  }

  /** Starts a build if one is due and nothing holds it back. */
  proceed(): void {
    if (!this.invalid || this.running || this.closed || this.suspended || this.isBlocked()) return;
    this.running = true;
    this.invalid = this.announced = false;
    const waiting = this.afterBuild.splice(0);
    const built = this.build();
    // `close` waits for the build alone, so that the listener may call it and wait for it.
    this.current = built;
    built
      .then(async ({ error, result }) => {
        try {
          if (!this.closed) await this.onBuild(error, result);
          for (const done of waiting) done(error);
        } finally {
          this.running = false;
          if (!this.closed) this.watch(error !== null);
          if (this.invalid) this.announce(null, Date.now());
          this.proceed();
        }
      })
      .catch((thrown) => {
        process.nextTick(() => {
          throw thrown;
        });
      });
  }

  private announce(file: string | null, time: number): void {
    // During a build it is put off: `done` would follow, and listeners would take the output for current.
    if (this.announced || this.running) return;
    this.announced = true;
    tapped(this.compiler.hooks, "invalid")?.call(file, time);
  }

  private collect(changes: Iterable<string> = [], removals: Iterable<string> = []): void {
    for (const path of changes) {
      this.changes.add(path);
      this.removals.delete(path);
    }
    for (const path of removals) {
      this.removals.add(path);
      this.changes.delete(path);
    }
  }

  private async build(): Promise<{ error: Error | null; result?: HostResult<Stats> }> {
    const { compiler } = this;
    const now = (this.startTime = Date.now());
    this.handle?.pause();
    const late = this.handle?.getInfo?.();
    this.collect(late?.changes, late?.removals);
    const { changes, removals, knowsAllChanges } = this;
    const times = new Map([...changes].map((path) => [path, { safeTime: now, timestamp: now }]));
    if (this.handle) Object.assign(compiler, { modifiedFiles: changes, removedFiles: removals, fileTimestamps: times });
    this.changes = new Set();
    this.removals = new Set();
    this.knowsAllChanges = true;
    // Plugins mark more files as changed by adding to these.
    const changed = (): Set<string> | undefined =>
      knowsAllChanges ? new Set([...changes, ...removals, ...times.keys()]) : undefined;
    try {
      return { error: null, result: await runBuild(compiler, await this.input(), changed) };
    } catch (thrown) {
      this.knowsAllChanges = false;
      return { error: asError(thrown) };
    }
  }

  private watch(crashed: boolean): void {
    const read = this.compiler.compilation?.trace;
    // A build that crashed has not named all that it needs.
    const known = crashed || !read ? [this.trace, read, this.compiler.engine.trace] : [];
    const merged = (kind: keyof Trace): Set<string> => new Set(known.flatMap((trace) => [...(trace?.[kind] ?? [])]));
    this.trace =
      read && !crashed
        ? read
        : { files: merged("files"), directories: merged("directories"), missing: merged("missing") };
    this.handle = this.compiler.watchFileSystem.watch(
      this.trace.files,
      this.trace.directories,
      this.trace.missing,
      this.startTime,
      this.watchOptions,
      (error, _fileTimes, _folderTimes, changes, removals) => {
        if (error) return void this.onBuild(error);
        if (!changes) this.knowsAllChanges = false;
        this.collect(changes, removals);
        this.announce(null, Date.now());
        this.invalid = true;
        this.proceed();
      },
      (file, time) => this.announce(file, time),
    );
  }
}
