import fs from "node:fs";
import type { WatchOptions } from "../lib/config/options";
import { pipedFileEdited } from "../lib/diagnostics/catalogue/hosts";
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

/**
 * The piped files of a watching stream. They are piped only once, so each lies over the disk only until the file
 * under it is edited.
 */
export class PipedInputs {
  private readonly overlays = new Map<string, { readonly file: PipedFile; readonly disk: Buffer | undefined }>();
  private readonly createdAt = Date.now();

  constructor(private readonly notify: (notice: Diagnostic) => void) {}

  /** `readAt` is the time of the file's last change as its reader saw it, if known. */
  add(file: PipedFile, readAt?: number): void {
    const disk = readIfThere(file.path);
    if (disk && !file.map && isCopyOf(disk, file.contents)) return;
    if (disk && readAt !== undefined && fs.statSync(file.path).mtimeMs > readAt)
      this.notify(pipedFileEdited(file.path));
    else this.overlays.set(file.path, { file, disk });
  }

  /** The engine sees these paths as they were piped, so its own watcher takes no edit of them for a change. */
  watch(options: WatchOptions, onChange: () => void): Watcher {
    const traces = [{ ...createTrace(), files: new Set(this.overlays.keys()) }];
    const watcher = new Watcher(options, {
      onError: this.notify,
      onChange: (changed) => {
        watcher.watch(traces, Date.now());
        if ([...changed].some((path) => this.overlays.has(path))) onChange();
      },
    });
    watcher.watch(traces, this.createdAt);
    return watcher;
  }

  current(): PipedFile[] {
    for (const [path, { disk }] of this.overlays) {
      const now = readIfThere(path);
      if (now && disk ? now.equals(disk) : now === disk) continue;
      this.overlays.delete(path);
      this.notify(pipedFileEdited(path));
    }
    return [...this.overlays.values()].map(({ file }) => file);
  }
}
