import { once } from "../../cache/once";
import type { Recipe } from "../../load/types";
import type { Compilation } from "../compilation";
import { tapped } from "../hooks/hook-set";

const tapsAtStart = new WeakMap<object, number>();

/** The taps through which a loader takes part in later steps of every build. */
function countTaps({ compiler }: Compilation): number {
  const names = ["compilation", "thisCompilation", "afterCompile"] as const;
  return names.reduce((count, name) => count + (tapped(compiler.hooks, name)?.taps.length ?? 0), 0);
}

/** Adds the members through which loaders reach the plugin API. They are own and enumerable: url-loader copies them. */
export function prepareLoaderContext(compilation: Compilation, context: Record<string, any>, recipe: Recipe): void {
  const module = compilation.views.moduleFor(recipe);
  compilation.compiler.holdAlias();
  module.reset();
  tapsAtStart.set(module, countTaps(compilation));
  module.loaderContext = context;
  context._compiler = compilation.compiler;
  context._compilation = compilation;
  context._module = module;
  context.getLogger = (name?: string) => {
    const loader = context.loaders?.[context.loaderIndex]?.path;
    return compilation.getLogger(
      once(() => [compilation.requestShortener.shorten(loader), name, recipe.name].filter(Boolean).join("|")),
    );
  };
  tapped(compilation.moduleHooks, "loader")?.call(context, module);
  tapped(compilation.hooks, "normalModuleLoader")?.call(context, module);
}

export function afterLoaders(compilation: Compilation, recipe: Recipe): { sideEffects?: boolean; cacheable: boolean } {
  const module = compilation.views.moduleFor(recipe);
  module.fileDependencies?.addAll(module.loaderContext?.getDependencies() ?? []);
  module.loaderContext = undefined;
  const free = module.factoryMeta?.sideEffectFree;
  // ts-loader reports type errors from taps that its first run adds. If every result came from a cache, a new compiler
  // would have no such taps, and the errors would vanish.
  const cacheable = tapsAtStart.get(module) === countTaps(compilation);
  return { sideEffects: free === undefined ? undefined : !free, cacheable };
}
