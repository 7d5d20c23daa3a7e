import path from "node:path";
import type { Features } from "../config/features";
import type { Options } from "../config/options";
import type { Recipe } from "../load/types";
import type { ScanOptions } from "../scan/options";
import type { Closures } from "./closures";
import { Fingerprinter } from "./fingerprint";
import type { Surroundings } from "./surroundings";
import type { Order } from "./work";

/** These steer hosts and reports. The engine gets its entries with each build. */
const NOT_THE_ENGINES = new Set([
  ...["cache", "dependencies", "devServer", "entry", "ignoreWarnings", "infrastructureLogging", "plugins", "profile"],
  ...["stats", "watch", "watchOptions", "watchIgnore", "notices", "translations"],
]);

const enginePart = (settings: object): object =>
  Object.fromEntries(Object.entries(settings).filter(([name]) => !NOT_THE_ENGINES.has(name)));

const nameOf = (plugin: unknown): unknown =>
  typeof plugin === "object" ? plugin?.constructor?.name : typeof plugin === "string" ? plugin : "function";

/** The keys that say whether earlier work holds under one configuration. */
export class Keys {
  /** All that the engine reads of the configuration. */
  readonly config: string;
  /** Whether that holds functions or instances. */
  readonly hasCode: boolean;
  /** When set, what loaders make with a closure among their settings gets no key. */
  closures: Closures | undefined;
  private readonly loading: string;
  private readonly prints: Fingerprinter;

  /** With `digest` the keys are portable between processes and folders. */
  constructor(
    readonly options: Options,
    private readonly features: Features,
    { entries, attachMaps = false }: Order,
    { portable, local }: Surroundings,
    private readonly digest?: (text: string) => string,
  ) {
    this.prints = new Fingerprinter(digest && options.context, digest);
    const { output, optimization } = options;
    const { runtimeChunk } = optimization;
    const surroundings = [options.plugins.map(nameOf), attachMaps, digest ? portable : local];
    const comparable = {
      ...optimization,
      minimizer: optimization.minimizer.map(nameOf),
      // Even `runtimeChunk: "single"` is a function by now. Its answers say all there is to it.
      runtimeChunk: runtimeChunk && entries.map(({ name }) => name !== undefined && runtimeChunk.name({ name })),
    };
    this.config = this.prints.of([
      enginePart({ ...options, optimization: comparable }),
      enginePart(features),
      surroundings,
    ]);
    this.hasCode = this.prints.hasCode;
    this.loading = this.prints.of([
      [options.mode, options.target, options.loader, options.resolve, options.resolveLoader, options.experiments],
      [output.hashFunction, output.hashDigest, output.hashDigestLength, output.hashSalt, output.uniqueName],
      [output.module, typeof output.publicPath === "string" && output.publicPath, optimization.minimize],
      [features.sourceMaps.map(({ kind, options }) => [kind, options.module]), features.hot, features.loaderOptions],
      surroundings,
    ]);
  }

  /** Everything that a loader's result depends on, apart from files. */
  load({ loaders, type, transpile, matchResource, extractSourceMap }: Recipe, isNested: boolean): string | undefined {
    const { prints, closures } = this;
    if (closures && loaders.length > 0) {
      const settings: unknown[] = [
        this.options.loader,
        ...this.features.loaderOptions.map(({ values }) => values),
        ...loaders.map(({ options }) => options),
      ];
      if (isNested) settings.push(this.options.module.rules);
      if (settings.some((each) => closures.areIn(each))) return undefined;
    }
    const chain = loaders.map(({ loader, options, ident }) => [
      path.relative(this.options.context, loader),
      options,
      ident,
    ]);
    const text =
      (isNested ? this.config : this.loading) + prints.of([chain, type, transpile, matchResource, extractSourceMap]);
    return this.digest?.(text) ?? text;
  }

  scan(options: ScanOptions): string {
    return this.prints.of(options);
  }
}
