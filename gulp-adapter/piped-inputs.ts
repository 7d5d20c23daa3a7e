import fs from "node:fs";
import type { WatchOptions } from "../lib/config/options";
import { pipedFileEdited, pipedOriginEdited } from "../lib/diagnostics/catalogue/hosts";
import type { Diagnostic } from "../lib/diagnostics/diagnostic";
import { createTrace } from "../lib/input/trace";
import type { PipedFile } from "../lib/input/types";
import { Watcher } from "../lib/watch/watcher";

const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

function readIfThere(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** gulp drops a byte-order mark, and turns bytes that are not UTF-8 into replacement characters. */
function isCopyOf(disk: Buffer, piped: Buffer): boolean {
  const unmarked = disk.subarray(0, 3).equals(BYTE_ORDER_MARK) ? disk.subarray(3) : disk;
  return disk.equals(piped) || Buffer.from(unmarked.toString()).equals(piped);
}

/** Where `gulp.src` found a file, which a later step may have renamed. */
export interface Origin {
  readonly path: string;
  readonly modifiedAt: number | undefined;
}

interface Overlay {
  file: PipedFile;
  readonly origin: string;
  /** The origin's contents when they were last looked at. */
  disk: Buffer | undefined;
  /** No step has changed the contents. */
  readonly isCopy: boolean;
}

/** The piped files of a watching stream. They are piped only once, so edits on the disk must overtake them. */
export class PipedInputs {
  private readonly overlays = new Map<string, Overlay>();
  private readonly createdAt = Date.now();

  constructor(private readonly notify: (notice: Diagnostic) => void) {}

  add(file: PipedFile, { path: origin, modifiedAt = Infinity }: Origin): void {
    const disk = readIfThere(origin);
    const isCopy = disk !== undefined && !file.map && isCopyOf(disk, file.contents);
    if (isCopy && origin === file.path) return;
    // It was saved again while it was on its way here.
    const isStale = disk !== undefined && fs.statSync(origin).mtimeMs > modifiedAt;
    this.overlays.set(file.path, { file, origin, isCopy, disk: isStale ? undefined : disk });
  }

  /** The engine sees these files as they were piped, so its own watcher takes no edit of them for a change. */
  watch(options: WatchOptions, onChange: () => void): Watcher {
    const traces = [{ ...createTrace(), files: new Set([...this.overlays.values()].map(({ origin }) => origin)) }];
    const watcher = new Watcher(options, {
      onError: this.notify,
      onChange: (changed) => {
        watcher.watch(traces, Date.now());
        if ([...this.overlays.values()].some(({ origin }) => changed.has(origin))) onChange();
      },
    });
    watcher.watch(traces, this.createdAt);
    return watcher;
  }

  current(): PipedFile[] {
    for (const [path, overlay] of this.overlays) {
      const { origin, disk, isCopy } = overlay;
      const now = readIfThere(origin);
      if (now && disk ? now.equals(disk) : now === disk) continue;
      overlay.disk = now;
      if (origin === path) {
        this.overlays.delete(path);
        this.notify(pipedFileEdited(path));
      } else if (now && isCopy) {
        overlay.file = { path, contents: now };
      } else {
        this.notify(pipedOriginEdited(origin, path));
      }
    }
    return [...this.overlays.values()].map(({ file }) => file);
  }
}
