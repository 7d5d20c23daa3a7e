import type { Configuration } from "../../config/options";
import { WEBPACK_VERSION } from "../version";

const views = (): typeof import("../views/module") => require("../views/module");
const refusedClass = (name: string): any => require("./internals").refusedClass(name);

/** Makes an object whose members are computed when they are first read. */
function lazily<Makers extends Record<string, () => unknown>>(
  makers: Makers,
): { [Name in keyof Makers]: ReturnType<Makers[Name]> } {
  const members: any = {};
  for (const [name, make] of Object.entries(makers)) {
    let value: unknown;
    const set = (replacement: unknown): void => void (value = replacement);
    Object.defineProperty(members, name, { enumerable: true, configurable: true, get: () => (value ??= make()), set });
  }
  return members;
}

const javascriptPlugin = () => (require("./javascript") as typeof import("./javascript")).JavascriptModulesPlugin;

/** The members of `webpack` that are not built-in plugins. */
export const members = lazily({
  version: () => WEBPACK_VERSION,
  Compiler: () => (require("../compiler") as typeof import("../compiler")).Compiler,
  MultiCompiler: () => (require("../multi-compiler") as typeof import("../multi-compiler")).MultiCompiler,
  Compilation: () => (require("../compilation") as typeof import("../compilation")).Compilation,
  Stats: () => (require("../stats") as typeof import("../stats")).Stats,
  MultiStats: () => (require("../multi-stats") as typeof import("../multi-stats")).MultiStats,
  WebpackError: () => (require("../errors") as typeof import("../errors")).WebpackError,
  ValidationError: () => require("../../diagnostics/diagnostic").DiagnosticError as new (...args: any[]) => Error,
  Module: () => views().Module,
  NormalModule: () => views().NormalModule,
  ModuleGraph: () => (require("../views/module-graph") as typeof import("../views/module-graph")).ModuleGraph,
  Chunk: () => (require("../views/chunk") as typeof import("../views/chunk")).Chunk,
  ChunkGraph: () => (require("../views/chunk-graph") as typeof import("../views/chunk-graph")).ChunkGraph,
  Dependency: () => refusedClass("Dependency"),
  RuntimeModule: () => refusedClass("RuntimeModule"),
  ModuleFilenameHelpers: () => require("./module-filename-helpers") as typeof import("./module-filename-helpers"),
  Template: () => require("./template") as typeof import("./template"),
  RuntimeGlobals: () => (require("./runtime-globals") as typeof import("./runtime-globals")).RuntimeGlobals,
  JavascriptModulesPlugin: javascriptPlugin,
  javascript: () => lazily({ JavascriptModulesPlugin: javascriptPlugin }),
  sources: () => require("webpack-sources") as typeof import("webpack-sources"),
  util: () =>
    lazily({
      createHash: () => (require("../../naming/hash") as typeof import("../../naming/hash")).createHash,
      getUndoPath: () => (require("./identifier") as typeof import("./identifier")).getUndoPath,
      LazySet: () => (require("../views/list-set") as typeof import("../views/list-set")).ListSet,
      RequestShortener: () =>
        (require("../services/request-shortener") as typeof import("../services/request-shortener")).RequestShortener,
    }),
  validate:
    () =>
    (config: Configuration | readonly Configuration[]): void => {
      const { normalizeConfig } = require("../../config/normalize") as typeof import("../../config/normalize");
      for (const each of [config].flat()) normalizeConfig(each);
    },
  validateSchema: () => require("schema-utils").validate as (schema: object, value: object, options?: object) => void,
  defineConfig:
    () =>
    <Config extends Configuration | readonly Configuration[] | ((...args: any[]) => unknown)>(config: Config): Config =>
      config,
});
