/** What a file name's placeholders are filled from. */
export interface FilenameData {
  readonly hash?: string;
  readonly contentHash?: string;
  readonly contentHashType?: string;
  readonly filename?: string;
  readonly runtime?: unknown;
  readonly url?: string;
  readonly chunk?: { readonly id?: string | number | null; readonly name?: string; readonly hash?: string };
  readonly module?: unknown;
}

/** A method's type, so that a user's function may name a richer type for its parameter. */
export type Callback<Parameters extends unknown[], Result> = { call(...parameters: Parameters): Result }["call"];

export type Filename = string | Callback<[pathData: FilenameData, info?: Record<string, unknown>], string>;

export interface UmdNames {
  amd?: string;
  commonjs?: string;
  root?: string | string[];
}

export type LibraryName = string | string[] | UmdNames;

export type AuxiliaryComment = string | { amd?: string; commonjs?: string; commonjs2?: string; root?: string };

export interface LibraryOptions {
  type: string;
  name?: LibraryName;
  export?: string | string[];
  auxiliaryComment?: AuxiliaryComment;
  umdNamedDefine?: boolean;
  amdContainer?: string;
}

/** The syntax and globals that generated code may use. Undefined means unknown, which counts as no. */
export interface Environment {
  arrowFunction?: boolean;
  asyncFunction?: boolean;
  bigIntLiteral?: boolean;
  const?: boolean;
  let?: boolean;
  destructuring?: boolean;
  document?: boolean;
  dynamicImport?: boolean;
  dynamicImportInWorker?: boolean;
  forOf?: boolean;
  generator?: boolean;
  globalThis?: boolean;
  hasOwn?: boolean;
  importMetaDirnameAndFilename?: boolean;
  logicalAssignment?: boolean;
  methodShorthand?: boolean;
  module?: boolean;
  modulePreload?: boolean;
  nodeBuiltinModuleGetter?: boolean;
  nodePrefixForCoreModules?: boolean;
  objectAssign?: boolean;
  optionalChaining?: boolean;
  spread?: boolean;
  symbol?: boolean;
  templateLiteral?: boolean;
  topLevelAwait?: boolean;
}

export interface CleanOptions {
  dry?: boolean;
  keep?: string | RegExp | ((name: string) => boolean | undefined);
}

export interface HashLike {
  update(data: string | Buffer, encoding?: string): unknown;
  digest(encoding?: string): string | Buffer;
}

export type ModuleFilenameTemplate = string | Callback<[info: Record<string, unknown>], string>;

export interface OutputOptions {
  assetModuleFilename: Filename;
  asyncChunks: boolean;
  charset: boolean;
  chunkFilename: Filename;
  /** `array-push`, `commonjs` or `module`. */
  chunkFormat: string | false;
  /** `jsonp`, `import-scripts`, `require`, `async-node` or `import`. */
  chunkLoading: string | false;
  chunkLoadingGlobal: string;
  /** How many times a chunk that failed to load is asked for again before its promise rejects. */
  chunkLoadRetries: number;
  chunkLoadTimeout: number;
  clean?: boolean | CleanOptions;
  compareBeforeEmit: boolean;
  crossOriginLoading: false | "anonymous" | "use-credentials";
  cssChunkFilename: Filename;
  cssFilename: Filename;
  devtoolFallbackModuleFilenameTemplate?: ModuleFilenameTemplate;
  devtoolModuleFilenameTemplate?: ModuleFilenameTemplate;
  devtoolNamespace: string;
  enabledChunkLoadingTypes: string[];
  enabledLibraryTypes: string[];
  enabledWasmLoadingTypes: string[];
  environment: Environment;
  filename: Filename;
  globalObject: string;
  hashDigest: string;
  hashDigestLength: number;
  hashFunction: string | (new () => HashLike);
  hashSalt?: string;
  hotUpdateChunkFilename: string;
  hotUpdateGlobal: string;
  hotUpdateMainFilename: string;
  ignoreBrowserWarnings?: boolean;
  iife: boolean;
  importFunctionName: string;
  importMetaName: string;
  library?: LibraryOptions;
  module: boolean;
  /** Absolute. */
  path: string;
  pathinfo: boolean | "verbose";
  publicPath: Filename;
  scriptType: false | "text/javascript" | "module";
  sourceMapFilename: string;
  sourcePrefix?: string;
  strictModuleErrorHandling: boolean;
  strictModuleExceptionHandling: boolean;
  trustedTypes?: { policyName: string; onPolicyCreationFailure: "continue" | "stop" };
  uniqueName: string;
  wasmLoading: string | false;
  webassemblyModuleFilename: string;
  workerChunkFilename: Filename;
  workerChunkLoading: string | false;
  workerPublicPath: string;
  workerWasmLoading: string | false;
}

export interface OutputConfiguration extends Partial<Omit<OutputOptions, "library" | "trustedTypes">> {
  library?: LibraryName | LibraryOptions;
  libraryTarget?: string;
  libraryExport?: string | string[];
  auxiliaryComment?: AuxiliaryComment;
  umdNamedDefine?: boolean;
  amdContainer?: string;
  trustedTypes?: true | string | Partial<NonNullable<OutputOptions["trustedTypes"]>>;
}
