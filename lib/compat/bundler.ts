import type Vinyl from "vinyl";
import type { Build } from "../build";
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
  /** Write the files to `output.path` and apply `output.clean`, before plugins hear of `afterEmit` and `done`. */
  readonly write?: boolean;
  /**
   * The host's own write, for plugins that look for the files on disk. It is called at that same point, but only for a
   * configuration that has no errors and has such taps. It gets the changed files, which `changedFiles` then leaves out.
   */
  deliver?(files: Vinyl[]): void | Promise<void>;
}

export interface HostResult<S = Stats | MultiStats> {
  readonly stats: S;
  /** One for each configuration. */
  readonly builds: readonly Build[];
  /** Fresh files, based at `output.path`. Empty when the build failed and `emitOnErrors` is off. */
  files(): Vinyl[];
  /** Like `files`, less those that an earlier result of this bundler gave with the same contents. */
  changedFiles(): Vinyl[];
}

export interface HostWatcher {
  invalidate(callback?: () => void): void;
  close(callback?: () => void): void;
}

export type InputSource = () => HostInput | Promise<HostInput>;

export type BuildListener<S = Stats | MultiStats> = (
  error: Error | null,
  result?: HostResult<S>,
) => void | Promise<void>;

export type Callback<T = void> = (error: Error | null, result?: T) => void;

/**
 * The side of `Compiler` and `MultiCompiler` that gulp, Grunt, Karma, Mocha and the server use. It runs every plugin
 * hook that `run` and `watch` do, and writes nothing: those two are these with `write` set.
 */
export interface Bundler {
  /** Calls that overlap are built one after the other. */
  build(input?: HostInput): Promise<HostResult>;
  /** `input` is called before each build. The next build waits for `onBuild`. */
  watchBuilds(input: InputSource, onBuild: BuildListener): HostWatcher;
  close(callback: (error?: Error | null) => void): void;
}
