import type { EventEmitter } from "node:events";
import type { SourceMap } from "../../input/types";

// The parts of Karma's services that the plugin uses.

export interface KarmaFile {
  readonly path: string;
  readonly originalPath: string;
  readonly content?: string | Buffer | null;
  readonly sha?: string;
  readonly type?: string;
  readonly encodings: object;
  readonly sourceMap?: SourceMap;
}

export interface KarmaFiles {
  readonly served: readonly KarmaFile[];
  /** Those that get a tag in the page, in order. */
  readonly included: readonly KarmaFile[];
}

export interface FileList {
  readonly files: KarmaFiles;
  /** The files of each pattern. */
  readonly buckets: ReadonlyMap<string, readonly KarmaFile[]>;
  _emitter: { emit(event: string, files: KarmaFiles): unknown };
  refresh(): Promise<unknown>;
  addFile(path: string): Promise<unknown>;
  changeFile(path: string): Promise<unknown>;
  removeFile(path: string): Promise<unknown>;
}

export interface KarmaConfig {
  readonly basePath: string;
  readonly urlRoot: string;
  readonly upstreamProxy?: { readonly path: string };
  readonly autoWatch: boolean;
  readonly autoWatchBatchDelay: number;
  readonly singleRun: boolean;
  readonly colors: boolean;
  readonly files: readonly { readonly pattern: string; watched: boolean }[];
  readonly frameworks: string[];
  browsers: string[];
  readonly pack?: unknown;
  readonly webpack?: unknown;
}

export interface KarmaLog {
  error(message: string): void;
  warn(message: string): void;
  debug(message: string): void;
}

export interface KarmaServices {
  readonly config: KarmaConfig;
  readonly emitter: EventEmitter;
  readonly fileList: FileList;
  readonly log: KarmaLog;
}
