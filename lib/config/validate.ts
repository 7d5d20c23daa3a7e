import type { Diagnostic } from "../diagnostics/diagnostic";
import { DEVTOOL } from "./devtool";
import { DEFER_IMPORT, MODULE, RESOLVE } from "./schema/module";
import { OPTIMIZATION, PLUGIN } from "./schema/optimization";
import { STATS } from "./schema/stats";
import { CHUNK_LOADING, COMMON_LIBRARY_TYPES, FILENAME, LIBRARY, OUTPUT, STRINGS } from "./schema/output";
import {
  ALWAYS_ON,
  catalogue,
  checkShape,
  type Compound,
  describeValue,
  idle,
  OLDER_SPELLING,
  sameShape,
  type Shape,
  unsupported,
} from "./shape";

const notEmpty: Compound["also"] = (value, place) =>
  (value === "" || (Array.isArray(value) && value.length === 0)) &&
  catalogue().invalidOption(place, "one request or more", "empty");

const REQUEST: Compound = { is: "string", also: notEmpty };
const REQUESTS: Compound = { is: "string", items: REQUEST, also: notEmpty };

const ENTRY: Compound = {
  ...REQUESTS,
  values: {
    ...REQUESTS,
    keys: {
      asyncChunks: "boolean",
      baseUri: "string",
      chunkLoading: CHUNK_LOADING,
      dependOn: STRINGS,
      filename: FILENAME,
      html: unsupported("error", "Use html-webpack-plugin."),
      import: REQUESTS,
      layer: "string null",
      library: LIBRARY,
      publicPath: "string function",
      runtime: "string false",
      wasmLoading: idle("string false"),
      worker: unsupported("error", 'Set chunkLoading: "import-scripts" on the entry.'),
    },
    required: ["import"],
  },
};

const PATTERNS: Shape = { items: "string regexp" };

const CACHE: Compound = {
  is: "boolean",
  keys: {
    ...sameShape("cacheDirectory cacheLocation name version", "string"),
    ...sameShape("allowCollectingMemory cacheUnaffected memoryCacheUnaffected", idle("boolean")),
    ...sameShape(
      "hashAlgorithm idleTimeout idleTimeoutAfterLargeChanges idleTimeoutForInitialStore maxGenerations " +
        "maxMemoryGenerations profile",
      idle("any"),
    ),
    maxAge: "count",
    readonly: "boolean",
    ...sameShape("immutablePaths managedPaths", idle(PATTERNS)),
    buildDependencies: { values: { items: "string" } },
    compression: "false =gzip =brotli",
    store: "=pack",
    type: "=memory =filesystem",
  },
  required: ["type"],
};

const EXPERIMENTS: Compound = {
  keys: {
    ...sameShape("futureDefaults layers outputModule", "boolean"),
    deferImport: DEFER_IMPORT,
    ...sameShape("backCompat cacheUnaffected", idle("boolean")),
    topLevelAwait: ALWAYS_ON,
    ...sameShape("css typescript", "boolean =auto"),
    ...sameShape(
      "asyncWebAssembly syncWebAssembly sourceImport",
      unsupported("warning", 'Load WebAssembly yourself, from new URL("./x.wasm", import.meta.url).'),
    ),
    buildHttp: unsupported("error", "Install the code as a package, or list its address in `externals`."),
    html: unsupported("warning", "Use html-webpack-plugin and html-loader."),
    lazyCompilation: unsupported("warning", "Everything is built at once. Remove it."),
    threads: unsupported("warning", "Large builds use threads by themselves. Remove it."),
  },
};

const NODE_PATH = "boolean =mock =warn-mock =node-module =eval-only";

const DEVTOOL_EXAMPLES = 'false, "eval" or [inline-|hidden-|eval-][nosources-][cheap-[module-]]source-map';

/** Where options belong that are often put at the top level. */
const HOMES: Readonly<Record<string, string>> = {
  alias: "resolve.alias",
  extensions: "resolve.extensions",
  filename: "output.filename",
  input: "entry",
  loaders: "module.rules",
  minify: "optimization.minimize",
  minimize: "optimization.minimize",
  path: "output.path",
  publicPath: "output.publicPath",
  rules: "module.rules",
  sourcemap: "devtool",
  sourceMap: "devtool",
  splitChunks: "optimization.splitChunks",
};

const CONFIGURATION: Compound = {
  keys: {
    ...sameShape("bail validate watch", "boolean"),
    ...sameShape("context name", "string"),
    ...sameShape("recordsInputPath recordsOutputPath recordsPath", "string false"),
    ...sameShape("amd devServer", "false object"),
    ...sameShape("resolve resolveLoader", RESOLVE),
    cache: CACHE,
    dependencies: { items: "string" },
    devtool: {
      is: "false string",
      also: (value, place) =>
        typeof value === "string" &&
        !DEVTOOL.test(value) &&
        catalogue().invalidOption(place, DEVTOOL_EXAMPLES, describeValue(value)),
    },
    dotenv: unsupported("error", "Load the file with process.loadEnvFile(), and use EnvironmentPlugin."),
    entry: { ...ENTRY, is: "string function" },
    experiments: EXPERIMENTS,
    extends: unsupported("error", "Load the configuration through the command line or pack(), or merge it yourself."),
    externals: { items: "string regexp function object", orOne: true },
    externalsPresets: {
      keys: {
        ...sameShape("electron electronMain electronPreload electronRenderer node nwjs web webAsync", "boolean"),
        ...sameShape("bun deno nodeModules", unsupported("error", "List those modules in `externals`.")),
      },
    },
    externalsType: `${COMMON_LIBRARY_TYPES} =promise =import =module-import =script =node-commonjs =asset =asset-url =css-import =css-url`,
    ignoreWarnings: { items: { is: "regexp function", keys: sameShape("file message module", "regexp") } },
    infrastructureLogging: {
      keys: {
        appendOnly: idle("boolean"),
        colors: "boolean",
        ...sameShape("console stream", "object"),
        debug: { is: "boolean", items: "string regexp function", orOne: true },
        level: "=none =error =warn =info =log =verbose",
        progress: unsupported("warning", "Use ProgressPlugin."),
      },
    },
    loader: "object",
    mode: "=development =production =none",
    module: MODULE,
    node: { is: "false", keys: { global: "boolean =warn", __dirname: NODE_PATH, __filename: NODE_PATH } },
    optimization: OPTIMIZATION,
    output: OUTPUT,
    parallelism: "count",
    performance: {
      is: "false",
      keys: {
        assetFilter: "function",
        hints: "false =warning =error",
        maxAssetSize: "count",
        maxEntrypointSize: "count",
      },
    },
    plugins: { items: PLUGIN },
    profile: unsupported("warning", "Run Node with --cpu-prof, or use new ProgressPlugin({ profile: true })."),
    snapshot: idle({
      keys: {
        ...sameShape("immutablePaths managedPaths unmanagedPaths", PATTERNS),
        ...sameShape("buildDependencies contextModule module resolve resolveBuildDependencies", "object"),
      },
    }),
    stats: STATS,
    target: { ...STRINGS, is: "false", also: (value) => (value === "electron" || value === "atom") && OLDER_SPELLING },
    watchOptions: {
      keys: {
        followSymlinks: "boolean",
        stdin: unsupported("warning", "End the watcher with a signal, or call its close()."),
        aggregateTimeout: "count",
        ignored: { is: "function", items: "string regexp", orOne: true },
        poll: "boolean count",
      },
    },
  },
  unknown: (key) => (Object.hasOwn(HOMES, key) ? catalogue().unknownOption(key, HOMES[key]) : undefined),
};

export const isTopLevelOption = (key: string): boolean => Object.hasOwn(CONFIGURATION.keys!, key);

export const checkConfig = (config: unknown): Diagnostic[] => checkShape(config, CONFIGURATION, "");

/** For what an `entry` function gives. */
export const checkEntry = (entry: unknown): Diagnostic[] =>
  checkShape(entry, ENTRY, "entry()").filter(({ severity }) => severity === "error");
