/** An object whose members are read from a file when they are first asked for. */
function lazily<Exports, Name extends keyof Exports & string>(
  load: () => Exports,
  ...names: Name[]
): Pick<Exports, Name> {
  const members = {} as Pick<Exports, Name>;
  for (const name of names) {
    Object.defineProperty(members, name, { enumerable: true, configurable: true, get: () => load()[name] });
  }
  return members;
}

type Joined<Parts> = Parts extends [infer First, ...infer Rest] ? First & Joined<Rest> : unknown;

/** Like a spread, but no getter runs. */
function join<Parts extends object[]>(...parts: Parts): Joined<Parts> {
  const descriptors = Object.assign({}, ...parts.map((part) => Object.getOwnPropertyDescriptors(part)));
  return Object.defineProperties({}, descriptors) as Joined<Parts>;
}

const entries = (): typeof import("./entries") => require("./entries");
const optimize = (): typeof import("./optimize") => require("./optimize");
const retired = (): typeof import("./older/retired") => require("./older/retired");
const targets = (): typeof import("./targets") => require("./targets");
const unsupported = (): typeof import("./unsupported") => require("./unsupported");

/** Every built-in plugin, under webpack's names and in its namespaces. None is loaded before its first use. */
export const builtInPlugins = join(
  lazily((): typeof import("./banner") => require("./banner"), "BannerPlugin"),
  lazily((): typeof import("./component") => require("./component"), "ComponentPlugin"),
  lazily((): typeof import("./define") => require("./define"), "DefinePlugin", "EnvironmentPlugin", "ProvidePlugin"),
  lazily((): typeof import("./dll/dll") => require("./dll/dll"), "DllPlugin"),
  lazily((): typeof import("./dll/reference") => require("./dll/reference"), "DllReferencePlugin"),
  lazily((): typeof import("./progress") => require("./progress"), "ProgressPlugin"),
  lazily(
    (): typeof import("./requests") => require("./requests"),
    "ContextExclusionPlugin",
    "ContextReplacementPlugin",
    "ExternalsPlugin",
    "IgnorePlugin",
    "NormalModuleReplacementPlugin",
  ),
  lazily(
    (): typeof import("./settings") => require("./settings"),
    "CleanPlugin",
    "HotModuleReplacementPlugin",
    "LoaderOptionsPlugin",
    "LoaderTargetPlugin",
    "NoEmitOnErrorsPlugin",
    "WatchIgnorePlugin",
  ),
  lazily(
    (): typeof import("./source-maps") => require("./source-maps"),
    "EvalDevToolModulePlugin",
    "EvalSourceMapDevToolPlugin",
    "SourceMapDevToolPlugin",
  ),
  lazily(
    entries,
    "AutomaticPrefetchPlugin",
    "DynamicEntryPlugin",
    "EntryOptionPlugin",
    "EntryPlugin",
    "MultiEntryPlugin",
    "PrefetchPlugin",
  ),
  lazily(() => ({ SingleEntryPlugin: entries().EntryPlugin }), "SingleEntryPlugin"),
  lazily(
    retired,
    "ExtendedAPIPlugin",
    "HashedModuleIdsPlugin",
    "NamedChunksPlugin",
    "NamedModulesPlugin",
    "NewWatchingPlugin",
    "NoErrorsPlugin",
    "OldWatchingPlugin",
  ),
  lazily((): typeof import("./older/resolver") => require("./older/resolver"), "ResolverPlugin"),
  lazily(targets, "LibraryTemplatePlugin"),
  lazily(unsupported, "CopyPlugin", "DelegatedPlugin", "DotenvPlugin", "LibManifestPlugin", "ManifestPlugin"),
  {
    optimize: join(
      lazily(
        optimize,
        "AggressiveMergingPlugin",
        "LimitChunkCountPlugin",
        "MergeDuplicateChunksPlugin",
        "MinChunkSizePlugin",
        "ModuleConcatenationPlugin",
        "RealContentHashPlugin",
        "RuntimeChunkPlugin",
        "SideEffectsFlagPlugin",
        "SplitChunksPlugin",
      ),
      lazily((): typeof import("./older/commons-chunk") => require("./older/commons-chunk"), "CommonsChunkPlugin"),
      lazily((): typeof import("./older/uglify") => require("./older/uglify"), "UglifyJsPlugin"),
      lazily(retired, "DedupePlugin", "OccurrenceOrderPlugin"),
      // webpack 1 spelt it so.
      lazily(() => ({ OccurenceOrderPlugin: retired().OccurrenceOrderPlugin }), "OccurenceOrderPlugin"),
      lazily(unsupported, "AggressiveSplittingPlugin"),
    ),
    ids: lazily(
      optimize,
      "DeterministicChunkIdsPlugin",
      "DeterministicModuleIdsPlugin",
      "HashedModuleIdsPlugin",
      "NamedChunkIdsPlugin",
      "NamedModuleIdsPlugin",
      "NaturalModuleIdsPlugin",
      "OccurrenceChunkIdsPlugin",
      "OccurrenceModuleIdsPlugin",
    ),
    container: lazily(unsupported, "ModuleFederationPlugin"),
    debug: lazily(unsupported, "ProfilingPlugin"),
    dependencies: lazily(retired, "LabeledModulesPlugin"),
    electron: lazily(targets, "ElectronTargetPlugin"),
    experiments: { schemes: lazily(unsupported, "HttpUriPlugin", "VirtualUrlPlugin") },
    library: lazily(targets, "EnableLibraryPlugin"),
    node: lazily(targets, "NodeTargetPlugin", "NodeTemplatePlugin"),
    web: lazily(targets, "JsonpTemplatePlugin"),
    webworker: lazily(targets, "WebWorkerTemplatePlugin"),
  },
  lazily(retired, "LabeledModulesPlugin"),
);
