import { isUtf8 } from "node:buffer";
import path from "node:path";
import { loaderGaveNothing, loaderNeverAnswered } from "../diagnostics/catalogue/load";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { decodeText } from "../input/decode";
import type { SourceMap } from "../input/types";
import { escapePath } from "../resolve/request-text";
import { dropBabelCaches, noteBabelUse } from "./babel-cache";
import { currentLoaderOf, type LoaderContext } from "./loader-context";
import { failureOf } from "./loader-errors";
import { loaderName } from "./loader-name";
import type { LoaderRecord } from "./loader-record";
import type { Callback } from "./loader-resolve";
import type { Recipe } from "./types";
import { areLoadersRunning, watchLoaders } from "./watchdog";

/** A file's contents on their way through the loaders. */
export interface Contents<Map = SourceMap> {
  readonly contents: string | Buffer;
  readonly map?: Map;
}

interface RunResult {
  readonly result?: readonly unknown[];
  readonly cacheable: boolean;
  readonly fileDependencies: readonly string[];
  readonly contextDependencies: readonly string[];
  readonly missingDependencies: readonly string[];
}

interface LoaderRunner {
  runLoaders(options: object, callback: (error: unknown, result?: RunResult) => void): void;
}

/** loader-runner would take any bytes for UTF-8. A binary file goes as it is: its loader can hardly mean to read it. */
function forFirstLoader({ contents }: Contents, context: LoaderContext, file: string | undefined): string | Buffer {
  if (typeof contents === "string" || context.loaders.findLast((loader) => loader.normal)?.raw) return contents;
  const hasWideMark = contents[0] + contents[1] === 0xff + 0xfe;
  return !hasWideMark && contents.includes(0) && !isUtf8(contents) ? contents : decodeText(contents, file);
}

function noteDependencies(run: RunResult, record: LoaderRecord): void {
  const add = (paths: readonly unknown[], to: Set<string>): void => {
    for (const file of paths) if (typeof file === "string" && path.isAbsolute(file)) to.add(path.resolve(file));
  };
  add(run.fileDependencies, record.trace.files);
  add(run.contextDependencies, record.trace.directories);
  add(run.missingDependencies, record.trace.missing);
  record.cacheable &&= run.cacheable;
}

/** Runs a recipe's loaders. Never rejects: on a failure it gives undefined, and `record` tells why. */
export function runLoaders(
  recipe: Recipe,
  context: LoaderContext,
  record: LoaderRecord,
  read: () => Contents,
): Promise<Contents<unknown> | undefined> {
  const runner = require("loader-runner") as LoaderRunner;
  const isData = recipe.path === undefined && /^data:/i.test(recipe.resource);
  if (isData) Object.defineProperty(context, "context", { enumerable: true, get: () => context.rootContext, set() {} });
  const culprit = (): string => loaderName(currentLoaderOf(context)?.path ?? recipe.loaders[0].loader);

  return new Promise((resolve) => {
    let isOver = false;
    const end = (result: Contents<unknown> | undefined, failures: readonly Diagnostic[] = []): void => {
      if (isOver) return;
      isOver = true;
      stopWatching();
      if (result) noteBabelUse(recipe.loaders);
      if (!areLoadersRunning()) dropBabelCaches();
      record.diagnostics.push(...failures);
      resolve(result);
    };
    const stopWatching = watchLoaders({
      isWaiting: () => record.waiting > 0,
      giveUp(seconds) {
        record.cacheable = false;
        end(undefined, [{ ...loaderNeverAnswered(culprit(), seconds), file: recipe.path }]);
      },
    });

    let given: Contents | undefined;
    const processResource = (_context: unknown, _path: string, callback: Callback): void => {
      let results: unknown[];
      try {
        if (recipe.path !== undefined) context.addDependency(recipe.path);
        const input = read();
        given = { contents: forFirstLoader(input, context, recipe.path), map: input.map };
        // Loaders change the maps that they are given.
        results = [given.contents, input.map && structuredClone(input.map)];
      } catch (error) {
        return callback(error as Error);
      }
      callback(null, ...results);
    };
    const finish = (error: unknown, run?: RunResult): void => {
      if (run && !isOver) noteDependencies(run, record);
      if (error) return end(undefined, failureOf(error, culprit(), recipe.path));
      const [contents, theirs] = run?.result ?? [];
      // Loaders that only look at a file seldom bother to hand its map on.
      const map = theirs ?? (contents === given?.contents ? given?.map : undefined);
      if (typeof contents === "string" || Buffer.isBuffer(contents)) end({ contents, map });
      else if (contents instanceof Uint8Array) end({ contents: Buffer.from(contents), map });
      else end(undefined, [{ ...loaderGaveNothing(culprit(), contents), file: recipe.path }]);
    };
    try {
      const resource = isData ? escapePath(recipe.resource) : recipe.resource;
      runner.runLoaders({ resource, loaders: recipe.loaders, context, processResource }, finish);
    } catch (error) {
      finish(error);
    }
  });
}
