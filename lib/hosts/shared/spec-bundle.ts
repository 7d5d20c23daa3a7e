import path from "node:path";
import type { HostInput } from "../../compat/bundler";
import type { Configuration } from "../../config/options";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { type Configurations, listOf } from "./configuration";
import { partition } from "./merge";
import { requestFor } from "./requests";

export const SPEC_ENTRY = "specs";

const TABLE_FILE = ".vinyl-pack-specs.cjs";

/** What an application says about where its files go and how they start. A test bundle decides these itself. */
const OUTPUT_OF_AN_APPLICATION = [
  ...["filename", "chunkFilename", "cssFilename", "cssChunkFilename", "sourceMapFilename", "clean", "module", "iife"],
  ...["library", "libraryTarget", "libraryExport", "umdNamedDefine", "auxiliaryComment", "scriptType"],
  ...["chunkFormat", "chunkLoading", "workerChunkLoading", "workerPublicPath", "devtoolFallbackModuleFilenameTemplate"],
];
const PLUGINS_OF_AN_APPLICATION = new Set([
  ...["CommonsChunkPlugin", "RuntimeChunkPlugin", "SplitChunksPlugin"],
  ...["SourceMapDevToolPlugin", "EvalSourceMapDevToolPlugin", "EvalDevToolModulePlugin"],
  // One may delete the application's own output, and the other starts a server that never ends.
  ...["CleanWebpackPlugin", "BundleAnalyzerPlugin"],
]);

const isForNode = ({ target }: Configuration): boolean => /node|electron-main/.test(String(target));

/** An application's externals follow the format of its library, so they must outlive that. */
export function libraryTypeOf({ output = {} }: Configuration): string {
  const { library, libraryTarget, module } = output;
  const type = typeof library === "object" && "type" in library ? library.type : libraryTarget;
  return typeof type === "string" ? type : module ? "module" : "var";
}

export const isGlobalFormat = (type: string): boolean => ["var", "this", "window", "self", "global"].includes(type);

/** Of several configurations, the first for the platform that the specs run on. */
export function configForSpecs(configs: Configurations, platform: "web" | "node"): Configuration {
  const all = listOf(configs);
  return all.find((config) => isForNode(config) === (platform === "node")) ?? all[0] ?? {};
}

/** Keeps how an application's modules are made, and replaces how they are cut into files and started. */
export function asSpecBundle(config: Configuration, output: Configuration["output"]): Configuration {
  const [, rest] = partition(config, ["entry", "dependencies", "devServer", "watch"]);
  const [, keptOutput] = partition(config.output ?? {}, OUTPUT_OF_AN_APPLICATION);
  return {
    ...rest,
    mode: config.mode ?? "development",
    devtool: "source-map",
    performance: false,
    experiments: partition(config.experiments ?? {}, ["outputModule"])[1],
    optimization: { ...config.optimization, runtimeChunk: false, splitChunks: false },
    plugins: config.plugins?.filter((plugin) => plugin && !PLUGINS_OF_AN_APPLICATION.has(plugin.constructor?.name)),
    output: { ...keptOutput, devtoolModuleFilenameTemplate: "[absolute-resource-path]", ...output },
  };
}

/**
 * One entry that assigns to `holder` a list with a function for each spec, which runs it and gives its exports.
 * So the cost of the build does not grow with the number of specs that share a module.
 */
export function specTable(
  specs: readonly string[],
  context: string,
  holder: string,
): Required<Pick<HostInput, "piped" | "entries" | "replaceEntries">> {
  const file = path.join(context, TABLE_FILE);
  const rows = specs.map((spec) => `function () { return require(${JSON.stringify(requestFor(spec, context))}); }`);
  return {
    piped: [{ path: file, contents: Buffer.from(`${holder} = [\n${rows.join(",\n")}\n];\n`) }],
    // `!!` keeps the project's loaders, a coverage tool among them, away from it.
    entries: [{ name: SPEC_ENTRY, import: [`!!${requestFor(file, context)}`] }],
    replaceEntries: true,
  };
}

/** Import chains end at the spec, and not at the table, which the user never wrote. */
export const withoutTable = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  diagnostics.map((each) => ({ ...each, chain: each.chain?.filter((name) => !name.endsWith(TABLE_FILE)) }));
