import type { Recipe } from "../../load/types";
import type { Compilation } from "../compilation";
import { tapped } from "../hooks/hook-set";

/** Adds the members through which loaders reach the plugin API. They are own and enumerable: url-loader copies them. */
export function prepareLoaderContext(compilation: Compilation, context: Record<string, any>, recipe: Recipe): void {
  const module = compilation.views.moduleFor(recipe);
  compilation.compiler.holdAlias();
  module.reset();
  module.loaderContext = context;
  context._compiler = compilation.compiler;
  context._compilation = compilation;
  context._module = module;
  context.getLogger = (name?: string) => {
    const loader = context.loaders?.[context.loaderIndex]?.path;
    return compilation.getLogger(() =>
      [compilation.requestShortener.shorten(loader), name, recipe.name].filter(Boolean).join("|"),
    );
  };
  tapped(compilation.moduleHooks, "loader")?.call(context, module);
  tapped(compilation.hooks, "normalModuleLoader")?.call(context, module);
}

export function afterLoaders(compilation: Compilation, recipe: Recipe): { sideEffects?: boolean } {
  const module = compilation.views.moduleFor(recipe);
  module.loaderContext = undefined;
  const free = module.factoryMeta?.sideEffectFree;
  return { sideEffects: free === undefined ? undefined : !free };
}
