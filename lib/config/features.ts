import type { Diagnostic } from "../diagnostics/diagnostic";
import type { LibraryOptions } from "./options";

/** The options of `SourceMapDevToolPlugin` and its eval siblings. `devtool` is shorthand for one of these. */
export interface SourceMapFeature {
  readonly kind: "file" | "eval-source-map" | "eval";
  readonly options: Readonly<Record<string, unknown>>;
}

/** What `ContextReplacementPlugin` may read and change, before the folder is resolved and again after. */
export interface ContextDraft {
  request: string;
  /** The resolved folder; absent before resolving. */
  resource?: string;
  context: string;
  recursive: boolean;
  regExp: RegExp;
  /** Keys and their requests, in place of a listing of the folder. */
  map?: Record<string, string>;
}

export interface CommonsChunkFeature {
  readonly name?: string;
  readonly filename?: string;
  readonly chunks?: readonly string[];
  readonly minChunks?: number | ((module: unknown, count: number) => boolean);
  readonly minSize?: number;
  readonly children?: boolean;
  readonly async?: boolean | string;
}

/** The options of a mini-css-extract-plugin or extract-text-webpack-plugin that our own extraction stands in for. */
export interface CssExtractor {
  readonly id?: string | number;
  readonly filename: string | ((pathData: never, info?: never) => string);
  readonly chunkFilename: CssExtractor["filename"];
  readonly ignoreOrder: boolean;
  readonly allChunks: boolean;
  readonly runtime: boolean;
  readonly insert?: string | ((link: never) => void);
  readonly attributes?: Readonly<Record<string, string>>;
  readonly linkType?: string | false;
}

/**
 * What built-in plugins turn into. Their `apply` writes here, so that the engine runs no hook for them.
 * Nothing changes it during a build.
 */
export interface Features {
  /** Dotted names, or `typeof name`, and the code that replaces them. Nested objects are also listed key by key. */
  define: Record<string, string>;
  /** Definitions computed for each module that mentions them. */
  computedDefine: Record<
    string,
    { compute(module: { resource: string }): string; files: readonly string[]; cacheable: boolean }
  >;
  /** A free name, and the request that provides it followed by a property path. */
  provide: Record<string, readonly string[]>;
  hot: boolean;
  /** A failed build makes no hot update: the dev server shows its errors instead. */
  hotSkipsFailedBuilds?: boolean;
  labeledModules: boolean;
  ignore: ((request: string, directory: string) => boolean)[];
  contextReplacements: ((draft: ContextDraft) => void)[];
  /** Added after `options.externals`. */
  externals: { readonly type: string; readonly externals: unknown }[];
  /** Merged into the loader context of the modules that match. */
  loaderOptions: { matches(resource: string): boolean; readonly values: Readonly<Record<string, unknown>> }[];
  sourceMaps: SourceMapFeature[];
  commonsChunks: CommonsChunkFeature[];
  cssExtractors: CssExtractor[];
  maxChunks?: number;
  minChunkSize?: number;
  aggressiveMerging?: { readonly minSizeReduce: number };
  watchIgnore: (string | RegExp)[];
  /** Every export of every module is kept under its own name, because another build will ask for it. */
  keepAllExports: boolean;
  /** The user wrote `cache: false`, so one run may not reuse the work of another. */
  forbidsReuse?: boolean;
  /** Tried first after a bare loader name, so that `less` means `less-loader`. Only older configurations have any. */
  loaderSuffixes: string[];
  /** The older spellings that were met, each with today's. `deriveFeatures` makes one notice of them. */
  translations: Map<string, string>;
  /** What there is to say about the configuration and the built-in plugins. An error fails every build. */
  notices: Diagnostic[];
}

export function createFeatures(): Features {
  return {
    define: Object.create(null),
    computedDefine: Object.create(null),
    provide: Object.create(null),
    hot: false,
    labeledModules: false,
    ignore: [],
    contextReplacements: [],
    externals: [],
    loaderOptions: [],
    sourceMaps: [],
    commonsChunks: [],
    cssExtractors: [],
    watchIgnore: [],
    keepAllExports: false,
    loaderSuffixes: [],
    translations: new Map(),
    notices: [],
  };
}

/** One entry of one build, whether it came from `entry`, a piped file or a plugin. */
export interface Entry {
  /** Without a name, the requests are added to the front of every named entry. */
  readonly name: string | undefined;
  readonly import: readonly string[];
  /** The folder that `import` is resolved from; `options.context` by default. */
  readonly context?: string;
  readonly dependOn?: readonly string[];
  readonly filename?: string | ((pathData: never, info?: never) => string);
  readonly runtime?: string | false;
  readonly library?: LibraryOptions;
  readonly layer?: string | null;
  readonly publicPath?: string | ((pathData: never, info?: never) => string);
  readonly baseUri?: string;
  readonly chunkLoading?: string | false;
  readonly asyncChunks?: boolean;
}
