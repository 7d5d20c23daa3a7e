import path from "node:path";
import type { FSWatcher } from "chokidar";
import type { WatchOptions } from "../config/options";
import { outOfWatchers, watchFailed } from "../diagnostics/catalogue/watch";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Engine } from "../engine";
import type { Trace } from "../input/types";
import { watchFolder } from "./folder-watch";
import { compileIgnored } from "./ignored";
import { OtherInputs } from "./other-inputs";
import { Territory, statOf } from "./territory";

const AGGREGATE_MS = 20;
const POLL_MS = 1000;
/** A file that is empty is most likely half saved. */
const EMPTY_FILE_MS = 30;
const EXHAUSTED = new Set(["ENOSPC", "EMFILE", "ENFILE"]);

export interface WatchListener {
  /** It knows what its inputs were like, so that saving a file unchanged starts no build. */
  readonly engine?: Pick<Engine, "trace" | "pipedInputs" | "changesAmong" | "isOwnOutput">;
  readonly watchIgnore?: readonly (string | RegExp)[];
  /** The first change after `watch`, without delay. */
  onInvalid?(file: string, time: number): void;
  /** Once for each `watch`, when the changes have ceased. `changed` includes `removed`. */
  onChange(changed: Set<string>, removed: Set<string>): void;
  /** Watching goes on after a warning. */
  onError(diagnostic: Diagnostic): void;
}

interface Attachment {
  readonly watcher: FSWatcher;
  readonly hasSources: boolean;
}

const setsOf = (traces: readonly Trace[]): Set<string>[] =>
  traces.flatMap(({ files, directories, missing }) => [files, directories, missing]);

/**
 * Tells when the inputs of a build have changed. It watches their folders, each on its own and without its
 * subfolders. An event only makes a path a suspect: what counts is whether its contents differ.
 */
export class Watcher {
  private readonly isIgnored: ((file: string) => boolean) | undefined;
  private readonly attached = new Map<string, Attachment>();
  private readonly others = new OtherInputs();
  private territory = new Territory([], undefined, false);
  private sets: readonly Set<string>[] = [];
  private sizes: readonly number[] = [];
  private since = 0;
  private interval: number | undefined;
  private suspects = new Set<string>();
  private changed = new Set<string>();
  /** Folders that have come, gone or been replaced. */
  private readonly moved = new Set<string>();
  private armed = false;
  private closed = false;
  private review: NodeJS.Immediate | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: WatchOptions,
    private readonly listener: WatchListener,
  ) {
    this.isIgnored = compileIgnored(options.ignored, listener.watchIgnore ?? []);
    this.interval = options.poll === true ? POLL_MS : options.poll || undefined;
  }

  /** After each build: waits for a change to what it has used. What has changed since it began counts too. */
  watch(traces: readonly Trace[], startTime: number): void {
    if (this.closed) return;
    this.since = startTime;
    const sets = setsOf(traces);
    const isSame =
      sets.length === this.sets.length && sets.every((set, at) => set === this.sets[at] && set.size === this.sizes[at]);
    if (!isSame) {
      this.sets = sets;
      this.sizes = sets.map(({ size }) => size);
      this.territory = new Territory(traces, this.isIgnored, this.options.followSymlinks ?? false);
      this.others.update(traces, this.listener.engine, startTime);
      this.attach();
    }
    this.armed = true;
    this.reviewSoon();
  }

  /** Gives the changes so far, and reports no more until the next `watch`. */
  take(): { changed: Set<string>; removed: Set<string> } {
    if (this.armed) this.confirm();
    const { changed } = this;
    this.changed = new Set();
    this.armed = false;
    clearTimeout(this.timer);
    return { changed, removed: new Set([...changed].filter((file) => !statOf(file))) };
  }

  async close(): Promise<void> {
    this.closed = true;
    this.armed = false;
    clearTimeout(this.timer);
    clearImmediate(this.review);
    await Promise.all([...this.attached.keys()].map((folder) => this.detach(folder)));
  }

  private attach(): void {
    const wanted = this.territory.existingFolders();
    for (const [folder, { watcher, hasSources }] of this.attached) {
      const pollsTooLittle = watcher.options.usePolling && !hasSources && this.territory.hasSourcesIn(folder);
      if (!wanted.has(folder) || pollsTooLittle) void this.detach(folder);
    }
    for (const folder of wanted) if (!this.attached.has(folder)) this.attached.set(folder, this.open(folder));
  }

  private open(folder: string): Attachment {
    const { since } = this;
    const hasSources = this.territory.hasSourcesIn(folder);
    const watcher = watchFolder(folder, this.interval, {
      polls: (file) => hasSources || this.territory.holds(file),
      onEvent: (file, moved) => this.suspect(file, moved),
      onReady: () => {
        const missed = this.territory.missedIn(folder, since, (other) => this.attached.has(other));
        for (const [file, moved] of missed) this.suspect(file, moved);
      },
      onError: (error) => this.recover(error, folder),
    });
    return { watcher, hasSources };
  }

  private async detach(folder: string): Promise<void> {
    const { watcher } = this.attached.get(folder)!;
    this.attached.delete(folder);
    // Closing removes every listener, and a late error would then be thrown.
    const closing = watcher.close();
    watcher.on("error", () => {});
    await closing.catch(() => {});
  }

  private recover(error: NodeJS.ErrnoException, folder: string): void {
    if (!EXHAUSTED.has(error.code ?? "") || this.interval) return this.listener.onError(watchFailed(folder, error));
    this.interval = POLL_MS;
    for (const each of [...this.attached.keys()]) void this.detach(each);
    this.attach();
    this.listener.onError(outOfWatchers(error.code!));
  }

  private suspect(file: string, moved: boolean): void {
    const { territory } = this;
    // What a build under way will turn out to have read is not known yet.
    if (this.armed && !territory.holds(file)) return;
    if (this.attached.has(file) || territory.isFolder(file)) {
      if (moved) this.moved.add(file);
      else if (!territory.hasSourcesIn(file)) return;
    }
    this.suspects.add(territory.links.get(file) ?? file);
    this.reviewSoon();
  }

  private reviewSoon(): void {
    if (this.review || !this.armed || this.suspects.size === 0) return;
    this.review = setImmediate(() => {
      this.review = undefined;
      if (!this.armed) return;
      const wasQuiet = this.changed.size === 0;
      const found = this.confirm();
      if (found.length === 0) return;
      if (wasQuiet) this.listener.onInvalid?.(found[0], Date.now());
      const isHalfSaved = found.slice(0, 8).some((file) => statOf(file)?.size === 0);
      this.reportAfter(Math.max(this.options.aggregateTimeout ?? AGGREGATE_MS, isHalfSaved ? EMPTY_FILE_MS : 0));
    });
  }

  private reportAfter(delay: number): void {
    const report = (): void => {
      if (!this.armed) return;
      const { changed, removed } = this.take();
      this.listener.onChange(changed, removed);
    };
    clearTimeout(this.timer);
    if (delay > 0) this.timer = setTimeout(report, delay);
    else report();
  }

  /** Settles the suspects, and gives those that have really changed. */
  private confirm(): string[] {
    if (this.moved.size > 0) {
      // A watch stays with the old folder, even when a new one takes its name.
      const hasMoved = (folder: string): boolean =>
        [...this.moved].some((each) => folder === each || folder.startsWith(each + path.sep));
      for (const folder of [...this.attached.keys()].filter(hasMoved)) void this.detach(folder);
      this.moved.clear();
      this.attach();
    }
    const { engine } = this.listener;
    const suspects = [...this.suspects].filter((file) => this.territory.holds(file));
    this.suspects = new Set();
    if (suspects.length === 0) return [];
    let found: string[];
    try {
      found = [...(engine?.changesAmong(suspects) ?? []), ...this.others.takeChanges()];
    } catch {
      // The build will meet the same fault, and report it.
      found = suspects;
    }
    found = found.filter((file) => !this.isIgnored?.(file) && !engine?.isOwnOutput(file));
    for (const file of found) this.changed.add(file);
    return found;
  }
}
