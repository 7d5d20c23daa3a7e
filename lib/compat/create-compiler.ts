import { applyDefaults, deriveFeatures } from "../config/defaults";
import { normalizeConfig } from "../config/normalize";
import type { Configuration } from "../config/options";

import { Compiler } from "./compiler";
import { tapped } from "./hooks/hook-set";
import type { MultiCompiler } from "./multi-compiler";

export type MultiConfiguration = readonly Configuration[] & { parallelism?: number };

function createOne(config: Configuration): Compiler {
  const { options, features } = normalizeConfig(config);

  const compiler = new Compiler(options.context, options, features);

  const { hooks } = compiler;
  const hasPlugins = options.plugins.length > 0 || options.optimization.minimizer?.some((each) => each !== "...");
  if (hasPlugins) {
    compiler.holdAlias();
    (require("../plugins/adopt") as typeof import("../plugins/adopt")).meetInstalledWebpack();
  }
  try {
    // A plugin may add to the list.
    for (const plugin of options.plugins) compiler.apply(plugin);
    applyDefaults(options, features);
    compiler.name = options.name;
    compiler.context = options.context;
    compiler.outputPath = options.output.path;
    tapped(hooks, "validate")?.call();
    tapped(hooks, "environment")?.call();
    tapped(hooks, "afterEnvironment")?.call();
    if (hasPlugins && options.optimization.minimize) {
      compiler.apply(...options.optimization.minimizer.filter((each) => each !== "..."));
    }
    deriveFeatures(options, features);
    compiler.ignoresEntryOption = tapped(hooks, "entryOption")?.call(options.context, options.entry) === true;
    tapped(hooks, "afterPlugins")?.call(compiler);
    tapped(hooks, "afterResolvers")?.call(compiler);
    tapped(hooks, "initialize")?.call();
  } finally {
    compiler.releaseAlias();
  }
  return compiler;
}

/** Checks the configuration and applies its plugins. Throws a `DiagnosticError` for a bad one. */
export function createCompiler(config?: Configuration): Compiler;
export function createCompiler(config: MultiConfiguration): MultiCompiler;
export function createCompiler(config?: Configuration | MultiConfiguration): Compiler | MultiCompiler;
export function createCompiler(config: Configuration | MultiConfiguration = {}): Compiler | MultiCompiler {
  if (!Array.isArray(config)) return createOne(config as Configuration);
  const { MultiCompiler } = require("./multi-compiler") as typeof import("./multi-compiler");
  return new MultiCompiler(config.map(createOne), { parallelism: (config as MultiConfiguration).parallelism });
}
