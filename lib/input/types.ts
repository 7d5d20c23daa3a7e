export interface SourceMap {
  version: number;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
  ignoreList?: number[];
}

/** A Vinyl file, read to its end. */
export interface PipedFile {
  readonly path: string;
  readonly contents: Buffer;
  /** The path that it was read from, if an earlier plugin has renamed it. */
  readonly origin?: string;
  /** With absolute `sources`. Absent when the file came with none, or with gulp's empty placeholder. */
  readonly map?: SourceMap;
}

export type EntryKind = "file" | "directory" | "symlink";

/** The disk with the piped files laid over it. Listings are remembered until `forget`. All paths are absolute. */
export interface Files {
  /** Replaces the piped files, and tells which paths now differ. */
  layOver(piped: readonly PipedFile[]): Set<string>;
  piped(path: string): PipedFile | undefined;
  /**
   * The bytes as piped or stored; the stored ones where gulp has only decoded them. Throws Node's own errors, and one
   * with the code `EILSEQ` for a piped file whose bytes that decoding has lost.
   */
  read(path: string): Buffer;
  /** Undefined when there is no such folder. */
  list(directory: string): ReadonlyMap<string, EntryKind> | undefined;
  forget(): void;
  /** False once a plugin has replaced the input file system, which other threads cannot see. */
  readonly isNativeDisk: boolean;
  /** The same view with Node's callback and `Sync` methods: `this.fs` of loaders, and `compiler.inputFileSystem`. */
  readonly fileSystem: import("enhanced-resolve").FileSystem;
}

/** The paths that a result was computed from. A change to any of them makes it stale. */
export interface Trace {
  readonly files: Set<string>;
  /** Folders whose whole contents matter. */
  readonly directories: Set<string>;
  /** Paths that were looked for and not found. */
  readonly missing: Set<string>;
}
