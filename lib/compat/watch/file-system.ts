import { EventEmitter } from "node:events";
import type { WatchOptions } from "../../config/options";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { Watcher } from "../../watch/watcher";
import type { Compiler } from "../compiler";

type Times = Map<string, unknown>;
type OnChanges = (
  error: Error | null,
  files?: Times,
  folders?: Times,
  changes?: Set<string>,
  removals?: Set<string>,
) => void;

export interface WatchHandle {
  pause(): void;
  close(): unknown;
  /** What has changed and has not been reported yet. */
  getInfo?(): { changes: Set<string>; removals: Set<string> };
}

const asSet = (paths: Iterable<string>): Set<string> => (paths instanceof Set ? paths : new Set(paths));

/** The part of Watchpack that plugins reach for: its events, and the two methods that report a change from outside. */
class WatchEvents extends EventEmitter {
  constructor(private readonly report: (file: string, removed: boolean) => void) {
    super();
  }

  _onChange(item: string, _time: number, file = item): void {
    this.report(file, false);
  }

  _onRemove(item: string, file = item): void {
    this.report(file, true);
  }
}

/** `compiler.watchFileSystem`: the engine's watcher behind webpack's interface, so that plugins can wrap or replace it. */
export class WatchFileSystem {
  watcher = new WatchEvents((file, removed) => this.inject(file, removed));
  private open: Watcher | undefined;
  private listeners: { onChanges: OnChanges; onInvalid?: (file: string, time: number) => void } | undefined;
  private readonly injected = new Map<string, boolean>();
  private timer: NodeJS.Timeout | undefined;
  private delay = 0;

  constructor(private readonly compiler: Compiler) {}

  watch(
    files: Iterable<string>,
    directories: Iterable<string>,
    missing: Iterable<string>,
    startTime: number,
    options: WatchOptions,
    onChanges: OnChanges,
    onInvalid?: (file: string, time: number) => void,
  ): WatchHandle {
    const { engine, features } = this.compiler;
    this.listeners = { onChanges, onInvalid };
    this.delay = options.aggregateTimeout ?? 20;
    // Plugins add their listeners again after every call.
    this.watcher.removeAllListeners();
    this.open ??= new Watcher(options, {
      engine,
      watchIgnore: features.watchIgnore,
      onInvalid: (file, time) => this.listeners?.onInvalid?.(file, time),
      onChange: (changed, removed) => this.flush(changed, removed),
      onError: (diagnostic) => {
        const error = new DiagnosticError([diagnostic]);
        if (diagnostic.severity === "error") this.listeners?.onChanges(error);
        else this.compiler.getInfrastructureLogger("vinyl-pack").warn(error.message);
      },
    });
    const watcher = this.open;
    watcher.watch([{ files: asSet(files), directories: asSet(directories), missing: asSet(missing) }], startTime);
    if (this.injected.size > 0) this.flushSoon();
    return {
      pause: () => clearTimeout(this.timer),
      getInfo: () => {
        const { changed, removed } = watcher.take();
        return this.sort(changed, removed);
      },
      close: () => {
        clearTimeout(this.timer);
        this.open = this.listeners = undefined;
        return watcher.close();
      },
    };
  }

  /** Splits the watcher's report into webpack's two sets, adds what plugins reported, and tells the listeners. */
  private sort(
    changed: Iterable<string>,
    removed: ReadonlySet<string>,
  ): { changes: Set<string>; removals: Set<string> } {
    const sets = { changes: new Set<string>(), removals: new Set<string>() };
    for (const file of changed) {
      if (removed.has(file)) this.watcher.emit("remove", file);
      else this.watcher.emit("change", file, Date.now());
      this.injected.set(file, removed.has(file));
    }
    for (const [file, isRemoved] of this.injected) sets[isRemoved ? "removals" : "changes"].add(file);
    this.injected.clear();
    return sets;
  }

  private flush(changed: Iterable<string>, removed: ReadonlySet<string>): void {
    const { changes, removals } = this.sort(changed, removed);
    this.listeners?.onChanges(null, new Map(), new Map(), changes, removals);
  }

  private flushSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush([], new Set()), this.delay);
  }

  private inject(file: string, removed: boolean): void {
    if (!this.listeners) return;
    this.injected.set(file, removed);
    this.listeners.onInvalid?.(file, Date.now());
    this.flushSoon();
  }
}
