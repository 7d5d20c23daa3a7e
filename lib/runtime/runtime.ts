import type { HotState } from "./hot/types";
import type { AsyncControl } from "./modules/async-module";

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

export interface ChunkLoadError extends Error {
  type?: string;
  request?: string;
  code?: string;
  path?: string;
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
  a(module: RuntimeModule, body: (control: AsyncControl) => unknown, hasAwait?: unknown): void;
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
  /** The file name of a chunk's stylesheet, if it has one that is loaded on demand. */
  k(chunkId: Id): string | undefined;
  p: string;
  b: string;
  U: new (url: string) => object;
  h(): string;
  nc: string | undefined;
  j: Id;
  cn: string | undefined;
  l(url: string, done: (event: Event) => void, key?: string, chunkId?: Id, fetchPriority?: string): void;
  /** Passes a script's address through the Trusted Types policy. */
  tu(url: string): string;
  /** Makes code fit for `eval` under Trusted Types. */
  ts(code: string): string;
  oe: ((error: unknown) => void) | undefined;
  /** Queues the start of an entry chunk, which waits for other chunks. */
  O(chunkId: Id, waitsFor: Id[], start: Start): void;
  /** Starts every queued entry that can start. Gives the exports of this chunk's entry, if it is one of them. */
  X(chunkId: Id): unknown;
  /** Adds a chunk's modules. */
  C(chunk: ChunkData): void;
  /** The chunks that are there (0), and those on their way. */
  ic: Record<Id, 0 | Promise<unknown> | undefined>;
  /** Gets a script by its name in the output folder, and gives what it exports. `fresh` gets past caches. */
  fs(name: string, fresh?: string | number, fetchPriority?: string): unknown;
  i: ((execution: Execution) => void)[];
  hmr: HotState;
  /** Fetches the manifest of the next update. Gives nothing when there is none. */
  hmrM(): Promise<UpdateManifest | null | undefined>;
  /** Replaces stylesheets that the page has. */
  hmrS?(changes: SheetChange[]): Promise<unknown>;
  /** The file names of the next update's manifest, and of its script. */
  hmrF(): string;
  hu(): string;
  nmd(module: RuntimeModule): RuntimeModule;
  hmd(module: RuntimeModule): RuntimeModule;
  P(): PromiseConstructor;
  amdD(module: RuntimeModule, use: number): () => void;
  amdO: unknown;
}

/** Runs an entry's modules, and gives its exports. */
export type Start = (require: Runtime) => unknown;

/** What a chunk without a runtime hands over. */
export interface ChunkData {
  ids: Id[];
  modules: ModuleTable;
}

export type SheetChange = [oldName: string | null, newName: string | null, chunkId: Id];

/** The chunks that changed, the chunks and the modules that are gone, and the hash that the update leads to. */
export interface UpdateManifest {
  c: Id[];
  r: Id[];
  m: Id[];
  h: string;
}
