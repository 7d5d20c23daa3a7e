// Finding, reading and compiling some 200 small files costs more than a small build does. So the package's entries load
// them from one script, made by scripts/join.mjs, whose compiled code is cached beside it. Each module still has its own
// place in `require.cache`, so it makes no difference which way a file is loaded first.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { isMainThread } from "node:worker_threads";
import { CachedScript } from "./cached-script";

type Factory = (exports: unknown, require: unknown, module: Module, filename: string, dirname: string) => void;

const DIST = path.dirname(__dirname) + path.sep;
const FOLDER = path.join(DIST, "joined");
const SCRIPT = path.join(FOLDER, "modules.js");

/** Jest and its kin load modules themselves, into a context and a registry of their own. They get the separate files. */
const isLoadedByNode = require.cache === (Module as { _cache?: unknown })._cache;

const script =
  isLoadedByNode && fs.existsSync(SCRIPT) ? new CachedScript(SCRIPT, path.join(FOLDER, "modules")) : undefined;
const factories = (script?.run() ?? {}) as Record<string, Factory | undefined>;
let modulesRun = 0;

let acorn: { readonly script: CachedScript; readonly exports: object } | undefined;

/** Every small build needs acorn, and compiling it takes longer than the build. It is one file that requires nothing. */
function loadAcorn(): object {
  if (!acorn) {
    const wrap = (text: string): string => `(function (exports, module) {${text}\n})`;
    acorn = { script: new CachedScript(require.resolve("acorn"), path.join(FOLDER, "acorn"), wrap), exports: {} };
    (acorn.script.run() as (exports: object, module: object) => void)(acorn.exports, acorn);
  }
  return acorn.exports;
}

/** The name in `factories` that a relative request from a folder means, if there is one. */
function nameFor(folder: string, request: string): string | undefined {
  const name = path.posix.join(folder, request);
  return factories[`${name}.js`] ? `${name}.js` : factories[`${name}/index.js`] ? `${name}/index.js` : undefined;
}

function requireFor(name: string, filename: string): unknown {
  const folder = name.slice(0, name.lastIndexOf("/"));
  const known = new Map<string, Module>();
  let native: NodeJS.Require | undefined;
  const nativeRequire = (): NodeJS.Require => (native ??= Module.createRequire(filename));
  const ownRequire = (request: string): unknown => {
    let module = known.get(request);
    if (module) return module.exports;
    const joined = request.startsWith(".") ? nameFor(folder, request) : undefined;
    if (!joined) return request === "acorn" ? loadAcorn() : nativeRequire()(request);
    known.set(request, (module = moduleFor(joined)));
    return module.exports;
  };
  const resolve = (request: string, options?: object): string => nativeRequire().resolve(request, options);
  return Object.assign(ownRequire, {
    resolve,
    cache: require.cache,
    main: require.main,
    extensions: require.extensions,
  });
}

function moduleFor(name: string): Module {
  const filename = DIST + name.replaceAll("/", path.sep);
  const loaded = require.cache[filename];
  if (loaded) return loaded;
  const module = Object.assign(new Module(filename), { filename });
  require.cache[filename] = module;
  modulesRun++;
  try {
    factories[name]!.call(module.exports, module.exports, requireFor(name, filename), module, filename, module.path);
  } catch (error) {
    delete require.cache[filename];
    throw error;
  }
  module.loaded = true;
  return module;
}

/** Like `require`, for a path below dist/ with forward slashes. */
export function load<Exports>(name: string): Exports {
  return factories[name] ? moduleFor(name).exports : require(DIST + name);
}

if (script && isMainThread) {
  process.once("exit", () => {
    script.improveCache(modulesRun);
    acorn?.script.improveCache(modulesRun);
  });
}
