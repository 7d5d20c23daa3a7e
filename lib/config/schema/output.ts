import path from "node:path";
import {
  catalogue,
  type Compound,
  describeValue,
  idle,
  OLDER_SPELLING,
  sameShape,
  type Shape,
  unsupported,
} from "../shape";

export const STRINGS: Compound = { items: "string", orOne: true };
export const CHUNK_LOADING = "false =jsonp =import-scripts =require =async-node =import";

export const COMMON_LIBRARY_TYPES =
  "=var =module =assign =this =window =self =global =commonjs =commonjs2 =commonjs-module =commonjs-static " +
  "=amd =amd-require =umd =umd2 =jsonp =system";
const LIBRARY_TYPE = `${COMMON_LIBRARY_TYPES} =assign-properties =modern-module`;

const UMD_NAMES = { amd: "string", commonjs: "string", root: STRINGS };
const LIBRARY_NAME: Compound = { is: "string", items: "string", keys: UMD_NAMES };
const COMMENT: Compound = { is: "string", keys: sameShape("amd commonjs commonjs2 root", "string") };

export const LIBRARY: Compound = {
  keys: {
    amdContainer: "string",
    auxiliaryComment: COMMENT,
    export: STRINGS,
    name: LIBRARY_NAME,
    type: LIBRARY_TYPE,
    umdNamedDefine: "boolean",
  },
  required: ["type"],
};

export const FILENAME: Compound = {
  is: "string function",
  also(value, place) {
    if (typeof value !== "string") return undefined;
    if (value === "" || path.isAbsolute(value)) {
      return catalogue().invalidOption(place, "a name relative to `output.path`", describeValue(value));
    }
    return value.includes("[hash") && OLDER_SPELLING;
  },
};

const ENVIRONMENT =
  "arrowFunction asyncFunction bigIntLiteral const deferImport destructuring document domAppendRemove domIterable " +
  "dynamicImport dynamicImportInWorker forOf generator globalThis hasOwn importMetaDirnameAndFilename let " +
  "logicalAssignment methodShorthand module modulePreload nodeBuiltinModuleGetter nodePrefixForCoreModules " +
  "objectAssign optionalChaining sourceImport spread symbol templateLiteral topLevelAwait uint8ArrayFromBase64";

const USE_HTML_PLUGIN = unsupported("error", "Use html-webpack-plugin.");

const keys: Record<string, Shape> = {
  ...sameShape("chunkFilename cssChunkFilename cssFilename filename workerChunkFilename", FILENAME),
  ...sameShape("hotUpdateChunkFilename hotUpdateMainFilename", { ...FILENAME, is: "string" }),
  ...sameShape("assetModuleFilename publicPath", "string function"),
  ...sameShape("devtoolFallbackModuleFilenameTemplate devtoolModuleFilenameTemplate hashFunction", "string function"),
  ...sameShape("asyncChunks charset compareBeforeEmit iife module umdNamedDefine", "boolean"),
  ...sameShape("strictModuleErrorHandling strictModuleExceptionHandling", "boolean"),
  ...sameShape("amdContainer chunkLoadingGlobal devtoolNamespace globalObject hashDigest hashSalt", "string"),
  ...sameShape("hotUpdateGlobal importFunctionName importMetaName sourceMapFilename sourcePrefix uniqueName", "string"),
  workerPublicPath: "string",
  ...sameShape("chunkLoadRetries chunkLoadTimeout hashDigestLength", "count"),
  ...sameShape("chunkLoading workerChunkLoading", CHUNK_LOADING),
  ...sameShape("wasmLoading wasmStreamingFallback webassemblyModuleFilename workerWasmLoading", idle("boolean string")),
  ...sameShape("enabledChunkLoadingTypes enabledLibraryTypes enabledWasmLoadingTypes", idle({ items: "string" })),
  ...sameShape("html htmlChunkFilename htmlFilename", USE_HTML_PLUGIN),
  allowOutside: unsupported("error", "Choose an `output.path` that lies above all the files."),
  auxiliaryComment: COMMENT,
  chunkFormat: "false =array-push =commonjs =module",
  clean: { is: "boolean", keys: { dry: "boolean", keep: "string regexp function" } },
  copy: unsupported("error", "Use copy-webpack-plugin, or gulp.src and gulp.dest."),
  crossOriginLoading: "false =anonymous =use-credentials",
  environment: { keys: sameShape(ENVIRONMENT, "boolean") },
  library: {
    ...LIBRARY_NAME,
    keys: { ...LIBRARY.keys, ...UMD_NAMES },
    also: (value, place) =>
      typeof value === "object" &&
      "name" in value! &&
      !("type" in value) &&
      catalogue().invalidOption(`${place}.type`, 'a format such as "umd" or "module"', "missing"),
  },
  ignoreBrowserWarnings: unsupported("warning", "Remove it."),
  libraryExport: STRINGS,
  libraryTarget: LIBRARY_TYPE,
  path: { is: "string", also: (value) => !path.isAbsolute(value as string) && OLDER_SPELLING },
  pathinfo: "boolean =verbose",
  resourceHints: unsupported("warning", "Use the webpackPrefetch and webpackPreload comments."),
  scriptType: "false =text/javascript =module",
  strictModuleResolution: unsupported("warning", "Remove it."),
  trustedTypes: { is: "true string", keys: { policyName: "string", onPolicyCreationFailure: "=continue =stop" } },
};

export const OUTPUT: Compound = { keys };
