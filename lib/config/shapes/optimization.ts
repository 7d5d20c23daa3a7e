import type { Falsy } from "./module";
import type { Callback, Filename } from "./output";

/** A plugin. Its parameter is a `Compiler`, of which the configuration knows nothing. */
export type Plugin = { apply(compiler: never): unknown } | ((this: never, compiler: never) => unknown);

/** Bytes in all, or for each source type. */
export type Sizes = number | Record<string, number>;

/** The view of a module that the functions of `splitChunks` get. */
export interface SplitModule {
  readonly type: string;
  readonly context: string | null;
  readonly resource?: string;
  readonly layer?: string | null;
  identifier(): string;
  nameForCondition(): string | null | undefined;
  size(type?: string): number;
}

export interface SplitChunk {
  readonly name?: string;
}

export type ChunkSelector = "initial" | "async" | "all" | RegExp | Callback<[chunk: SplitChunk], unknown>;

/** What `splitChunks` and each of its cache groups have in common. */
export interface SplitSettings {
  automaticNameDelimiter?: string;
  chunks?: ChunkSelector;
  enforceSizeThreshold?: Sizes;
  filename?: Filename;
  maxAsyncRequests?: number;
  maxAsyncSize?: Sizes;
  maxInitialRequests?: number;
  maxInitialSize?: Sizes;
  maxSize?: Sizes;
  minChunks?: number;
  minRemainingSize?: Sizes;
  minSize?: Sizes;
  minSizeReduction?: Sizes;
  name?: false | string | Callback<[module: SplitModule, chunks: SplitChunk[], key: string], string | undefined>;
  usedExports?: boolean;
}

export interface CacheGroup extends SplitSettings {
  enforce?: boolean;
  idHint?: string;
  layer?: string | RegExp | ((layer: string | null) => unknown);
  priority?: number;
  reuseExistingChunk?: boolean;
  test?: string | RegExp | Callback<[module: SplitModule, context: unknown], unknown>;
  type?: string | RegExp | ((type: string) => unknown);
}

export type CacheGroupSpec =
  false | string | RegExp | CacheGroup | Callback<[module: SplitModule], CacheGroup | CacheGroup[] | undefined | void>;

export interface SplitChunksOptions extends SplitSettings {
  automaticNameDelimiter: string;
  cacheGroups: Record<string, CacheGroupSpec>;
  chunks: ChunkSelector;
  defaultSizeTypes: string[];
  fallbackCacheGroup?: SplitSettings;
  hidePathInfo: boolean;
  maxAsyncRequests: number;
  maxInitialRequests: number;
  minChunks: number;
  minSize: Sizes;
}

export interface OptimizationOptions {
  avoidEntryIife: boolean;
  checkWasmTypes: boolean;
  /** False leaves the choice to an `ids` plugin, and is `natural` without one. */
  chunkIds: false | "natural" | "named" | "deterministic" | "size" | "total-size";
  concatenateModules: boolean;
  emitOnErrors: boolean;
  flagIncludedChunks: boolean;
  inlineExports: boolean;
  innerGraph: boolean;
  mangleExports: boolean | "size" | "deterministic";
  mangleWasmImports: boolean;
  mergeDuplicateChunks: boolean;
  minimize: boolean;
  /** Applied only when `minimize` is on. `"..."` stands for the built-in minifiers, and is the default. */
  minimizer: (Plugin | "...")[];
  moduleIds: false | "natural" | "named" | "deterministic" | "size" | "hashed";
  nodeEnv: string | false;
  portableRecords: boolean;
  providedExports: boolean;
  realContentHash: boolean;
  removeAvailableModules: boolean;
  removeEmptyChunks: boolean;
  runtimeChunk: false | { name: (entrypoint: { name: string }) => string };
  sideEffects: boolean | "flag";
  splitChunks: false | SplitChunksOptions;
  usedExports: boolean | "global";
}

export interface OptimizationConfiguration extends Partial<
  Omit<OptimizationOptions, "minimizer" | "runtimeChunk" | "splitChunks">
> {
  minimizer?: (Plugin | "..." | Falsy)[];
  noEmitOnErrors?: boolean;
  runtimeChunk?: boolean | "single" | "multiple" | { name?: string | ((entrypoint: { name: string }) => string) };
  splitChunks?: false | Partial<SplitChunksOptions>;
}
