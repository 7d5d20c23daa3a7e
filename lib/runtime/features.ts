/**
 * The members of `__webpack_require__` that module code can ask for. The letters are webpack's, because
 * loaders and applications reach for them.
 */
export const RUNTIME_MEMBERS = {
  /** `__webpack_require__(id)` itself, the module table and the module cache. */
  require: "",
  /** The table of module factories. */
  modules: "m",
  /** The module cache. */
  cache: "c",
  /** The id of the entry module. */
  entryId: "s",
  /** `(exports, { name: getter })` defines enumerable getters, skipping names that are there. */
  defineExports: "d",
  /** `(exports)` sets `__esModule` and the `Module` string tag. */
  markNamespace: "r",
  /** `(exports)` gives a function that returns the default export by `__esModule` interop. */
  defaultGetter: "n",
  /** `(exports, mode)` gives a namespace object for CommonJS or JSON exports: see `toNamespace`. */
  toNamespace: "t",
  /** `(exports, from)` forwards the names of a module that are only known at run time. */
  exportStar: "es",
  /** `(module, body, hasAwait)` runs an asynchronous ES module. */
  asyncModule: "a",
  /** `(id)` gives a module's exports so far, without running it. */
  peek: "pk",
  /** `(request)` throws the error of a module that could not be found. */
  missingModule: "nf",
  /** `(object, key)` */
  hasOwn: "o",
  /** The global object. */
  global: "g",
  /** `(chunkId, fetchPriority?)` gives a promise. */
  ensureChunk: "e",
  /** `(chunkId)` gives the script's file name. */
  chunkFilename: "u",
  publicPath: "p",
  /** What `new URL("./x.png", import.meta.url)` is resolved against. */
  baseUri: "b",
  /** A constructor like `URL` for an address with no origin. */
  relativeUrl: "U",
  /** `()` gives the hash of the build. */
  fullHash: "h",
  nonce: "nc",
  /** The id of the chunk that holds the runtime. */
  runtimeId: "j",
  /** The name of the entry chunk. */
  chunkName: "cn",
  /** `(url, done, key?)` adds a script tag; `done` gets the load or error event. */
  loadScript: "l",
  /** `(error)` reports the failure of a chunk that nothing waits for. Undefined unless the application sets it. */
  onError: "oe",
  /** `(module)` adds the `children` and `paths` that Node's modules have. */
  nodeModule: "nmd",
  /** `(module)` gives an ES module a `module` whose `exports` cannot be assigned. */
  esModule: "hmd",
  /** `()` gives the global `Promise`, for code where that name means something else. */
  promise: "P",
  /** `(module, use)` gives AMD's `define` for a module. */
  amdDefine: "amdD",
  /** The `amd` option: `define.amd` and `require.amd`. */
  amdOptions: "amdO",
} as const;

export type RuntimeFeature =
  | keyof typeof RUNTIME_MEMBERS
  /** Module objects need `id`. */
  | "moduleId"
  /** Module objects need `loaded`. */
  | "moduleLoaded"
  /** The chunk's top level needs `__webpack_node_require__`: Node's own `require`, also in ES module output. */
  | "nodeRequire"
  /** The chunk's top level needs `__webpack_filename__` and `__webpack_dirname__`, in ES module output. */
  | "nodePaths";
