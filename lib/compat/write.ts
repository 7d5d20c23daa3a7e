import fs from "node:fs";
import path from "node:path";
import type Vinyl from "vinyl";

type Writable = Pick<Vinyl, "path" | "contents">;

interface Staged<File> {
  readonly file: File;
  readonly temporary: string;
  readonly target: string;
}

let stagedCount = 0;

export const isNativeFileSystem = (fileSystem: unknown): boolean => !fileSystem || fileSystem === fs;

function cannotWrite(file: Writable, cause: unknown): Error {
  const catalogue = require("../diagnostics/catalogue/compat") as typeof import("../diagnostics/catalogue/compat");
  return catalogue.cannotWrite(file.path, cause as NodeJS.ErrnoException);
}

function holds(target: string, stat: fs.Stats, contents: Buffer): boolean {
  return stat.size === contents.length && fs.readFileSync(target).equals(contents);
}

/** Writes the file beside its target, unless the target already holds these bytes. */
function stage<File extends Writable>(
  file: File,
  compare: boolean,
  folders: Set<string>,
  staged: Staged<File>[],
): void {
  const contents = file.contents as Buffer;
  const folder = path.dirname(file.path);
  if (!folders.has(folder)) fs.mkdirSync(folder, { recursive: true });
  folders.add(folder);
  let target = file.path;
  let stat = fs.lstatSync(target, { throwIfNoEntry: false });
  // A link stays a link: the file behind it is replaced.
  if (stat?.isSymbolicLink() && (stat = fs.statSync(target, { throwIfNoEntry: false })))
    target = fs.realpathSync(target);
  // A folder makes this throw, before anything is replaced. A device or a pipe must not be replaced at all.
  if (stat && !stat.isFile()) return fs.writeFileSync(target, contents);
  if (stat && compare && holds(target, stat, contents)) return;
  const temporary = path.join(path.dirname(target), `.vinyl-pack-${process.pid}-${stagedCount++}-${Date.now()}.tmp`);
  staged.push({ file, temporary, target });
  fs.writeFileSync(temporary, contents);
  if (stat) fs.chmodSync(temporary, stat.mode);
}

function replace(temporary: string, target: string): void {
  try {
    fs.renameSync(temporary, target);
  } catch (error) {
    // A file that is open on Windows, or mounted into a container, can only be written in place.
    if (!["EPERM", "EBUSY", "EXDEV"].includes((error as NodeJS.ErrnoException).code!)) throw error;
    fs.copyFileSync(temporary, target);
    fs.rmSync(temporary);
  }
}

/**
 * Every file is complete under a temporary name before the first one takes its place. So a kill leaves no target
 * half-written, and a full disk leaves the whole of the last output.
 */
function writeToDisk<File extends Writable>(files: readonly File[], compare: boolean): File[] {
  const folders = new Set<string>();
  const staged: Staged<File>[] = [];
  let current: File | undefined;
  try {
    for (current of files) stage(current, compare, folders, staged);
    for (const { file, temporary, target } of staged) {
      current = file;
      replace(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
    throw cannotWrite(current!, error);
  }
  return staged.map(({ file }) => file);
}

const call = (fileSystem: any, method: string, ...args: unknown[]): Promise<any> =>
  new Promise((resolve, reject) => {
    fileSystem[method](...args, (error: Error | null, result: unknown) => (error ? reject(error) : resolve(result)));
  });

/** One level at a time, because not every file system knows `recursive`. */
async function makeFolder(fileSystem: any, folder: string): Promise<void> {
  try {
    await call(fileSystem, "mkdir", folder);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" || code === "EISDIR") return;
    if (code !== "ENOENT" || path.dirname(folder) === folder) throw error;
    await makeFolder(fileSystem, path.dirname(folder));
    await makeFolder(fileSystem, folder);
  }
}

async function writeThrough<File extends Writable>(fileSystem: any, files: readonly File[]): Promise<File[]> {
  const folders = new Set<string>();
  for (const file of files) {
    const folder = path.dirname(file.path);
    try {
      if (!folders.has(folder)) await makeFolder(fileSystem, folder);
      folders.add(folder);
      await call(fileSystem, "writeFile", file.path, file.contents);
    } catch (error) {
      throw cannotWrite(file, error);
    }
  }
  return [...files];
}

/**
 * Writes files to their `path`, and gives those that were written. On the disk that is atomic, and with `compare` it
 * skips files that are already there. Any other file system needs only Node's `mkdir` and `writeFile`.
 */
export async function writeFiles<File extends Writable>(
  files: readonly File[],
  fileSystem?: unknown,
  compare = true,
): Promise<File[]> {
  return isNativeFileSystem(fileSystem) ? writeToDisk(files, compare) : writeThrough(fileSystem, files);
}
