import fs from "node:fs";
import path from "node:path";
import type { EntryKind } from "./types";

/** The calls that the overlay makes of whatever lies beneath it. */
export type Disk = Pick<typeof fs, "readFileSync" | "readdirSync" | "statSync" | "lstatSync" | "readlinkSync">;

type Method = (...parameters: unknown[]) => unknown;

/**
 * Makes a plugin's input file system synchronous. One with only callbacks works as long as they are called at once;
 * for a call that it lacks or answers later, the real disk answers.
 */
export function diskOf(fileSystem: object): Disk {
  const methods = fileSystem as Record<string, Method | undefined>;
  const synchronous =
    (name: string, fallbackName = name): Method =>
    (file, options) => {
      const direct = methods[`${name}Sync`] ?? methods[`${fallbackName}Sync`];
      const withCallback = methods[name] ?? methods[fallbackName];
      const parameters = options === undefined ? [file] : [file, options];
      if (direct) return direct.apply(fileSystem, parameters);
      let answer: [unknown, unknown] | undefined;
      withCallback?.call(fileSystem, file, (error: unknown, result: unknown) => (answer = [error, result]));
      if (!answer) return (fs as unknown as Record<string, Method>)[`${name}Sync`](...parameters);
      if (answer[0]) throw answer[0];
      return answer[1];
    };
  return {
    readFileSync: synchronous("readFile"),
    readdirSync: synchronous("readdir"),
    statSync: synchronous("stat"),
    lstatSync: synchronous("lstat", "stat"),
    readlinkSync: synchronous("readlink"),
  } as Disk;
}

const NO_SUCH_FOLDER = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG", "EACCES", "EPERM", "EINVAL"]);

const kindOf = (entry: fs.Dirent | fs.Stats): EntryKind =>
  entry.isFile() ? "file" : entry.isDirectory() ? "directory" : entry.isSymbolicLink?.() ? "symlink" : "file";

/** Undefined when there is no such folder. Other faults, such as a lack of file handles, are thrown. */
export function listDisk(disk: Disk, directory: string): Map<string, EntryKind> | undefined {
  if (directory.includes("\0")) return undefined;
  const listing = new Map<string, EntryKind>();
  try {
    for (const entry of disk.readdirSync(directory, { withFileTypes: true }) as (fs.Dirent | string)[]) {
      if (typeof entry === "string") listing.set(entry, kindOf(disk.lstatSync(path.join(directory, entry))));
      else listing.set(entry.name, kindOf(entry));
    }
  } catch (error) {
    if (NO_SUCH_FOLDER.has((error as NodeJS.ErrnoException).code ?? "ENOENT")) return undefined;
    throw error;
  }
  return listing;
}
