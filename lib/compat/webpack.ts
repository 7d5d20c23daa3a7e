import type * as options from "../config/options";
import { builtInPlugins } from "../plugins/index";
import type * as assets from "./assets";
import type { Callback } from "./bundler";
import type * as compilation from "./compilation";
import type * as compiler from "./compiler";
import type { MultiConfiguration } from "./create-compiler";
import type * as errors from "./errors";
import { members } from "./members/index";
import type * as multiCompiler from "./multi-compiler";
import type * as multiStats from "./multi-stats";
import type * as stats from "./stats";
import type * as chunk from "./views/chunk";
import type * as module from "./views/module";
import type * as watching from "./watch/watching";

type Members = typeof members & typeof builtInPlugins;

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to give `export =` named types
declare namespace webpack {
  /** Makes a compiler. With a callback it also runs and closes it, or watches if the configuration says `watch`. */
  interface Webpack extends Members {
    (config?: Configuration, callback?: Callback<Stats>): Compiler;
    (config: MultiConfiguration, callback?: Callback<MultiStats>): MultiCompiler;
    readonly webpack: Webpack;
  }
  type Configuration = options.Configuration;
  type WebpackOptionsNormalized = options.Options;
  type Compiler = compiler.Compiler;
  type MultiCompiler = multiCompiler.MultiCompiler;
  type Compilation = compilation.Compilation;
  type Stats = stats.Stats;
  type MultiStats = multiStats.MultiStats;
  type StatsCompilation = stats.StatsCompilation;
  type Watching = watching.Watching;
  type WebpackError = errors.WebpackError;
  type Asset = assets.Asset;
  type Chunk = chunk.Chunk;
  type Module = module.Module;
  type NormalModule = module.NormalModule;
  interface WebpackPluginInstance {
    apply(compiler: Compiler): void;
  }
}

function start(config?: options.Configuration | MultiConfiguration, callback?: Callback<any>): unknown {
  const { createCompiler } = require("./create-compiler") as typeof import("./create-compiler");
  if (!callback) return createCompiler(config);
  try {
    const compiler = createCompiler(config);
    if ([compiler.options].flat().some(({ watch }) => watch)) compiler.watch(undefined, callback);
    else compiler.run((error, stats) => compiler.close((closeError) => callback(error ?? closeError ?? null, stats)));
    return compiler;
  } catch (error) {
    process.nextTick(callback, error);
    return null;
  }
}

const webpack = Object.defineProperties(start, {
  ...Object.getOwnPropertyDescriptors(builtInPlugins),
  ...Object.getOwnPropertyDescriptors(members),
  name: { value: "webpack" },
  webpack: { value: start, enumerable: true },
}) as unknown as webpack.Webpack;

export = webpack;
