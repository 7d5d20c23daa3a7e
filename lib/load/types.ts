import type { Diagnostic } from "../diagnostics/diagnostic";
import type { SourceMap, Trace } from "../input/types";

export interface LoaderUse {
  /** An absolute path. */
  readonly loader: string;
  readonly options?: string | Record<string, unknown>;
  readonly ident?: string;
  /** Where the loader's extension or its package.json says. */
  readonly type?: "module" | "commonjs";
}

/** A request, and where it was made. */
export interface ModuleRequest {
  readonly request: string;
  readonly directory: string;
  /** A key of `resolve.byDependency`: `esm`, `commonjs`, `amd`, `url`, `worker`, `css-import` and so on. */
  readonly dependencyType: string;
  readonly issuer?: Recipe;
  /** The layer of an entry. Other requests inherit their issuer's. */
  readonly layer?: string;
  readonly attributes?: Readonly<Record<string, string>>;
}

/** How to make one module: the resolved file, and what the rules say about it. */
export interface Recipe {
  /** Equal for two requests exactly when they mean the same module. Holds absolute paths. */
  readonly identifier: string;
  /** The resource and its inline loaders, relative to the context: `./src/a.js`. The same on every machine. */
  readonly name: string;
  /** The whole identifier in that form, where `name` leaves something out and so may be shared by two modules. */
  readonly qualifiedName?: string;
  /** `javascript/auto`, `javascript/esm`, `javascript/dynamic`, `json`, `css`, `css/auto`, `asset/resource`... */
  readonly type: string;
  readonly layer?: string;
  /** `path`, `query` and `fragment` together, or a `data:` URI. */
  readonly resource: string;
  /** Undefined for a module with no file. */
  readonly path: string | undefined;
  readonly query: string;
  readonly fragment: string;
  readonly matchResource?: string;
  readonly loaders: readonly LoaderUse[];
  /** `module.parser` for the type, merged with the rules'. Modules with equal settings share one object. */
  readonly parser: Readonly<Record<string, unknown>>;
  readonly generator: Readonly<Record<string, unknown>>;
  /** The rules' `resolve`, for this module's own requests. */
  readonly resolve?: Readonly<Record<string, unknown>>;
  /** From the rules or package.json. Undefined when neither says. */
  readonly sideEffects?: boolean;
  readonly noParse: boolean;
  /** The built-in TypeScript and JSX step runs after the loaders. */
  readonly transpile: boolean;
  /** The map that the file's `sourceMappingURL` comment names is its input map. */
  readonly extractSourceMap?: boolean;
  /** The layer, supports and media conditions of the `@import` that asked for a stylesheet. */
  readonly attributes?: Readonly<Record<string, string>>;
}

export type Plan =
  | { readonly kind: "module"; readonly recipe: Recipe }
  /** An alias or a `browser` field says `false`: an empty module. */
  | { readonly kind: "empty"; readonly identifier: string; readonly name: string }
  /** A plugin dropped the request: it throws when run, and the build does not fail. */
  | { readonly kind: "ignored" }
  /** The diagnostic has no place yet. The graph gives it the request's. */
  | { readonly kind: "failed"; readonly diagnostic: Diagnostic };

/** The folders of a context. */
export type DirectoryPlan =
  | {
      readonly kind: "directories";
      /** Several for an alias with several targets, and none for an alias of `false`. */
      readonly directories: readonly string[];
      readonly query: string;
      readonly fragment: string;
      /** The inline loaders, with absolute paths, to put before each file's request. */
      readonly prefix: string;
    }
  | Extract<Plan, { kind: "ignored" | "failed" }>;

/** A file that a loader or an asset module adds to the output. */
export interface EmittedFile {
  readonly name: string;
  readonly contents: Buffer | string;
  readonly map?: SourceMap;
  readonly info?: Readonly<Record<string, unknown>>;
}

export interface Loaded {
  /** Bytes for the asset types, else decoded text. Undefined when loading failed. */
  readonly contents: string | Buffer | undefined;
  /** From `contents` to the original files, with absolute `sources`. */
  readonly map?: SourceMap;
  readonly emitted: readonly EmittedFile[];
  readonly diagnostics: readonly Diagnostic[];
  readonly trace: Trace;
  readonly buildDependencies: readonly string[];
  readonly cacheable: boolean;
  /** Set when a loader overrules the recipe. */
  readonly sideEffects?: boolean;
}

/** What other people's plugins add to resolving and loading. Each member is absent unless something taps it. */
export interface LoadHooks {
  /** Gives a changed request, or false to drop it. */
  beforeResolve?(request: ModuleRequest): Promise<ModuleRequest | false>;
  afterResolve?(recipe: Recipe, request: ModuleRequest): Promise<Recipe | false>;
  /** Adds `_compiler`, `_compilation` and `_module` to a loader context, and runs the plugins' `loader` hook. */
  prepareLoaderContext?(context: Record<string, unknown>, recipe: Recipe): void;
  /** What a loader did to its `_module`, asked once the loaders have finished. */
  afterLoaders?(recipe: Recipe): { readonly sideEffects?: boolean; readonly cacheable?: boolean };
}

/** What running loaders needs from the later phases. The graph hands it in. */
export interface LoadServices {
  readonly hooks: LoadHooks;
  /** The build wants source maps whatever `devtool` says. */
  readonly attachMaps?: boolean;
  /** Called whenever a thread has run a module's loaders. */
  readonly onThreadWork?: () => void;
  loadModule(request: ModuleRequest): Promise<{ readonly recipe: Recipe; readonly loaded: Loaded }>;
  importModule(
    request: ModuleRequest,
    options: { readonly layer?: string; readonly publicPath?: string; readonly baseUri?: string },
  ): Promise<{ readonly exports: unknown } & Pick<Loaded, "trace" | "emitted" | "cacheable">>;
}
