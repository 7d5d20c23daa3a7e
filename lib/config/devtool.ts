import type { SourceMapFeature } from "./features";
import type { OutputOptions } from "./options";

export const DEVTOOL =
  /^(?:eval|(?:inline-|hidden-|eval-)?(?:nosources-)?(?:cheap-(?:module-)?)?source-map(?:-debugids)?)$/;

/** The options of the source map plugin that a `devtool` stands for. */
export function sourceMapFeatureOf(devtool: string, output: OutputOptions): SourceMapFeature {
  const naming = { moduleFilenameTemplate: output.devtoolModuleFilenameTemplate, namespace: output.devtoolNamespace };
  if (devtool === "eval") return { kind: "eval", options: naming };
  const words = new Set(devtool.split("-"));
  return {
    kind: words.has("eval") ? "eval-source-map" : "file",
    options: {
      ...naming,
      fallbackModuleFilenameTemplate: output.devtoolFallbackModuleFilenameTemplate,
      filename: words.has("inline") ? null : output.sourceMapFilename,
      append: words.has("hidden") ? false : undefined,
      module: words.has("module") || !words.has("cheap"),
      columns: !words.has("cheap"),
      noSources: words.has("nosources"),
      debugIds: words.has("debugids"),
    },
  };
}
