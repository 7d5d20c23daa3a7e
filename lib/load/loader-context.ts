import path from "node:path";
import type { Severity } from "../diagnostics/diagnostic";
import type { SourceMap } from "../input/types";
import type { HashFunction } from "../naming/hash";
import { absolutify, contextify } from "../resolve/request-text";
import type { Resolvers } from "../resolve/resolvers";
import { reportOf } from "./loader-errors";
import { loaderName } from "./loader-name";
import { optionsOf } from "./loader-options";
import type { LoaderRecord } from "./loader-record";
import { promiseOrCallback, resolveWith, type Callback, type LoaderResolveOptions } from "./loader-resolve";
import type { Source } from "./transpile";
import type { EmittedFile, LoadServices, ModuleRequest, Recipe } from "./types";
import { noteActivity } from "./watchdog";

/** The built-in TypeScript and JSX step of each context, for transpile-loader.ts. */
export const TRANSPILERS = new WeakMap<object, (text: string, map: unknown) => Source>();

/** The members of a loader's `this` that we use ourselves. loader-runner adds those about the chain and its paths. */
export interface LoaderContext extends Record<string, unknown> {
  readonly context: string | null;
  readonly loaders: readonly {
    readonly path: string;
    readonly options?: unknown;
    readonly raw?: boolean;
    readonly normal?: unknown;
  }[];
  readonly loaderIndex: number;
  readonly callback: Callback;
  addDependency(file: string): void;
  cacheable(flag: boolean): void;
}

export interface ContextParts {
  readonly recipe: Recipe;
  /** `rootContext`, `mode`, `target` and the other members that are plain settings. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly resolvers: Resolvers;
  readonly services: Pick<LoadServices, "loadModule" | "importModule">;
  readonly record: LoaderRecord;
}

export function currentLoaderOf({ loaders, loaderIndex }: LoaderContext): LoaderContext["loaders"][number] | undefined {
  return loaders?.[Math.max(0, Math.min(loaderIndex, loaders.length - 1))];
}

/** With no compilation to log to, what deserves attention becomes a warning and the rest is dropped. */
function createLogger(warn: (text: string) => void): Record<string, unknown> {
  const { format } = require("node:util") as typeof import("node:util");
  const loud = (...values: unknown[]): void => warn(format(...values));
  const quiet =
    "info log debug trace assert status clear group groupCollapsed groupEnd profile profileEnd time timeLog timeEnd timeAggregate timeAggregateEnd";
  const methods = Object.fromEntries(quiet.split(" ").map((name) => [name, () => {}]));
  return { ...methods, warn: loud, error: loud, getChildLogger: () => createLogger(warn) };
}

function moduleMethods({ recipe, settings, services, record }: ContextParts, context: () => LoaderContext): object {
  const requestOf = (request: string, dependencyType: string): ModuleRequest => {
    const directory = context().context ?? (settings.rootContext as string);
    return { request, directory, dependencyType, issuer: recipe };
  };
  const awaiting = async (work: () => Promise<unknown[]>): Promise<unknown[]> => {
    record.waiting++;
    try {
      return await work();
    } finally {
      record.waiting--;
      noteActivity();
    }
  };
  const load = async (request: string): Promise<unknown[]> => {
    const { recipe: other, loaded } = await services.loadModule(requestOf(request, "loader"));
    record.addTrace(loaded.trace);
    record.cacheable &&= loaded.cacheable;
    record.emitted.push(...loaded.emitted);
    const failure = loaded.diagnostics.find(({ severity }) => severity === "error");
    if (failure || loaded.contents === undefined)
      throw new Error(`${other.name} cannot be loaded. ${failure?.message ?? ""}`);
    const { type, resource, layer } = other;
    const module = {
      type,
      resource,
      layer,
      request: other.identifier,
      userRequest: resource,
      identifier: () => other.identifier,
    };
    return [loaded.contents, loaded.map ?? null, module];
  };
  const evaluate = async (request: string, options: object | undefined): Promise<unknown[]> => {
    const result = await services.importModule(requestOf(request, "loaderImport"), options ?? {});
    record.addTrace(result.trace);
    record.cacheable &&= result.cacheable;
    record.emitted.push(...result.emitted);
    return [result.exports];
  };
  return {
    loadModule: (request: string, callback: Callback) =>
      promiseOrCallback(
        awaiting(() => load(request)),
        callback,
      ),
    importModule: (request: string, options?: object, callback?: Callback) =>
      promiseOrCallback(
        awaiting(() => evaluate(request, options)),
        callback,
      ),
  };
}

/** Every member is an own property that works without `this`: url-loader copies them, and thread-loader detaches them. */
export function createLoaderContext(parts: ContextParts): LoaderContext {
  const { recipe, settings, resolvers, record } = parts;
  const report = (severity: Severity, reported: unknown): void => {
    record.diagnostics.push(
      reportOf(severity, reported, loaderName(currentLoaderOf(context)?.path ?? "a plugin"), recipe.path),
    );
  };
  const members = {
    version: 2,
    webpack: true,
    fs: resolvers.folders.files.fileSystem,
    getOptions: (schema?: object) => optionsOf(currentLoaderOf(context)?.options, schema),
    emitWarning: (warning: unknown) => report("warning", warning),
    emitError: (error: unknown) => report("error", error),
    getLogger: () => createLogger((text) => report("warning", text)),
    emitFile(name: string, contents: string | Uint8Array, map?: SourceMap | string, info?: EmittedFile["info"]): void {
      if (typeof name !== "string" || (typeof contents !== "string" && !(contents instanceof Uint8Array))) {
        throw new Error("emitFile takes a name, and a string or a Buffer.");
      }
      const bytes = typeof contents === "string" || Buffer.isBuffer(contents) ? contents : Buffer.from(contents);
      record.emitted.push({
        name,
        contents: bytes,
        map: (typeof map === "string" ? JSON.parse(map) : map) || undefined,
        info,
      });
    },
    addBuildDependency: (file: string) => void record.buildDependencies.add(path.resolve(file)),
    resolve: resolveWith(() => resolvers.normal("undefined", recipe.resolve), record.trace),
    getResolve({ dependencyType = "undefined", ...options }: LoaderResolveOptions = {}) {
      const resolver = resolvers.layered(dependencyType, recipe.resolve, options);
      return resolveWith(() => resolver, record.trace);
    },
    utils: {
      absolutify,
      contextify,
      createHash: (name?: HashFunction) =>
        (require("../naming/hash") as typeof import("../naming/hash")).createHash(
          name || (settings.hashFunction as HashFunction),
        ),
    },
    ...moduleMethods(parts, () => context),
    ...settings,
  };
  const context = members as unknown as LoaderContext;
  return context;
}
