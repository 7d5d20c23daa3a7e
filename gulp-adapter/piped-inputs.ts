import fs from "node:fs";
import type { PipedFile } from "../lib/input/types";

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

  constructor(private readonly onEdited: (path: string) => void) {}

  /** `readAt` is the time of the file's last change as its reader saw it, if known. */
  add(file: PipedFile, readAt?: number): void {
    const disk = readIfThere(file.path);
    if (disk && !file.map && isCopyOf(disk, file.contents)) return;
    if (disk && readAt !== undefined && fs.statSync(file.path).mtimeMs > readAt) this.onEdited(file.path);
    else this.overlays.set(file.path, { file, disk });
  }

  current(): PipedFile[] {
    for (const [path, { disk }] of this.overlays) {
      const now = readIfThere(path);
      if (now && disk ? now.equals(disk) : now === disk) continue;
      this.overlays.delete(path);
      this.onEdited(path);
    }
    return [...this.overlays.values()].map(({ file }) => file);
  }
}
