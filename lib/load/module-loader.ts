import path from "node:path";
import type { Features } from "../config/features";
import type { Options } from "../config/options";
import { DiagnosticError, type Diagnostic } from "../diagnostics/diagnostic";
import { decodeText } from "../input/decode";
import type { SourceMap } from "../input/types";
import type { Eventually } from "../resolve/eventually";
import type { Resolvers } from "../resolve/resolvers";
import { LoaderRecord } from "./loader-record";
import type { Contents } from "./run-loaders";
import type { LoaderThreads } from "./threads";
import type { Source } from "./transpile";
import type { Tsconfigs } from "./tsconfig";
import type { Loaded, LoadServices, Recipe } from "./types";

const sourceMaps = (): typeof import("./source-maps") => require("./source-maps");

/** One module being loaded. */
interface Job {
  readonly recipe: Recipe;
  readonly record: LoaderRecord;
  readonly wantsMap: boolean;
}

type Parse = (text: string) => unknown;

/** `parser.parse` reads another notation, such as YAML, into a JSON module. */
function toJson(text: string, parse: Parse): string {
  try {
    return JSON.stringify(parse(text)) ?? "null";
  } catch (error) {
    const { parseFailed } = require("../diagnostics/catalogue/load") as typeof import("../diagnostics/catalogue/load");
    throw new DiagnosticError([
      { ...parseFailed(error instanceof Error ? error.message : String(error)), cause: error },
    ]);
  }
}

/** Turns a recipe into contents: reading, loaders, and the built-in TypeScript and JSX step. It serves one build. */
export class ModuleLoader {
  private threads: LoaderThreads | undefined;

  constructor(
    private readonly options: Options,
    private readonly features: Features,
    private readonly resolvers: Resolvers,
    private readonly tsconfigs: () => Tsconfigs,
  ) {}

  load(recipe: Recipe, services: LoadServices): Eventually<Loaded> {
    // `cheap-source-map` and its kin stop at the loaders' result.
    const wantsMap =
      Boolean(services.attachMaps) ||
      this.features.sourceMaps.some(({ kind, options }) => kind !== "eval" && options.module !== false);
    const job = { recipe, record: new LoaderRecord(), wantsMap };
    // Also when a pitch skips the file, or a loader clears the dependencies.
    if (recipe.path !== undefined) job.record.trace.files.add(recipe.path);
    return recipe.loaders.length > 0 ? this.loadThroughLoaders(job, services) : this.finish(job, () => this.read(job));
  }

  private read({ recipe, record }: Job): Contents {
    const { folders } = this.resolvers;
    const file = recipe.path;
    if (file === undefined) {
      const { decodeDataUri, mimetypeOf } = require("./data-uri") as typeof import("./data-uri");
      return { contents: mimetypeOf(recipe.resource) === undefined ? "" : decodeDataUri(recipe.resource) };
    }
    let contents: Buffer;
    try {
      contents = folders.files.read(file);
    } catch (error) {
      const { unreadable } = require("../diagnostics/catalogue/load") as typeof import("../diagnostics/catalogue/load");
      const { message, code } = error as NodeJS.ErrnoException;
      record.cacheable = false;
      throw new DiagnosticError([{ ...unreadable(message, code), file }]);
    }
    const map = folders.files.piped(file)?.map;
    if (map || !recipe.extractSourceMap) return { contents, map };
    const extracted = sourceMaps().extractMap(decodeText(contents, file), file, folders, record);
    return { contents: extracted.text, map: extracted.map };
  }

  private async loadThroughLoaders(job: Job, services: LoadServices): Promise<Loaded> {
    const { recipe, record } = job;
    const contexts = require("./loader-context") as typeof import("./loader-context");
    const { runLoaders } = require("./run-loaders") as typeof import("./run-loaders");
    const settings = this.settingsFor(job);
    const context = contexts.createLoaderContext({ recipe, settings, resolvers: this.resolvers, services, record });
    contexts.TRANSPILERS.set(context, (text, map) => this.transpile(job, { text, map: this.mapOf(job, map) }));
    const pristine = { ...context };
    services.hooks.prepareLoaderContext?.(context, recipe);
    const read = (): Contents => this.read(job);
    const runHere = (): ReturnType<typeof runLoaders> => runLoaders(recipe, context, record, read);
    const { LoaderThreads } = require("./threads") as typeof import("./threads");
    this.threads ??= new LoaderThreads(this.options, this.resolvers.folders);
    const { onThreadWork } = services;
    const result = await this.threads.run({ recipe, context, pristine, settings, record, read, runHere, onThreadWork });
    const { sideEffects, cacheable = true } = services.hooks.afterLoaders?.(recipe) ?? {};
    record.cacheable &&= cacheable;
    const loaded = this.finish(job, () => result && { contents: result.contents, map: this.mapOf(job, result.map) });
    const { warningsAbout } = require("./suspect-results") as typeof import("./suspect-results");
    const warnings = warningsAbout(loaded.contents ?? "", recipe, record.trace, this.resolvers.folders.files);
    return { ...loaded, diagnostics: [...loaded.diagnostics, ...warnings], sideEffects };
  }

  private settingsFor({ recipe, wantsMap }: Job): Record<string, unknown> {
    const { context, mode, output, loader } = this.options;
    const { hashFunction, hashDigest, hashDigestLength, hashSalt } = output;
    const matching = this.features.loaderOptions.filter(({ matches }) => matches(recipe.path ?? recipe.resource));
    return Object.assign(
      {
        rootContext: context,
        mode: mode || "production",
        sourceMap: wantsMap,
        ...(this.features.hot && { hot: true }),
      },
      { hashFunction, hashDigest, hashDigestLength, hashSalt },
      // Loaders written for webpack 3 and before read the configuration here.
      { options: this.options },
      ...matching.map(({ values }) => values),
      loader,
    );
  }

  private mapOf({ recipe, wantsMap }: Job, given: unknown): SourceMap | undefined {
    if (!given || !wantsMap) return undefined;
    const { context } = this.options;
    const bases = recipe.path === undefined ? [context] : [path.dirname(recipe.path), context];
    try {
      return sourceMaps().normalizeMap(given, bases, this.resolvers.folders);
    } catch {
      // The second argument of the callback is not always meant as a map, and the code is right without one.
      return undefined;
    }
  }

  private transpile({ recipe, record }: Job, source: Source): Source {
    const { transpile } = require("./transpile") as typeof import("./transpile");
    const tsconfig = recipe.path === undefined ? undefined : this.tsconfigs().for(recipe.path, record.trace);
    const { mode, context } = this.options;
    return transpile(source, recipe, { tsconfig, development: mode === "development", context, record });
  }

  private finish(job: Job, produce: () => Contents | undefined): Loaded {
    const { recipe, record } = job;
    let result: Contents | undefined;
    try {
      const given = produce();
      result = given && this.shape(job, given);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      record.diagnostics.push(...error.diagnostics.map((diagnostic) => this.explain(diagnostic, recipe)));
    }
    const { emitted, diagnostics, trace, cacheable } = record;
    const buildDependencies = [...record.buildDependencies];
    return { contents: result?.contents, map: result?.map, emitted, diagnostics, trace, cacheable, buildDependencies };
  }

  /** Bytes for an asset, and JavaScript, JSON or CSS text for the rest. */
  private shape(job: Job, { contents, map }: Contents): Contents {
    const { type, path: file, transpile, parser, generator, loaders } = job.recipe;
    if (type.startsWith("asset")) {
      // Only what loaders have made gets a map, and so a comment: any other asset keeps its bytes.
      const isMapped = loaders.length > 0 && generator.binary !== true;
      return {
        contents: typeof contents === "string" ? Buffer.from(contents) : contents,
        map: isMapped ? map : undefined,
      };
    }
    const text = typeof contents === "string" ? contents.replace(/^\ufeff/, "") : decodeText(contents, file);
    if (type === "json" && typeof parser.parse === "function") return { contents: toJson(text, parser.parse as Parse) };
    const source = transpile ? this.transpile(job, { text, map }) : { text, map };
    return { contents: source.text, map: source.map };
  }

  /** A file that is not text at all needs a rule, not another encoding. */
  private explain(diagnostic: Diagnostic, recipe: Recipe): Diagnostic {
    if (diagnostic.code !== "invalid-encoding" || recipe.transpile) return { file: recipe.path, ...diagnostic };
    const { remedyForUnparsed } = require("./parse-remedy") as typeof import("./parse-remedy");
    return { ...diagnostic, remedy: remedyForUnparsed(recipe) ?? diagnostic.remedy };
  }
}
