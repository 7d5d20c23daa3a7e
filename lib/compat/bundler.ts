import type Vinyl from "vinyl";
import type { Entry } from "../config/features";
import type { PipedFile } from "../input/types";
import type { MultiStats } from "./multi-stats";
import type { Stats } from "./stats";

/** What a host adds to a configuration for one build. */
export interface HostInput {
  readonly piped?: readonly PipedFile[];
  /** Built beside the configuration's entries. */
  readonly entries?: readonly Entry[];
  /** Leave out the configuration's own `entry`. */
  readonly replaceEntries?: boolean;
  readonly attachMaps?: boolean;
}

export interface HostResult {
  readonly stats: Stats | MultiStats;
  /** Fresh files, based at `output.path`. Empty when the build failed and `emitOnErrors` is off. */
  files(): Vinyl[];
  /** Like `files`, less those that an earlier result of this bundler gave with the same contents. */
  changedFiles(): Vinyl[];
}

export interface HostWatcher {
  invalidate(callback?: () => void): void;
  close(callback?: () => void): void;
}

/**
 * The side of `Compiler` and `MultiCompiler` that gulp, Grunt, Karma, Mocha and the server use. It runs every plugin
 * hook that `run` and `watch` do, and writes nothing: those two are these plus a write of the Vinyl files.
 */
export interface Bundler {
  build(input?: HostInput): Promise<HostResult>;
  /** `input` is called before each build. The next build waits for `onBuild`. */
  watchBuilds(
    input: () => HostInput | Promise<HostInput>,
    onBuild: (error: Error | null, result?: HostResult) => void | Promise<void>,
  ): HostWatcher;
  close(callback: (error?: Error | null) => void): void;
}
