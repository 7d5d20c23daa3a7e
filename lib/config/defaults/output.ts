import path from "node:path";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { Environment, Filename, LibraryName, Options, OutputOptions } from "../options";
import { fill } from "../plain";
import type { Traits } from "../platform";
import { readManifest } from "../project";

/** Taken for granted unless a target lacks them. */
const ASSUMED: readonly (keyof Environment)[] = [
  "arrowFunction",
  "asyncFunction",
  "bigIntLiteral",
  "const",
  "let",
  "destructuring",
  "document",
  "forOf",
  "generator",
  "methodShorthand",
  "modulePreload",
  "nodePrefixForCoreModules",
  "optionalChaining",
  "spread",
  "symbol",
  "templateLiteral",
  "topLevelAwait",
];
/** Used only where a target is known to have them. */
const NOT_ASSUMED: readonly (keyof Environment)[] = [
  "globalThis",
  "hasOwn",
  "importMetaDirnameAndFilename",
  "logicalAssignment",
  "nodeBuiltinModuleGetter",
  "objectAssign",
];
/** Whatever can run ES module output has these. */
const COME_WITH_MODULES: readonly (keyof Environment)[] = ["dynamicImport", "dynamicImportInWorker", "module"];

function environmentOf(traits: Traits, hasTarget: boolean, isModule: boolean): Environment {
  const environment: Environment = {};
  const decide = (name: keyof Environment, unknown: boolean | undefined): void => {
    environment[name] = traits[name] === undefined ? unknown : traits[name] === true;
  };
  for (const name of ASSUMED) decide(name, hasTarget);
  for (const name of NOT_ASSUMED) decide(name, hasTarget && undefined);
  for (const name of COME_WITH_MODULES) decide(name, isModule || (hasTarget && undefined));
  return environment;
}

function libraryNameOf(name: LibraryName | undefined): string {
  if (Array.isArray(name)) return name.join(".");
  return typeof name === "object" ? libraryNameOf(name.root) : (name ?? "");
}

function uniqueNameOf({ output, context }: Options): string {
  // The name goes into templates, where its own placeholders must stay text.
  const fromLibrary = libraryNameOf(output.library?.name)
    .replace(/^\[\w+\]\.|\.\[\w+\](?=\.|$)/g, "")
    .replace(/\[\w+\]/g, "");
  const name = fromLibrary || readManifest(context).name;
  return typeof name === "string" ? name : "";
}

const toIdentifier = (text: string): string => text.replace(/^[^a-z$_]/i, "_$&").replace(/[^a-z\d$]+/gi, "_");

/** Chunks need names of their own, so a template that would give them all the same one gets `[id].` in front. */
function chunkFilenameOf(filename: Filename, extension: string): string {
  if (typeof filename === "function") return `[id].${extension}`;
  if (/\[(?:name|id|chunkhash|contenthash)(?::[^\]]+)?\]/.test(filename)) return filename;
  return filename.replace(/(^|\/)([^/]*(?:\?|$))/, "$1[id].$2");
}

function stylesheetNameOf(script: Filename): string {
  if (typeof script === "function") return "[id].css";
  const renamed = script.replace(/\.[mc]?js(?=\?|$)/, ".css");
  return renamed === script ? script.replace(/\?|$/, ".css$&") : renamed;
}

function chunkFormatOf({ output, target }: Options, traits: Traits): string {
  if (output.module) return "module";
  if (traits.document || (traits.document === false && traits.web && !traits.node)) return "array-push";
  if (traits.node) return "commonjs";
  const catalogue =
    require("../../diagnostics/catalogue/config") as typeof import("../../diagnostics/catalogue/config");
  throw new DiagnosticError([catalogue.noChunkFormat(target)]);
}

function chunkLoadingOf(output: OutputOptions, traits: Traits, inWorker: boolean): string | false {
  switch (output.chunkFormat) {
    case "array-push":
      if (traits.web === false) return false;
      return traits.document === false || inWorker ? "import-scripts" : "jsonp";
    case "commonjs":
      if (traits.node === false) return false;
      return traits.require === false ? "async-node" : traits.node ? "require" : false;
    case "module":
      return "import";
    default:
      return false;
  }
}

export function applyOutputDefaults(options: Options, traits: Traits): void {
  const { output, experiments } = options;
  const entries = typeof options.entry === "function" ? [] : Object.values(options.entry);
  const libraryTypes = [output, ...entries].flatMap(({ library }) => library?.type ?? []);
  output.module ??=
    experiments.outputModule ??
    (libraryTypes.some((type) => type === "module" || type === "modern-module") || traits.universal === true);
  const extension = output.module ? "mjs" : "js";
  output.path = path.resolve(output.path ?? "dist");
  output.uniqueName ??= uniqueNameOf(options);
  output.filename ??= `[name].${extension}`;
  output.chunkFilename ??= chunkFilenameOf(output.filename, extension);
  output.chunkFormat ??= chunkFormatOf(options, traits);
  fill(output.environment, environmentOf(traits, options.target !== false, output.module));

  const suffix = toIdentifier(output.uniqueName);
  const wasmLoading = traits.node ? "async-node" : traits.web ? "fetch" : false;
  const hasGlobalThis = output.environment.globalThis || traits.universal;
  fill(output, {
    assetModuleFilename: "[hash][ext][query][fragment]",
    asyncChunks: true,
    charset: !experiments.futureDefaults,
    chunkLoading: chunkLoadingOf(output, traits, false),
    chunkLoadingGlobal: `webpackChunk${suffix}`,
    chunkLoadRetries: 0,
    chunkLoadTimeout: 120_000,
    compareBeforeEmit: true,
    crossOriginLoading: false,
    cssChunkFilename: stylesheetNameOf(output.chunkFilename),
    cssFilename: stylesheetNameOf(output.filename),
    devtoolNamespace: output.uniqueName,
    globalObject: traits.node ? "global" : hasGlobalThis ? "globalThis" : "self",
    hashDigest: "hex",
    hashDigestLength: experiments.futureDefaults ? 16 : 20,
    hashFunction: experiments.futureDefaults ? "xxhash64" : "md4",
    hotUpdateChunkFilename: `[id].[fullhash].hot-update.${extension}`,
    hotUpdateGlobal: `webpackHotUpdate${suffix}`,
    hotUpdateMainFilename: `[runtime].[fullhash].hot-update.json${output.module ? ".mjs" : ""}`,
    iife: !output.module,
    importFunctionName: "import",
    importMetaName: "import.meta",
    pathinfo: options.mode === "development",
    scriptType: output.module && "module",
    sourceMapFilename: "[file].map[query]",
    strictModuleErrorHandling: false,
    strictModuleExceptionHandling: false,
    wasmLoading,
    webassemblyModuleFilename: "[hash].module.wasm",
    workerChunkFilename: output.chunkFilename,
    workerChunkLoading: chunkLoadingOf(output, traits, true),
    workerPublicPath: "",
    workerWasmLoading: wasmLoading,
  });
  output.publicPath ??= traits.document || traits.webworker || output.scriptType === "module" ? "auto" : "";
  if (output.trustedTypes) {
    const policyName = output.uniqueName.replace(/[^\w\-#=/@.%]+/g, "_") || "webpack";
    fill(output.trustedTypes, { policyName, onPolicyCreationFailure: "stop" });
  }

  const listed = (given: string[] | undefined, inUse: (string | false | undefined)[]): string[] =>
    [...new Set([...(given ?? []), ...inUse])].filter((type): type is string => Boolean(type) && type !== "...");
  const chunkLoadings = [output.chunkLoading, output.workerChunkLoading, ...entries.map((each) => each.chunkLoading)];
  output.enabledLibraryTypes = listed(output.enabledLibraryTypes, libraryTypes);
  output.enabledChunkLoadingTypes = listed(output.enabledChunkLoadingTypes, chunkLoadings);
  output.enabledWasmLoadingTypes = listed(output.enabledWasmLoadingTypes, [output.wasmLoading]);
}
