import type { Compilation } from "../compat/compilation";
import type { Compiler } from "../compat/compiler";
import { Stages } from "../compat/stages";
import { checkArgument, FILTER, type Filter, passes } from "./arguments";

type Chunk = Compilation["chunks"] extends Iterable<infer Item> ? Item : never;
type Banner = string | ((data: { hash: string | undefined; chunk: Chunk; filename: string }) => string);

export interface BannerOptions extends Filter {
  banner: Banner;
  entryOnly?: boolean;
  footer?: boolean;
  raw?: boolean;
  stage?: number;
}

const MUST_COME_FIRST = /^(?:#!.*\n|@charset "[^"]*";\n?)/;

function commentOf(text: string): string {
  const lines = text.replaceAll("*/", "* /").split(/\r?\n/);
  if (lines.length === 1) return `/*! ${lines[0]} */`;
  return ["/*!", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

export class BannerPlugin {
  readonly options: BannerOptions;
  readonly #isOlder: boolean;

  constructor(options: Banner | BannerOptions, olderOptions?: Omit<BannerOptions, "banner">) {
    this.#isOlder = olderOptions !== undefined;
    this.options = typeof options === "object" ? options : { ...olderOptions, banner: options };
    checkArgument("BannerPlugin", this.options, {
      keys: {
        ...FILTER,
        banner: "string function",
        entryOnly: "boolean",
        footer: "boolean",
        raw: "boolean",
        stage: "number",
      },
      required: ["banner"],
    });
  }

  apply(compiler: Compiler): void {
    if (this.#isOlder) {
      compiler.features.translations.set(
        "new BannerPlugin(text, options)",
        "new BannerPlugin({ banner: text, ...options })",
      );
    }
    const tap = { name: "BannerPlugin", stage: this.options.stage ?? Stages.PROCESS_ASSETS_STAGE_ADDITIONS };
    compiler.hooks.compilation.tap(tap.name, (compilation) => {
      compilation.hooks.processAssets.tap(tap, () => this.#addBanners(compilation));
    });
  }

  #addBanners(compilation: Compilation): void {
    const { ConcatSource, ReplaceSource } = require("webpack-sources") as typeof import("webpack-sources");
    const { banner, entryOnly, footer, raw } = this.options;
    for (const chunk of compilation.chunks) {
      if (entryOnly && !chunk.canBeInitial()) continue;
      for (const filename of chunk.files) {
        if (!passes(this.options, filename)) continue;
        const template = typeof banner === "function" ? banner({ hash: compilation.hash, chunk, filename }) : banner;
        // Filled in first, so that a name cannot end the comment.
        const filled = compilation.getPath(template, { chunk, filename });
        const text = raw ? filled : commentOf(filled);
        compilation.updateAsset(filename, (source) => {
          if (footer) return new ConcatSource(source, "\n", text);
          const opening = MUST_COME_FIRST.exec(source.source().toString())?.[0];
          if (!opening) return new ConcatSource(text, "\n", source);
          const changed = new ReplaceSource(source);
          changed.insert(opening.length, `${text}\n`);
          return changed;
        });
      }
    }
  }
}
