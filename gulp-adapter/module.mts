import { createRequire } from "node:module";
import type Api from "./index.js";

const pack: typeof Api = createRequire(import.meta.url)("../entries/gulp.js");

export default pack;

export type BuildCallback = Api.BuildCallback;
export type Configuration = Api.Configuration;
export type DevServer = Api.DevServer;
export type DevServerOptions = Api.DevServerOptions;
export type PackOptions = Api.PackOptions;
export type PackStream = Api.PackStream;

// A named export is loaded whether or not it is used, so `webpack`, which is large, is only a member of `pack`.
export const {
  AutomaticPrefetchPlugin,
  BannerPlugin,
  CleanPlugin,
  ComponentPlugin,
  ContextExclusionPlugin,
  ContextReplacementPlugin,
  CopyPlugin,
  DefinePlugin,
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
  LabeledModulesPlugin,
  LibManifestPlugin,
  LibraryTemplatePlugin,
  LoaderOptionsPlugin,
  LoaderTargetPlugin,
  ManifestPlugin,
  MultiEntryPlugin,
  NamedChunksPlugin,
  NamedModulesPlugin,
  NewWatchingPlugin,
  NoEmitOnErrorsPlugin,
  NoErrorsPlugin,
  NormalModuleReplacementPlugin,
  OldWatchingPlugin,
  PrefetchPlugin,
  ProgressPlugin,
  ProvidePlugin,
  ResolverPlugin,
  SingleEntryPlugin,
  SourceMapDevToolPlugin,
  WatchIgnorePlugin,
  container,
  debug,
  dependencies,
  electron,
  experiments,
  ids,
  library,
  node,
  optimize,
  serve,
  web,
  webworker,
} = pack;
