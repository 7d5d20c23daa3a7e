export type Id = string | number;
export type Exports = Record<PropertyKey, unknown>;

export interface RuntimeModule {
  id?: Id;
  loaded?: boolean;
  exports: unknown;
  /** What the module threw, under `output.strictModuleErrorHandling`. */
  error?: unknown;
  children?: Id[];
  parents?: Id[];
  paths?: string[];
  hot?: unknown;
}

export type Factory = (this: unknown, module: RuntimeModule, exports: unknown, require: Runtime) => void;
export type ModuleTable = Record<Id, Factory>;

/** What the functions in `__webpack_require__.i` may change before a module runs. */
export interface Execution {
  readonly id: Id;
  module: RuntimeModule;
  factory: Factory;
  require: Runtime;
}

/** Adds to `promises` whatever must settle before the chunk counts as loaded. */
export type ChunkHandler = (chunkId: Id, promises: Promise<unknown>[], fetchPriority?: string) => void;

/** Adds to `promises` whatever must settle before a hot update of these chunks can be applied. */
export type UpdateHandler = (
  changedChunks: Id[],
  removedChunks: Id[],
  removedModules: Id[],
  promises: Promise<unknown>[],
) => void;

export interface ChunkLoadError extends Error {
  type?: string;
  request?: string;
}

/** `__webpack_require__`. A member is there only when something needs it: see `features.ts`. */
export interface Runtime {
  (id: Id): unknown;
  m: ModuleTable;
  c: Record<Id, RuntimeModule>;
  s: Id;
  d(exports: object, getters: Record<string, () => unknown>): void;
  r(exports: object): void;
  n(exports: unknown): () => unknown;
  t(exports: unknown, mode: number): unknown;
  es(exports: object, from: object): void;
  a(module: RuntimeModule, body: (...parameters: never[]) => unknown, hasAwait?: unknown): void;
  nf(request: string): never;
  o(object: object, key: PropertyKey): boolean;
  g: typeof globalThis;
  e(chunkId: Id, fetchPriority?: string): Promise<unknown>;
  /** What `e` calls, one for each kind of file: `j` for scripts, `css` for stylesheets. */
  f: Record<string, ChunkHandler>;
  /** Hints that a chunk will be needed some time. Calls each of `F`. */
  E(chunkId: Id): void;
  F: Record<string, (chunkId: Id) => void>;
  /** Hints that a chunk is needed now. Calls each of `H`. */
  G(chunkId: Id): void;
  H: Record<string, (chunkId: Id) => void>;
  /** The file name of a chunk's script. */
  u(chunkId: Id): string;
  /** The file name of a chunk's stylesheet. */
  k(chunkId: Id): string;
  p: string;
  b: string;
  U: new (url: string) => object;
  h(): string;
  nc: string | undefined;
  j: Id;
  cn: string | undefined;
  l(url: string, done: (event: Event) => void, key?: string, fetchPriority?: string): void;
  /** Passes a script's address through the Trusted Types policy. */
  tu(url: string): string;
  oe: ((error: unknown) => void) | undefined;
  /** Runs `start` once these chunks are there, and gives its result if that is at once. */
  O(chunkIds: Id[], start: () => unknown): unknown;
  /** Adds a chunk that something other than this runtime has fetched. */
  C(chunk: ChunkData): unknown;
  /** The chunks that are there (0), and those on their way. */
  ic: Record<Id, 0 | Promise<unknown> | undefined>;
  i: ((execution: Execution) => void)[];
  /** The `data` that disposed modules left for their successors. */
  hmrD: Record<Id, object | undefined>;
  /** What a hot update calls while it downloads, one for each kind of file. */
  hmrC: Record<string, UpdateHandler>;
  /** Fetches the manifest of the next update. Gives undefined when there is none. */
  hmrM(): Promise<UpdateManifest | undefined>;
  /** The file names of the next update's manifest, and of one of its chunks. */
  hmrF(): string;
  hu(chunkId: Id): string;
  nmd(module: RuntimeModule): RuntimeModule;
  hmd(module: RuntimeModule): RuntimeModule;
  amdD(): never;
  amdO: unknown;
}

/** What a chunk without a runtime hands over: its ids, its modules, and code to run once they are added. */
export interface ChunkData {
  ids: Id[];
  modules: ModuleTable;
  runtime?: (require: Runtime) => unknown;
}

/** The chunks that changed, the chunks that are gone, and the modules that left a chunk. */
export interface UpdateManifest {
  c: Id[];
  r: Id[];
  m: Id[];
}
