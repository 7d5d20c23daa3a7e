import api from "./webpack.js";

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
  DllPlugin,
  DllReferencePlugin,
  DotenvPlugin,
  DynamicEntryPlugin,
  EntryOptionPlugin,
  EntryPlugin,
  EnvironmentPlugin,
  EvalDevToolModulePlugin,
  EvalSourceMapDevToolPlugin,
  ExternalsPlugin,
  HashedModuleIdsPlugin,
  HotModuleReplacementPlugin,
  IgnorePlugin,
  JavascriptModulesPlugin,
  LabeledModulesPlugin,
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

export type Asset = api.Asset;
export type Chunk = api.Chunk;
export type Compilation = api.Compilation;
export type Compiler = api.Compiler;
export type Configuration = api.Configuration;
export type Module = api.Module;
export type MultiCompiler = api.MultiCompiler;
export type MultiStats = api.MultiStats;
export type NormalModule = api.NormalModule;
export type Stats = api.Stats;
export type StatsCompilation = api.StatsCompilation;
export type Watching = api.Watching;
export type WebpackError = api.WebpackError;
export type WebpackOptionsNormalized = api.WebpackOptionsNormalized;
export type WebpackPluginInstance = api.WebpackPluginInstance;
