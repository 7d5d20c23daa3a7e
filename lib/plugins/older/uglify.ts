import type { MinifyOptions } from "terser";
import type { Compilation } from "../../compat/compilation";
import type { Compiler } from "../../compat/compiler";
import { Stages } from "../../compat/stages";
import { isPlain, type Plain } from "../../config/plain";
import { catalogue, checkArgument, type Filter, passes } from "../arguments";

/** About UglifyJS's own messages, old browsers and the plugin's way of working: none changes what the code does. */
const OBSOLETE = new Set(
  "cache cacheKeys cascade extractComments minimize parallel screw_ie8 sourceMap support_ie8 warnings warningsFilter".split(
    " ",
  ),
);

function withoutObsolete(settings: unknown): unknown {
  if (!isPlain(settings)) return settings;
  const kept = Object.entries(settings).filter(([key, value]) => !OBSOLETE.has(key) && value !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** Undefined when nothing is asked for that the built-in minifier would not do. */
function terserOptionsOf({
  test,
  include,
  exclude,
  chunkFilter,
  uglifyOptions,
  ...given
}: Plain): MinifyOptions | undefined {
  const {
    compressor,
    compress = compressor,
    mangle,
    output,
    beautify,
    comments,
    ...rest
  } = { ...given, ...(uglifyOptions as Plain) } as Plain;
  const { except, ...mangling } = isPlain(mangle) ? mangle : ({} as Plain);
  return withoutObsolete({
    ...rest,
    compress: compress === true ? undefined : withoutObsolete(compress),
    mangle: mangle === false ? false : withoutObsolete({ reserved: except, ...mangling }),
    format: withoutObsolete({ beautify: beautify || undefined, comments, ...(output as Plain) }),
  }) as MinifyOptions | undefined;
}

/** The built-in minifier, or terser when there are options to honour: it reads those of UglifyJS. */
export class UglifyJsPlugin {
  constructor(readonly options: Filter & Plain = {}) {
    checkArgument("UglifyJsPlugin", options, "object");
  }

  apply(compiler: Compiler): void {
    const { optimization } = compiler.options;
    compiler.features.translations.set("UglifyJsPlugin", "optimization.minimize: true");
    const terserOptions = terserOptionsOf(this.options);
    const isFiltered = ["test", "include", "exclude", "chunkFilter"].some((key) => this.options[key]);
    if (!terserOptions && !isFiltered) {
      optimization.minimize = true;
      if (optimization.minimizer?.includes("...") === false)
        optimization.minimizer = [...optimization.minimizer, "..."];
      return;
    }
    // The files that it leaves out are meant to stay readable.
    if (isFiltered) optimization.minimize ??= false;
    const tap = { name: "UglifyJsPlugin", stage: Stages.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE };
    compiler.hooks.compilation.tap(tap.name, (compilation) => {
      compilation.hooks.processAssets.tapPromise(tap, () => this.#minify(compilation, terserOptions ?? {}));
    });
  }

  async #minify(compilation: Compilation, options: MinifyOptions): Promise<void> {
    const { minify } = require("terser") as typeof import("terser");
    const { RawSource, SourceMapSource } = require("webpack-sources") as typeof import("webpack-sources");
    const { chunkFilter } = this.options;
    const leftOut = [...compilation.chunks].filter((chunk) => typeof chunkFilter === "function" && !chunkFilter(chunk));
    for (const { name, source, info } of compilation.getAssets()) {
      const isScript = /\.[cm]?js(?:\?|$)/.test(name) && !info.minimized && !info.hotModuleReplacement;
      if (!isScript || !passes(this.options, name) || leftOut.some(({ files }) => files.has(name))) continue;
      const { source: text, map } = source.sourceAndMap();
      try {
        const format = { ascii_only: true, ...options.format };
        const result = await minify({ [name]: text.toString() }, { ...options, format, sourceMap: Boolean(map) });
        const minified = map
          ? new SourceMapSource(result.code!, name, result.map as string, text, map, true)
          : new RawSource(result.code!);
        compilation.updateAsset(name, minified, { minimized: true });
      } catch (cause) {
        compilation.report([catalogue().minifierFailed(name, cause)]);
      }
    }
  }
}
