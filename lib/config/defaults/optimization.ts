import type { Options, SplitChunksOptions } from "../options";
import { fill } from "../plain";

export function applyOptimizationDefaults({ optimization, mode, recordsInputPath, recordsOutputPath }: Options): void {
  const production = mode === "production";
  const ids = production ? "deterministic" : mode === "development" ? "named" : "natural";
  fill(optimization, {
    avoidEntryIife: production,
    checkWasmTypes: production,
    chunkIds: ids,
    concatenateModules: production,
    emitOnErrors: !production,
    flagIncludedChunks: production,
    inlineExports: production,
    innerGraph: production,
    mangleExports: production,
    mangleWasmImports: false,
    mergeDuplicateChunks: true,
    minimize: production,
    minimizer: ["..."],
    moduleIds: ids,
    nodeEnv: mode === "none" ? false : mode,
    portableRecords: Boolean(recordsInputPath || recordsOutputPath),
    providedExports: true,
    realContentHash: production,
    removeAvailableModules: true,
    removeEmptyChunks: true,
    runtimeChunk: false,
    sideEffects: production || "flag",
    splitChunks: {} as SplitChunksOptions,
    usedExports: production,
  });
  const { splitChunks } = optimization;
  if (!splitChunks) return;
  fill(splitChunks, {
    automaticNameDelimiter: "-",
    cacheGroups: {},
    chunks: "async",
    defaultSizeTypes: ["javascript", "css", "unknown"],
    enforceSizeThreshold: production ? 50_000 : 30_000,
    hidePathInfo: production,
    maxAsyncRequests: production ? 30 : Infinity,
    maxInitialRequests: production ? 30 : Infinity,
    minChunks: 1,
    minRemainingSize: mode === "development" ? 0 : undefined,
    minSize: production ? 20_000 : 10_000,
    usedExports: optimization.usedExports === true,
  });
  fill(splitChunks.cacheGroups, {
    default: { idHint: "", reuseExistingChunk: true, minChunks: 2, priority: -20 },
    defaultVendors: { idHint: "vendors", reuseExistingChunk: true, test: /[\\/]node_modules[\\/]/i, priority: -10 },
  });
}
