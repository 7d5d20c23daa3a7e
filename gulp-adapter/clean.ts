import type { Compiler } from "../lib/compat/compiler";
import type { Configuration } from "../lib/config/options";
import { cleanNeedsPath } from "../lib/diagnostics/catalogue/hosts";
import { planClean } from "../lib/plugins/clean";

/** `output.clean` for a stream, which writes nothing itself: it removes what a good build no longer gives. */
export function addCleaning(compiler: Compiler, config: Configuration): void {
  if (config.output?.path === undefined) {
    compiler.features.notices.push(cleanNeedsPath());
    return;
  }
  let isRebuild = false;
  // Before `dest` writes, since the maps and the renamed files that it adds are unknown here.
  compiler.hooks.emit.tapPromise({ name: "vinyl-pack", stage: Infinity }, async (compilation) => {
    if (compilation.getStats().hasErrors()) return;
    const { options, outputPath } = compiler;
    const names = compilation.outputFiles().keys();
    await planClean(options, compilation.getPath(outputPath), names, compilation.trace, undefined, isRebuild)();
    isRebuild = true;
  });
}
