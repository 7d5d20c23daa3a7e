import type { Plain } from "../plain";
import {
  ALWAYS_ON,
  catalogue,
  type Compound,
  describeValue,
  idle,
  OLDER_SPELLING,
  sameShape,
  unsupported,
} from "../shape";
import { FILENAME } from "./output";

export const PLUGIN: Compound = {
  is: "object function falsy",
  also(value, place) {
    const isClass = typeof value === "function" && typeof value.prototype?.apply === "function";
    if (isClass) return catalogue().invalidOption(place, "an instance, made with `new`", `the class ${value.name}`);
    return (
      typeof value === "object" &&
      value !== null &&
      typeof (value as Plain).apply !== "function" &&
      catalogue().invalidOption(place, "a function or an object with an `apply` method", describeValue(value))
    );
  },
};

const SPLIT_SETTINGS = {
  ...sameShape("enforceSizeThreshold maxAsyncSize maxInitialSize maxSize minRemainingSize minSize minSizeReduction", {
    is: "count",
    values: "count",
  }),
  ...sameShape("maxAsyncRequests maxInitialRequests minChunks", "count"),
  automaticNameDelimiter: "string",
  chunks: "=initial =async =all regexp function",
  filename: FILENAME,
  name: "false string function",
  usedExports: idle("boolean"),
};

const CACHE_GROUP: Compound = {
  is: "false string regexp function",
  keys: {
    ...SPLIT_SETTINGS,
    ...sameShape("layer test type", "string regexp function"),
    ...sameShape("enforce reuseExistingChunk", "boolean"),
    idHint: "string",
    priority: "number",
  },
};

export const SPLIT_CHUNKS: Compound = {
  is: "false",
  keys: {
    ...SPLIT_SETTINGS,
    cacheGroups: {
      values: CACHE_GROUP,
      also(groups) {
        // webpack 4 called the default group `vendors`.
        const { vendors, defaultVendors } = groups as Record<string, Plain | false | undefined>;
        return vendors === false && defaultVendors === undefined && OLDER_SPELLING;
      },
    },
    dedupDepth: unsupported("warning", "Remove it."),
    defaultSizeTypes: { items: "string" },
    fallbackCacheGroup: { keys: SPLIT_SETTINGS },
    hidePathInfo: "boolean",
  },
};

export const OPTIMIZATION: Compound = {
  keys: {
    ...sameShape("avoidEntryIife checkWasmTypes flagIncludedChunks mangleWasmImports portableRecords", idle("boolean")),
    ...sameShape("concatenateModules emitOnErrors inlineExports mergeDuplicateChunks minimize", "boolean"),
    ...sameShape("providedExports removeEmptyChunks", "boolean"),
    ...sameShape("innerGraph realContentHash removeAvailableModules", ALWAYS_ON),
    chunkIds: "false =natural =named =deterministic =size =total-size",
    mangleExports: "boolean =size =deterministic",
    minimizeOptions: unsupported("warning", "Give terser-webpack-plugin with those options as a `minimizer`."),
    minimizer: { items: { ...PLUGIN, is: `${PLUGIN.is} =...` } },
    moduleIds: {
      is: "false =natural =named =deterministic =size =hashed",
      also: (ids) => ids === "hashed" && OLDER_SPELLING,
    },
    nodeEnv: "false string",
    noEmitOnErrors: { is: "boolean", also: () => OLDER_SPELLING },
    runtimeChunk: { is: "boolean =single =multiple", keys: { name: "string function" } },
    sideEffects: "boolean =flag",
    splitChunks: SPLIT_CHUNKS,
    usedExports: "boolean =global",
  },
};
