export type RequestKind =
  /** A static `import`, or `export ... from`. */
  | "import"
  | "dynamic-import"
  /** `require()`, and a name given by `ProvidePlugin`. */
  | "require"
  /** `require.resolve`, `require.resolveWeak`, `require.include` and the list of `require.ensure`. */
  | "resolve"
  | "amd"
  /** `new URL("./x.png", import.meta.url)` */
  | "url"
  | "worker"
  /** An argument of `module.hot.accept` or `decline`. Always weak. */
  | "hot"
  | "css-import"
  | "css-url"
  /** `composes`, and `@value ... from`. */
  | "css-compose";

export type ContextMode = "sync" | "eager" | "weak" | "async-weak" | "lazy" | "lazy-once";

/** A request for the files of a folder. The folder is the `request` that carries this. */
export interface ContextRequest {
  readonly recursive: boolean;
  /** Tested against keys such as `./a.js`. False matches nothing: the request was too dynamic to follow. */
  readonly regExp: RegExp | false;
  readonly mode: ContextMode;
  /** Tested against absolute paths. */
  readonly include?: RegExp;
  readonly exclude?: RegExp;
  /** May hold `[index]` and `[request]`. */
  readonly chunkName?: string;
  readonly prefetch?: number;
  readonly preload?: number;
  readonly fetchPriority?: string;
  /** Set for `import()`, which gives namespace objects. `strict` when the importer is a strict ES module. */
  readonly namespace?: "strict" | "interop";
  /** What each file's `import()` is given: the only exports that are read, and its attributes. */
  readonly names?: readonly string[];
  readonly callsMember?: boolean;
  readonly attributes?: Readonly<Record<string, string>>;
  /** `import.meta.glob`: the patterns as written. The module exports an object of importers, or of modules. */
  readonly glob?: {
    readonly patterns: readonly string[];
    readonly eager: boolean;
    readonly import?: string;
    readonly query?: string;
    readonly base?: string;
    readonly exhaustive?: boolean;
    readonly caseSensitive?: boolean;
  };
}

export interface Request {
  readonly request: string;
  readonly kind: RequestKind;
  /** The key of `resolve.byDependency`. */
  readonly dependencyType: string;
  /** The offset that errors point at. */
  readonly start: number;
  /** The index of the split point that it sits behind, or -1. */
  readonly splitPoint: number;
  /** The index of the top-level statement that holds it, or -1 if it lives as long as the module. */
  readonly statement: number;
  /** Resolved and given an id, but never a reason to put the module in a chunk. */
  readonly weak?: boolean;
  /** Inside `try`: a failure to resolve is a warning. */
  readonly optional?: boolean;
  /** For a name that `ProvidePlugin` supplies. An ES module waits for such a module as it would for an import. */
  readonly provided?: boolean;
  readonly attributes?: Readonly<Record<string, string>>;
  readonly context?: ContextRequest;
  /** The only exports that a `require()` or `import()` reads. Undefined when any may be. */
  readonly names?: readonly string[];
  /** The first of `names` is called as a method of the exports. */
  readonly callsMember?: boolean;
}

/** A place where code is loaded on demand: `import()`, `require.ensure`, AMD's `require([])` or a worker. */
export interface SplitPoint {
  /** The index of the split point that it is nested in, or -1. */
  readonly parent: number;
  readonly start: number;
  readonly name?: string;
  /** The order among hints; `true` in the source is 0. */
  readonly prefetch?: number;
  readonly preload?: number;
  readonly fetchPriority?: string;
  /** The chunk is an entry with a runtime of its own. Holds the `webpackEntryOptions`, if any. */
  readonly worker?: Readonly<Record<string, unknown>>;
}

/** A stylesheet's request, which needs no script of its target. */
export const isStyleRequest = ({ kind }: Request): boolean =>
  kind === "css-import" || kind === "css-url" || kind === "css-compose";
