import type { CssExtractor, Features } from "../../config/features";

type Filename = CssExtractor["filename"];

/** What instances of the two plugins hold. Only extract-text-webpack-plugin has `id`, and `filename` at the top. */
interface ExtractPlugin {
  readonly id?: string | number;
  readonly filename?: string | ((getPath: (template: string) => string) => string);
  /** `moduleFilename` is mini-css-extract-plugin's before 1.0, where its default gives `filename`. */
  readonly options?: Partial<CssExtractor> & { readonly moduleFilename?: (chunk: unknown) => string };
}

/** Lazy chunks need names of their own, so a name that would be the same for all gets the id. */
function chunkFilenameOf(filename: Filename): Filename {
  if (typeof filename === "function") return "[id].css";
  return /\[(?:name|id|chunkhash|contenthash)/.test(filename) ? filename : filename.replace(/[^/]*(?:\?|$)/, "[id].$&");
}

/** extract-text-webpack-plugin spells a hash `[md5:contenthash:hex:20]`, and hands a function `getPath`. */
function translateFilename(filename: NonNullable<ExtractPlugin["filename"]>): Filename {
  const translate = (template: string): string => template.replace(/\[\w+:contenthash/g, "[contenthash");
  if (typeof filename === "string") return translate(filename);
  const { fillPathTemplate } = require("../../naming/path-template") as typeof import("../../naming/path-template");
  return (pathData, info) => filename((template) => fillPathTemplate(translate(template), pathData, info));
}

/** The plugin to apply in place of an instance of mini-css-extract-plugin or extract-text-webpack-plugin. */
export function substituteExtractPlugin(instance: object): { apply(compiler: { features: Features }): void } {
  const { id, filename: oldFilename, options = {} }: ExtractPlugin = instance;
  const { ignoreOrder = false, allChunks = false, runtime = true, insert, attributes, linkType = "text/css" } = options;
  const { moduleFilename } = options;
  const given = oldFilename ? translateFilename(oldFilename) : (options.filename ?? "[name].css");
  const filename: Filename = moduleFilename ? ({ chunk }) => moduleFilename(chunk) : given;
  const chunkFilename = options.chunkFilename ?? chunkFilenameOf(given);
  const extractor = { id, filename, chunkFilename, ignoreOrder, allChunks, runtime, insert, attributes, linkType };
  return {
    apply: ({ features }) => void features.cssExtractors.push(extractor),
  };
}
