import type { Compiler } from "../lib/compat/compiler";
import type { Configuration } from "../lib/config/options";
import { cleanNeedsPath } from "../lib/diagnostics/catalogue/hosts";
import { planClean } from "../lib/plugins/clean";

/**
 * `output.clean` for a stream, which writes nothing itself. Gives the function that removes what the last good build
 * no longer gives. Call it before `dest` writes, since the maps and the renamed files that it adds are unknown here.
 */
export function addCleaning(compiler: Compiler, config: Configuration): () => Promise<unknown> {
  let planned: (() => Promise<unknown>) | undefined;
  let isRebuild = false;
  if (config.output?.path === undefined) compiler.features.notices.push(cleanNeedsPath());
  else {
    compiler.hooks.emit.tap({ name: "vinyl-pack", stage: Infinity }, (compilation) => {
      if (compilation.getStats().hasErrors()) return;
      const { options, outputPath } = compiler;
      const names = compilation.outputFiles().keys();
      planned = planClean(options, compilation.getPath(outputPath), names, compilation.trace, undefined, isRebuild);
    });
  }
  return async () => {
    const clean = planned;
    planned = undefined;
    if (clean) isRebuild = true;
    await clean?.();
  };
}
