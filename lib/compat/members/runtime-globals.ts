import { RUNTIME_MEMBERS } from "../../runtime/features";

const member = (name: keyof typeof RUNTIME_MEMBERS): string => `__webpack_require__.${RUNTIME_MEMBERS[name]}`;

/** `webpack.RuntimeGlobals`, for the members that our runtime has. Loaders write them into generated code. */
export const RuntimeGlobals = {
  require: "__webpack_require__",
  exports: "__webpack_exports__",
  module: "module",
  moduleId: "module.id",
  moduleLoaded: "module.loaded",
  moduleFactories: member("modules"),
  moduleCache: member("cache"),
  entryModuleId: member("entryId"),
  definePropertyGetters: member("defineExports"),
  makeNamespaceObject: member("markNamespace"),
  compatGetDefaultExport: member("defaultGetter"),
  hasOwnProperty: member("hasOwn"),
  global: member("global"),
  ensureChunk: member("ensureChunk"),
  getChunkScriptFilename: member("chunkFilename"),
  publicPath: member("publicPath"),
  baseURI: member("baseUri"),
  relativeUrl: member("relativeUrl"),
  getFullHash: member("fullHash"),
  scriptNonce: member("nonce"),
  runtimeId: member("runtimeId"),
  chunkName: member("chunkName"),
  loadScript: member("loadScript"),
  uncaughtErrorHandler: member("onError"),
  amdDefine: member("amdDefine"),
  amdOptions: member("amdOptions"),
};
