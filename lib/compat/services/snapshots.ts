import fs from "node:fs";
import { join } from "node:path";
import { createHash } from "../../naming/hash";
import type { Callback } from "../bundler";
import { settle } from "../callback";
import type { Compiler } from "../compiler";

type Paths = Iterable<string> | null | undefined;

/** File times are coarser than the clock, so a time this close before a start may belong to an edit after it. */
const CLOCK_SLACK = 20;
const UNKNOWN = "unknown";

/** The state of some paths at one time. */
export class Snapshot {
  constructor(
    readonly files: ReadonlyMap<string, string>,
    readonly directories: ReadonlyMap<string, string>,
    readonly missing: ReadonlyMap<string, string>,
  ) {}

  getFileIterable(): Iterable<string> {
    return this.files.keys();
  }

  getContextIterable(): Iterable<string> {
    return this.directories.keys();
  }

  getMissingIterable(): Iterable<string> {
    return this.missing.keys();
  }
}

/** `compilation.fileSystemInfo`: lets a plugin ask whether what it read has changed, piped files included. */
export class FileSystemInfo {
  constructor(private readonly compiler: Compiler) {}

  private async stat(path: string): Promise<fs.Stats | undefined> {
    const fileSystem = this.compiler.replacedInputFileSystem;
    if (fileSystem)
      return new Promise((resolve) => fileSystem.stat(path, (_: unknown, stat?: fs.Stats) => resolve(stat)));
    try {
      return fs.statSync(path, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  }

  /** Plugins ask before the engine has laid this build's piped files over the disk. */
  private piped(path: string): Buffer | undefined {
    return this.compiler.compilation?.input.piped?.find((file) => file.path === path)?.contents;
  }

  /** A path that changed after `since` may have been read before it did, so its state matches no other. */
  private async stateOf(path: string, since: number): Promise<string> {
    const piped = this.piped(path);
    if (piped) return createHash("sha1").update(piped).digest("hex");
    const stat = await this.stat(path);
    if (!stat) return "missing";
    if (stat.isDirectory()) return "directory";
    return Number(stat.mtime) > since - CLOCK_SLACK ? UNKNOWN : [+stat.mtime, +stat.ctime, stat.size, stat.ino].join();
  }

  private async stateOfTree(root: string, since: number): Promise<string> {
    const hash = createHash("sha1");
    const list = (folder: string): Promise<string[]> =>
      new Promise((resolve) => {
        (this.compiler.replacedInputFileSystem ?? fs).readdir(folder, (_: unknown, names = []) => resolve(names));
      });
    const entered = new Set<string>();
    const paths = [root];
    for (const path of paths) {
      const state = await this.stateOf(path, since);
      if (state === UNKNOWN) return UNKNOWN;
      hash.update(`${path}\0${state}\0`);
      if (state !== "directory") continue;
      // Links can make a loop.
      const identity = String((await this.stat(path))?.ino || path);
      if (!entered.has(identity)) for (const name of (await list(path)).sort()) paths.push(join(path, name));
      entered.add(identity);
    }
    return hash.digest("hex");
  }

  private async take(since: number, files: Paths, directories: Paths, missing: Paths): Promise<Snapshot> {
    const states = async (paths: Paths, method: "stateOf" | "stateOfTree"): Promise<Map<string, string>> => {
      const found = new Map<string, string>();
      for (const path of [...(paths ?? [])]) found.set(path, await this[method](path, since));
      return found;
    };
    return new Snapshot(
      await states(files, "stateOf"),
      await states(directories, "stateOfTree"),
      await states(missing, "stateOf"),
    );
  }

  createSnapshot(
    startTime: number | null | undefined,
    files: Paths,
    directories: Paths,
    missing: Paths,
    _options: unknown,
    callback: Callback<Snapshot>,
  ): void {
    settle(this.take(startTime ?? Infinity, files, directories, missing), callback);
  }

  checkSnapshotValid(snapshot: Snapshot, callback: Callback<boolean>): void {
    const taken = this.take(Infinity, snapshot.files.keys(), snapshot.directories.keys(), snapshot.missing.keys());
    const matches = (now: Snapshot): boolean =>
      (["files", "directories", "missing"] as const).every((kind) =>
        [...snapshot[kind]].every(([path, state]) => now[kind].get(path) === state),
      );
    settle(taken.then(matches), callback);
  }

  mergeSnapshots(a: Snapshot, b: Snapshot): Snapshot {
    const merged = (kind: "files" | "directories" | "missing"): Map<string, string> => {
      const states = new Map(a[kind]);
      for (const [path, state] of b[kind]) states.set(path, (states.get(path) ?? state) === state ? state : UNKNOWN);
      return states;
    };
    return new Snapshot(merged("files"), merged("directories"), merged("missing"));
  }

  getFileTimestamp(path: string, callback: Callback<{ safeTime: number; timestamp: number } | null>): void {
    const timesOf = (stat?: fs.Stats) =>
      stat ? { safeTime: +stat.mtime + CLOCK_SLACK, timestamp: +stat.mtime } : null;
    settle(this.stat(path).then(timesOf), callback);
  }

  getFileHash(path: string, callback: Callback<string | null>): void {
    this.compiler.inputFileSystem.readFile(path, (error: NodeJS.ErrnoException | null, bytes: Buffer) => {
      if (!error) callback(null, createHash(this.compiler.options.output.hashFunction).update(bytes).digest("hex"));
      else if (error.code === "EISDIR") callback(null, "directory");
      else callback(error.code === "ENOENT" ? null : error, null);
    });
  }
}
