import type { Chunk } from "../chunk/types";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { SourceMap } from "../input/types";

/** One file of the output. A later build gives the same object for as long as the file is the same. */
export interface OutputFile {
  /** Relative to `output.path`, with forward slashes. May end in a query string, which is not part of the path. */
  readonly name: string;
  readonly contents: string | Buffer;
  /** Present until the maps become files or comments, and afterwards when the build was asked to attach them. */
  readonly map?: SourceMap;
  /** webpack's asset info: `immutable`, `minimized`, `development`, `hotModuleReplacement`, `related`... */
  readonly info: Readonly<Record<string, unknown>>;
  /** The chunks that it belongs to. */
  readonly chunks: readonly Chunk[];
  /** A map, a licence file or an asset: it goes with its chunks, but no tag loads it. */
  readonly auxiliary: boolean;
}

export interface Output {
  readonly files: ReadonlyMap<string, OutputFile>;
  /** Computed on first use. */
  readonly hash: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Says that these files were never delivered, so that the next hot update starts from the build before. */
  withdraw?(): void;
}

/** What other people's plugins add to emitting. Each member is absent unless something taps it. */
export interface EmitHooks {
  /** What plugins have added to the hash of the build. */
  readonly hashSalt?: string;
  /**
   * Runs the plugins' `processAssets` taps that have not run yet and whose stage is below `belowStage`. They change
   * `files` in place. It is called with 400 before minifying, with 500 before the hashes are made final and the maps
   * are written, with 2500 before changed files are hashed again, and last with undefined, for all that remain.
   */
  processAssets?(files: Map<string, OutputFile>, belowStage: number | undefined, hash: string): Promise<void>;
}
