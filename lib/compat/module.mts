import { createRequire } from "node:module";
import type Api from "./webpack.js";

const api: typeof Api = createRequire(import.meta.url)("../../entries/webpack.js");

// What `import` of "vinyl-pack/webpack" gives. Node cannot find the names of lazy members in a CommonJS file.
export default api;

export const {
  AutomaticPrefetchPlugin,
  BannerPlugin,
  Chunk,
  ChunkGraph,
  CleanPlugin,
  Compilation,
  Compiler,
  ComponentPlugin,
  ContextExclusionPlugin,
  ContextReplacementPlugin,
  CopyPlugin,
  DefinePlugin,
  Dependency,
  DelegatedPlugin,
  DllPlugin,
  DllReferencePlugin,
  DotenvPlugin,
  DynamicEntryPlugin,
  EntryOptionPlugin,
  EntryPlugin,
  EnvironmentPlugin,
  EvalDevToolModulePlugin,
  EvalSourceMapDevToolPlugin,
  ExtendedAPIPlugin,
  ExternalsPlugin,
  HashedModuleIdsPlugin,
  HotModuleReplacementPlugin,
  IgnorePlugin,
  JavascriptModulesPlugin,
  LabeledModulesPlugin,
  LibManifestPlugin,
  LibraryTemplatePlugin,
  LoaderOptionsPlugin,
  LoaderTargetPlugin,
  ManifestPlugin,
  Module,
  ModuleFilenameHelpers,
  ModuleGraph,
  MultiCompiler,
  MultiEntryPlugin,
  MultiStats,
  NamedChunksPlugin,
  NamedModulesPlugin,
  NewWatchingPlugin,
  NoEmitOnErrorsPlugin,
  NoErrorsPlugin,
  NormalModule,
  NormalModuleReplacementPlugin,
  OldWatchingPlugin,
  PrefetchPlugin,
  ProgressPlugin,
  ProvidePlugin,
  ResolverPlugin,
  RuntimeGlobals,
  RuntimeModule,
  SingleEntryPlugin,
  SourceMapDevToolPlugin,
  Stats,
  Template,
  ValidationError,
  WatchIgnorePlugin,
  WebpackError,
  container,
  debug,
  defineConfig,
  dependencies,
  electron,
  experiments,
  ids,
  javascript,
  library,
  node,
  optimize,
  sources,
  util,
  validate,
  validateSchema,
  version,
  web,
  webpack,
  webworker,
} = api;

export type Asset = Api.Asset;
export type Chunk = Api.Chunk;
export type Compilation = Api.Compilation;
export type Compiler = Api.Compiler;
export type Configuration = Api.Configuration;
export type Module = Api.Module;
export type MultiCompiler = Api.MultiCompiler;
export type MultiStats = Api.MultiStats;
export type NormalModule = Api.NormalModule;
export type Stats = Api.Stats;
export type StatsCompilation = Api.StatsCompilation;
export type Watching = Api.Watching;
export type WebpackError = Api.WebpackError;
export type WebpackOptionsNormalized = Api.WebpackOptionsNormalized;
export type WebpackPluginInstance = Api.WebpackPluginInstance;
