import path from "node:path";
import type { FSWatcher } from "chokidar";

export interface FolderListener {
  /** Something may have happened to this path. With `moved` it may have come, gone or been replaced. */
  onEvent(file: string, moved: boolean): void;
  /** From now on no event is missed. */
  onReady(): void;
  onError(error: NodeJS.ErrnoException): void;
  /** Whether an entry is worth polling. */
  polls(file: string): boolean;
}

/** Watches the entries of one folder, natively or every `interval` milliseconds. */
export function watchFolder(folder: string, interval: number | undefined, listener: FolderListener): FSWatcher {
  const { FSWatcher } = require("chokidar") as typeof import("chokidar");
  const watcher: FSWatcher = new FSWatcher({
    depth: 0,
    ignoreInitial: true,
    ignorePermissionErrors: true,
    // It would hold each deletion back for 100 ms. The engine compares contents, so a save by renaming needs no help.
    atomic: false,
    ...(interval
      ? { backend: "polling", pollingInterval: interval, pollingBinaryInterval: interval }
      : { backend: "native" }),
    // chokidar's own events wait for a stat and are throttled. Where there are raw ones it need not track any entry.
    ignored: (file) =>
      path.resolve(file) !== folder && !(watcher.options.usePolling && listener.polls(path.resolve(file))),
  });
  if (watcher.options.usePolling) {
    watcher.on("all", (event, file) => listener.onEvent(path.resolve(file), event !== "change"));
  } else {
    watcher.on("raw", (event, name) =>
      listener.onEvent(name ? path.resolve(folder, name) : folder, event === "rename" || !name),
    );
  }
  watcher.on("error", (error) => listener.onError(error as NodeJS.ErrnoException));
  watcher.once("ready", () => listener.onReady());
  return watcher.add(folder);
}
