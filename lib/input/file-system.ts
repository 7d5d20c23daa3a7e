import fs from "node:fs";
import path from "node:path";
import { decodeText } from "./decode";
import type { Overlay } from "./files";
import type { EntryKind, Files } from "./types";

type PathLike = string | Buffer | URL;
type CallOptions = BufferEncoding | null | { encoding?: BufferEncoding | null; withFileTypes?: boolean };
type Call = (file: PathLike, options?: CallOptions) => unknown;

function absolute(file: PathLike): string {
  if (file instanceof URL) return (require("node:url") as typeof import("node:url")).fileURLToPath(file);
  return path.resolve(file.toString());
}

const kindTests = (kind: EntryKind): object => ({
  isFile: () => kind === "file",
  isDirectory: () => kind === "directory",
  isSymbolicLink: () => kind === "symlink",
  isBlockDevice: () => false,
  isCharacterDevice: () => false,
  isFIFO: () => false,
  isSocket: () => false,
});

const arrivals = new WeakMap<object, number>();

/** A piped file is as old as the first question about it, so that caches keyed by time see new contents as new. */
function madeUpStats(kind: EntryKind, contents?: Buffer): object {
  if (contents && !arrivals.has(contents)) arrivals.set(contents, performance.timeOrigin + performance.now());
  const time = contents ? arrivals.get(contents)! : 0;
  const times = ["atime", "mtime", "ctime", "birthtime"].flatMap((name) => [
    [name, new Date(time)],
    [`${name}Ms`, time],
  ]);
  const mode = kind === "file" ? 0o100644 : 0o40755;
  return { ...kindTests(kind), ...Object.fromEntries(times), mode, size: contents?.length ?? 0, ino: 0, dev: 0 };
}

function synchronousCalls(overlay: Overlay): Record<string, Call> {
  const { disk } = overlay;
  /** Asks the disk, and for a path that only piped files have made, `otherwise`. */
  const orPiped = (file: string, ask: () => unknown, otherwise: () => unknown): unknown => {
    if (!overlay.piped(file) && !overlay.holdsPiped(file)) return ask();
    try {
      return ask() ?? otherwise();
    } catch {
      return otherwise();
    }
  };
  const statWith =
    (method: "statSync" | "lstatSync"): Call =>
    (given, options) => {
      const file = absolute(given);
      const piped = overlay.piped(file);
      if (piped) return madeUpStats("file", piped.contents);
      const ask = (): unknown => disk[method](file, options as fs.StatSyncOptions);
      return orPiped(file, ask, () => madeUpStats("directory"));
    };
  const realpath = (given: PathLike): unknown => {
    const file = absolute(given);
    const ask = (): string => (overlay.isNativeDisk ? fs.realpathSync(file) : (disk.statSync(file), file));
    return orPiped(file, ask, () => path.join(realpath(path.dirname(file)) as string, path.basename(file)));
  };
  return {
    stat: statWith("statSync"),
    lstat: statWith("lstatSync"),
    realpath,
    readFile(file, options) {
      const bytes = overlay.read(absolute(file));
      const encoding = typeof options === "string" ? options : options?.encoding;
      return encoding ? bytes.toString(encoding) : bytes;
    },
    readJson: (file) => JSON.parse(decodeText(overlay.read(absolute(file)), absolute(file))),
    readdir(given, options) {
      const directory = absolute(given);
      if (!overlay.holdsPiped(directory)) return disk.readdirSync(directory, options as BufferEncoding);
      const entries = [...overlay.listAfresh(directory)!].sort(([a], [b]) => (a < b ? -1 : 1));
      if (typeof options !== "object" || !options?.withFileTypes) return entries.map(([name]) => name);
      return entries.map(([name, kind]) => ({ name, parentPath: directory, path: directory, ...kindTests(kind) }));
    },
    readlink(given) {
      const file = absolute(given);
      const notALink = (): never => {
        throw Object.assign(new Error(`EINVAL: invalid argument, readlink '${file}'`), { code: "EINVAL", path: file });
      };
      return orPiped(file, () => disk.readlinkSync(file), notALink);
    },
  };
}

/** The overlay with Node's reading methods, as own properties that need no `this`. It always asks the disk afresh. */
export function createFileSystem(overlay: Overlay): Files["fileSystem"] {
  const fileSystem: Record<string, unknown> = {
    purge: () => overlay.forget(),
  };
  for (const [name, call] of Object.entries(synchronousCalls(overlay))) {
    fileSystem[`${name}Sync`] = call;
    fileSystem[name] = (file: PathLike, ...rest: unknown[]): void => {
      const callback = rest.pop() as (error: unknown, result?: unknown) => void;
      try {
        process.nextTick(callback, null, call(file, rest[0] as CallOptions));
      } catch (error) {
        process.nextTick(callback, error);
      }
    };
  }
  return fileSystem as unknown as Files["fileSystem"];
}
