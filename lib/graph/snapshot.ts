import fs from "node:fs";
import path from "node:path";
import type { EntryKind, Files, Trace } from "../input/types";
import { lineage } from "./traces";

const ABSENT = "absent";
const DIRECTORY = "directory";
/** A second write within one tick of the file system's clock leaves the times as they were. */
const TICK_MS = 50;
const COARSE_TICK_MS = 2000;
/** A larger file is judged by its stats alone, since reading it once more would cost more than it could save. */
const LARGEST_DIGESTED = 64 * 2 ** 20;

/** What a path was like when it was used. */
export interface Stamp {
  /** Of the contents. Undefined when it was changing while in use, so that nothing is equal to it. */
  readonly digest: string | undefined;
  /** Size, times and inode. Undefined for what is not an ordinary file on the disk. */
  readonly signature: string | undefined;
  /** The file was old enough that an equal signature proves equal contents. */
  readonly settled: boolean;
}

export const UNKNOWN: Stamp = { digest: undefined, signature: undefined, settled: false };
/** Equal to no real listing: it holds the folder itself. */
const UNKNOWN_LISTING = ["d."];

export function digestOf(...parts: (string | Buffer)[]): string {
  const hash = (require("node:crypto") as typeof import("node:crypto")).createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("base64url");
}

function statOf(file: string, files: Files): fs.Stats | undefined {
  if (!files.isNativeDisk || files.piped(file)) return undefined;
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const signatureOf = (stats: fs.Stats | undefined): string | undefined =>
  stats?.isFile() ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : undefined;

function kindOf(file: string, files: Files): EntryKind | undefined {
  // There is a call for every path that was looked for, and `path` takes several times as long for the usual one.
  const cut = path.sep === "/" ? file.lastIndexOf("/") : -1;
  if (cut > 1 && cut < file.length - 1) return files.list(file.slice(0, cut))?.get(file.slice(cut + 1));
  return files.list(path.dirname(file))?.get(path.basename(file));
}

/** The stats come before the bytes, so that a write between the two shows as a change next time. */
function takeStamp(file: string, files: Files, stats = statOf(file, files)): { stamp: Stamp; bytes?: Buffer } {
  const settled = stats !== undefined && !mayBeSince(stats.ctimeMs, Date.now());
  let bytes: Buffer | undefined;
  let digest = DIRECTORY;
  let link = "";
  try {
    if (stats?.isSymbolicLink()) link = fs.readlinkSync(file);
    if (stats && stats.size > LARGEST_DIGESTED) digest = signatureOf(stats) ?? digest;
    // Reading a pipe or a device could block for ever.
    else if (!stats || stats.isFile() || (link && fs.statSync(file).isFile())) {
      bytes = files.read(file);
      digest = digestOf(bytes, JSON.stringify(files.piped(file)?.map) ?? "");
    }
  } catch {
    if (!files.list(file)) digest = ABSENT;
  }
  return { stamp: { digest: link + digest, signature: signatureOf(stats), settled }, bytes };
}

/** Whether a file whose status last changed at `time` may have been written at or after `moment`. */
export const mayBeSince = (time: number, moment: number): boolean =>
  time >= moment - (time % 1000 === 0 ? COARSE_TICK_MS : TICK_MS);

const namesIn = (directory: string, files: Files): string[] | undefined => {
  const listing = files.list(directory);
  return listing && [...listing].map(([name, kind]) => `${kind[0]}${name}`).sort();
};

/** Folders that no loader means when it depends on one above them, and that would take minutes to stamp. */
export const isNeverInput = (name: string): boolean => name === "node_modules" || name === ".git";

/**
 * The state of a build's inputs, to tell later which of them differ: by their stats, then by their contents. A path
 * with no stamp was absent. Callers make `files` forget its listings first.
 */
export class Snapshot {
  constructor(
    readonly stamps = new Map<string, Stamp>(),
    /** The entries of each folder whose listing matters; undefined when it was absent. */
    readonly listings = new Map<string, readonly string[] | undefined>(),
    /** The folders above modules that were not links. A module goes by its real path, so a link there moves it. */
    readonly realFolders = new Set<string>(),
  ) {}

  /** The real folders that a link has replaced, as `npm link` does. */
  newLinks(files: Files): string[] {
    return [...this.realFolders].filter((folder) => kindOf(folder, files) === "symlink");
  }

  recordRealFolders(directory: string, files: Files): void {
    if (this.realFolders.has(directory)) return;
    for (const folder of lineage(directory)) {
      if (this.realFolders.has(folder)) return;
      if (kindOf(folder, files) === "directory") this.realFolders.add(folder);
    }
  }

  /**
   * A cold build takes no stamps of plain sources, since it holds their text: `isKnownText` stands in for the stamp.
   */
  differs(file: string, files: Files, isKnownText?: (bytes: Buffer) => boolean): boolean {
    const before = this.stamps.get(file);
    if (!before && !isKnownText) return kindOf(file, files) !== undefined;
    const stats = statOf(file, files);
    if (before?.settled && before.signature !== undefined && before.signature === signatureOf(stats)) return false;
    const { stamp, bytes } = takeStamp(file, files, stats);
    const same = before ? before.digest === stamp.digest : bytes !== undefined && isKnownText!(bytes);
    if (same) this.stamps.set(file, stamp);
    return !same;
  }

  listingDiffers(directory: string, files: Files): boolean {
    return (
      this.listings.has(directory) && this.listings.get(directory)?.join("/") !== namesIn(directory, files)?.join("/")
    );
  }

  /** The paths that have come to a listed folder or left it; the folder itself, if that has come or gone. */
  listingChanges(directory: string, files: Files): string[] {
    if (!this.listings.has(directory)) return [];
    const before = this.listings.get(directory);
    const now = namesIn(directory, files);
    const [old, fresh] = [new Set(before), new Set(now)];
    const moved = [...old, ...fresh].filter((entry) => old.has(entry) !== fresh.has(entry));
    const paths = moved.map((entry) => path.join(directory, entry.slice(1)));
    return !before === !now ? paths : [directory, ...paths];
  }

  /** Every path of the trace, and every stamped one, that differs. */
  changes(trace: Trace, files: Files): Set<string> {
    const changed = new Set([...this.listings.keys()].flatMap((directory) => this.listingChanges(directory, files)));
    for (const folder of this.newLinks(files)) changed.add(folder);
    for (const file of new Set([...trace.files, ...trace.missing, ...this.stamps.keys()])) {
      if (this.differs(file, files)) changed.add(file);
    }
    return changed;
  }

  /** Stamps a path before it is used again. */
  renew(file: string, files: Files): void {
    this.stamps.set(file, takeStamp(file, files).stamp);
    if (kindOf(file, files) === "symlink") this.realFolders.delete(file);
    for (const directory of [path.dirname(file), file]) {
      if (this.listings.delete(directory)) this.recordListing(directory, files);
    }
  }

  /** Checks, after its use, that a renewed path held still. With `strictly`, even an equal rewrite counts. */
  confirm(file: string, files: Files, strictly: boolean): void {
    const before = this.stamps.get(file);
    if (this.differs(file, files) || (strictly && before?.signature !== this.stamps.get(file)?.signature)) {
      this.stamps.set(file, UNKNOWN);
    }
  }

  /**
   * Checks a path that was known before and has been used again. `wasPresent` says what holds if it has no stamp. If it
   * has changed unannounced, some of its users saw one state and some another, and neither may pass for unchanged.
   */
  reconcile(file: string, files: Files, wasPresent: boolean): void {
    const before = this.stamps.get(file);
    const expected = before ? before.digest !== ABSENT : wasPresent;
    // The root, and a folder in one that cannot be read, are in no listing.
    const isPresent = before?.digest === DIRECTORY || kindOf(file, files) !== undefined;
    if (expected !== isPresent || (before && this.differs(file, files))) {
      this.stamps.set(file, UNKNOWN);
    }
  }

  /** The same for a listing. */
  reconcileListing(directory: string, files: Files): void {
    if (this.listingDiffers(directory, files)) this.listings.set(directory, UNKNOWN_LISTING);
  }

  /** Stamps the new paths of a trace after their use, which began at `since`. */
  record(trace: Trace, files: Files, since: number, skips?: (file: string) => boolean): void {
    trace.files.forEach((file) => skips?.(file) || this.recordFile(file, files, since));
    trace.missing.forEach((file) => !kindOf(file, files) || skips?.(file) || this.recordFile(file, files, since));
  }

  /** An earlier listing stays: whatever else depends on the folder has not seen the new one. */
  recordListing(directory: string, files: Files): void {
    if (!this.listings.has(directory)) this.listings.set(directory, namesIn(directory, files));
  }

  /** Stamps all that is below a folder, but for the folders that `skips` names. */
  recordTree(root: string, files: Files, since: number, skips: (directory: string) => boolean): void {
    const stack = [root];
    for (let directory = stack.pop(); directory; directory = stack.pop()) {
      this.recordListing(directory, files);
      for (const [name, kind] of files.list(directory) ?? []) {
        const child = path.join(directory, name);
        if (kind !== "directory") this.recordFile(child, files, since);
        else if (!isNeverInput(name) && !skips(child)) stack.push(child);
      }
    }
  }

  private recordFile(file: string, files: Files, since: number): void {
    if (this.stamps.has(file)) return;
    const stats = statOf(file, files);
    const { stamp } = takeStamp(file, files, stats);
    // A file that has just been deleted shows in the time of its folder.
    const witness = stamp.digest === ABSENT ? statOf(path.dirname(file), files) : stats;
    const wasChanging = witness !== undefined && witness.ctimeMs > since + 1 && stamp.digest !== DIRECTORY;
    this.stamps.set(file, wasChanging ? UNKNOWN : stamp);
  }
}
