import type { Falsy, ModuleConfiguration, ModuleOptions, ResolveOptions } from "./shapes/module";
import type { OptimizationConfiguration, OptimizationOptions, Plugin } from "./shapes/optimization";
import type { Callback, Filename, LibraryOptions, OutputConfiguration, OutputOptions } from "./shapes/output";

export type * from "./shapes/module";
export type * from "./shapes/optimization";
export type * from "./shapes/output";

export type Mode = "development" | "production" | "none";

export interface EntryOptions {
  /** Absent only when a plugin is to supply the requests. */
  import?: string[];
  asyncChunks?: boolean;
  baseUri?: string;
  chunkLoading?: string | false;
  dependOn?: string[];
  filename?: Filename;
  layer?: string | null;
  library?: LibraryOptions;
  publicPath?: Filename;
  runtime?: string | false;
  wasmLoading?: string | false;
}

export interface EntryDescription extends Omit<EntryOptions, "import" | "dependOn"> {
  import: string | string[];
  dependOn?: string | string[];
}

export type StaticEntry = string | string[] | Record<string, string | string[] | EntryDescription>;

export type ExternalValue = string | boolean | string[] | Record<string, string | string[]>;

export interface ExternalRequest {
  context: string;
  request: string;
  dependencyType: string;
  contextInfo: { issuer: string; issuerLayer?: string | null; compiler?: string };
  getResolve(options?: ResolveOptions): (context: string, request: string) => Promise<string>;
}

export type ExternalItem =
  | string
  | RegExp
  | { [request: string]: ExternalValue | unknown }
  | ((
      data: ExternalRequest,
      callback: (error?: Error | null, result?: ExternalValue, type?: string) => void,
    ) => Promise<ExternalValue | undefined | void> | void);

export type Externals = ExternalItem | ExternalItem[];

export interface ExternalsPresets {
  electron?: boolean;
  electronMain?: boolean;
  electronPreload?: boolean;
  electronRenderer?: boolean;
  node?: boolean;
  nwjs?: boolean;
  web?: boolean;
  webAsync?: boolean;
}

export interface MemoryCacheOptions {
  type: "memory";
  cacheUnaffected?: boolean;
  maxGenerations?: number;
}

export interface FileCacheOptions {
  type: "filesystem";
  buildDependencies: Record<string, string[]>;
  cacheDirectory: string;
  /** `cacheDirectory` and `name` joined, unless it was given. */
  cacheLocation: string;
  compression: false | "gzip" | "brotli";
  /** Milliseconds for which an unused entry is kept. */
  maxAge: number;
  name: string;
  readonly: boolean;
  version: string;
}

export interface Experiments {
  asyncWebAssembly?: boolean;
  backCompat?: boolean;
  cacheUnaffected?: boolean;
  /** Undefined unless the user set it. Built-in CSS does not wait for it. */
  css?: boolean | "auto";
  deferImport?: boolean;
  futureDefaults?: boolean;
  layers?: boolean;
  outputModule?: boolean;
  syncWebAssembly?: boolean;
  topLevelAwait?: boolean;
  typescript?: boolean | "auto";
}

export type NodePathMode = boolean | "mock" | "warn-mock" | "node-module" | "eval-only";

export interface NodeOptions {
  global: boolean | "warn";
  __dirname: NodePathMode;
  __filename: NodePathMode;
}

export interface PerformanceOptions {
  assetFilter?: Callback<[name: string, source?: unknown, info?: unknown], boolean>;
  hints: false | "warning" | "error";
  maxAssetSize: number;
  maxEntrypointSize: number;
}

export interface WatchOptions {
  aggregateTimeout?: number;
  followSymlinks?: boolean;
  ignored?: string | RegExp | (string | RegExp)[] | ((path: string) => boolean);
  poll?: boolean | number;
  stdin?: boolean;
}

export interface InfrastructureLogging {
  appendOnly?: boolean;
  colors?: boolean;
  console?: Console;
  debug?: boolean | string | RegExp | ((name: string) => boolean) | (string | RegExp | ((name: string) => boolean))[];
  level?: "none" | "error" | "warn" | "info" | "log" | "verbose";
  stream?: NodeJS.WritableStream;
}

export interface SnapshotOptions {
  immutablePaths: (string | RegExp)[];
  managedPaths: (string | RegExp)[];
  unmanagedPaths: (string | RegExp)[];
}

/** A warning as plugins see it. */
export interface WarningLike {
  readonly message: string;
  readonly file?: string;
  readonly module?: { readableIdentifier(shortener: unknown): string } | null;
}

export type WarningFilter = Callback<[warning: WarningLike, compilation: { requestShortener?: unknown }], boolean>;

export type StatsOptions = { preset?: string | boolean } & Record<string, unknown>;

/** A configuration with every shorthand spelt out and every default filled in: webpack's `compiler.options`. */
export interface Options {
  amd?: false | Record<string, unknown>;
  bail?: boolean;
  cache: false | MemoryCacheOptions | FileCacheOptions;
  /** Absolute. */
  context: string;
  dependencies?: string[];
  devServer?: false | Record<string, unknown>;
  devtool: string | false;
  entry: Record<string, EntryOptions> | (() => Promise<Record<string, EntryOptions>>);
  experiments: Experiments;
  externals?: Externals;
  externalsPresets: ExternalsPresets;
  externalsType: string;
  ignoreWarnings?: WarningFilter[];
  infrastructureLogging: InfrastructureLogging;
  /** Merged into every loader context. Holds `target` and `environment`. */
  loader: Record<string, unknown>;
  mode: Mode;
  module: ModuleOptions;
  name?: string;
  node: false | NodeOptions;
  optimization: OptimizationOptions;
  output: OutputOptions;
  parallelism: number;
  performance: false | PerformanceOptions;
  plugins: Plugin[];
  profile: boolean;
  recordsInputPath: string | false;
  recordsOutputPath: string | false;
  resolve: ResolveOptions;
  resolveLoader: ResolveOptions;
  snapshot: SnapshotOptions;
  stats: StatsOptions;
  target: false | string | string[];
  watch: boolean;
  watchOptions: WatchOptions;
}

type TakenAsIs =
  | "amd"
  | "bail"
  | "context"
  | "dependencies"
  | "devServer"
  | "devtool"
  | "experiments"
  | "externals"
  | "externalsPresets"
  | "externalsType"
  | "infrastructureLogging"
  | "loader"
  | "mode"
  | "name"
  | "parallelism"
  | "profile"
  | "recordsInputPath"
  | "recordsOutputPath"
  | "resolve"
  | "resolveLoader"
  | "target"
  | "watch"
  | "watchOptions";

/** What a user writes. */
export interface Configuration extends Partial<Pick<Options, TakenAsIs>> {
  cache?: boolean | MemoryCacheOptions | (Partial<FileCacheOptions> & { type: "filesystem" });
  entry?: StaticEntry | (() => StaticEntry | Promise<StaticEntry>);
  /** Paths of configuration files that this one is merged over. */
  extends?: string | string[];
  ignoreWarnings?: (RegExp | WarningFilter | { file?: RegExp; message?: RegExp; module?: RegExp })[];
  module?: ModuleConfiguration;
  node?: false | Partial<NodeOptions>;
  optimization?: OptimizationConfiguration;
  output?: OutputConfiguration;
  performance?: false | Partial<PerformanceOptions>;
  plugins?: (Plugin | Falsy)[];
  recordsPath?: string | false;
  snapshot?: Partial<SnapshotOptions> & Record<string, unknown>;
  stats?: boolean | string | StatsOptions;
}
