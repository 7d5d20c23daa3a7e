import type { Compiler } from "../../compat/compiler";
import type { CommonsChunkFeature } from "../../config/features";
import { unsupported } from "../../config/shape";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { checkArgument } from "../arguments";

export interface CommonsChunkOptions extends Omit<CommonsChunkFeature, "name"> {
  name?: string | readonly string[];
  names?: readonly string[];
  /** The same as `filename`. */
  filenameTemplate?: string;
}

/** webpack 1 took `([name], filename, [chunks], [minChunks])`, and later ones a name alone. */
function fromArguments(given: readonly unknown[]): CommonsChunkOptions {
  const [name, ...rest] = given as [string | string[], ...unknown[]];
  const isFilename = typeof name === "string" && /\.js(?:\?|$)|\[\w+/.test(name);
  return {
    name: isFilename ? name.replace(/(?:[.-]?\[[\w:]+\])*(?:\.js.*)?$/, "") || "commons" : name,
    filename: (rest.find((each) => typeof each === "string") as string | undefined) ?? (isFilename ? name : undefined),
    chunks: rest.find(Array.isArray),
    minChunks: rest.find((each) => typeof each === "number" || typeof each === "function") as number | undefined,
  };
}

export class CommonsChunkPlugin {
  readonly options: CommonsChunkOptions;
  readonly #warnings: Diagnostic[];

  constructor(options: CommonsChunkOptions | string | readonly string[], ...older: unknown[]) {
    const isPositional = typeof options === "string" || Array.isArray(options) || older.length > 0;
    this.options = isPositional ? fromArguments([options ?? undefined, ...older]) : (options as CommonsChunkOptions);
    this.#warnings = checkArgument("CommonsChunkPlugin", this.options, {
      keys: {
        async: "boolean string",
        children: "boolean",
        chunks: { items: "string" },
        deepChildren: unsupported("warning", "Only direct children are looked at. Use `optimization.splitChunks`."),
        filename: "string",
        filenameTemplate: "string",
        minChunks: "count function",
        minSize: "count",
        name: { items: "string", orOne: true },
        names: { items: "string" },
      },
    });
  }

  apply({ features, options }: Compiler): void {
    const { name, names, filenameTemplate, filename = filenameTemplate, ...rest } = this.options;
    for (const each of [names ?? name].flat()) {
      features.commonsChunks.push({ ...rest, name: each, filename: filename?.replace(/\[hash\b/g, "[fullhash") });
    }
    // The pages of such a project name their script files, so no chunk may appear that they do not expect.
    options.optimization.splitChunks ??= false;
    features.notices.push(...this.#warnings);
    features.translations.set("CommonsChunkPlugin", "optimization.splitChunks and optimization.runtimeChunk");
  }
}
