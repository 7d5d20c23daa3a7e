import type { Id } from "../../chunk/types";
import type { Features, SourceMapFeature } from "../../config/features";
import type { Options } from "../../config/options";
import type { SourceMap } from "../../input/types";
import type { Code } from "../code";
import type { RenderedScope } from "../script/types";
import type { OutputFile } from "../types";
import type { MapSettings } from "./builder";
import type { FinishSettings } from "./map-files";
import type { DevtoolOptions } from "./plugin-options";

export type { FinishSettings, MapSettings };

export function mapOfCode(code: Code, settings: MapSettings): SourceMap {
  return (require("./trace") as typeof import("./trace")).mapOfCode(code, settings);
}

/** A finished text as code, for a file that a plugin made or changed. */
export function codeOfText(name: string, text: string, map?: SourceMap): Code {
  return [
    {
      text,
      length: text.length,
      origin: { name, identifier: name, path: undefined, text, map },
      splices: [0, 0, text.length],
    },
  ];
}

/** The map of a text after `prefix` was put in front of it. */
export function shiftMap(map: SourceMap, prefix: string): SourceMap {
  const lines = prefix.split(/\r\n?|[\n\u2028\u2029]/);
  const columns = lines.at(-1)!.length;
  let { mappings } = map;
  if (columns > 0) {
    const { decode, encode } = require("@jridgewell/sourcemap-codec") as typeof import("@jridgewell/sourcemap-codec");
    // Columns are relative within a line, so only the first segment changes.
    mappings = mappings.replace(/^[^,;]+/, (first) => {
      const decoded = decode(first);
      decoded[0][0][0] += columns;
      return encode(decoded);
    });
  }
  return { ...map, mappings: ";".repeat(lines.length - 1) + mappings };
}

/** What `devtool` and the source map plugins ask of one build's output. */
export class Devtool {
  /** Scopes are wrapped in `eval`, so an entry must stay in the module table to be wrapped too. */
  readonly evaluates: boolean;
  /** What `eval` gets goes through the Trusted Types policy. */
  readonly trustsEval: boolean;
  private readonly evalFeature: SourceMapFeature | undefined;
  private readonly plugins: readonly DevtoolOptions[];
  private readonly wrapped = new WeakMap<RenderedScope, { readonly id: Id; readonly code: Code }>();

  constructor(
    private readonly options: Options,
    { sourceMaps }: Features,
  ) {
    this.evalFeature = sourceMaps.find(({ kind }) => kind !== "file");
    this.evaluates = this.evalFeature !== undefined;
    this.trustsEval = this.evaluates && Boolean(options.output.trustedTypes);
    this.plugins = sourceMaps.filter(({ kind }) => kind === "file").map((feature) => feature.options);
  }

  /** Undefined when files need no map. */
  mapSettings(attachMaps = false): MapSettings | undefined {
    const { plugins } = this;
    if (plugins.length === 0 && !attachMaps) return undefined;
    const wanted = (key: "columns" | "module"): boolean =>
      plugins.length === 0 || plugins.some((own) => own[key] ?? true);
    return { context: this.options.context, columns: wanted("columns"), module: wanted("module") };
  }

  /** The parameters of the scope's function in the module table. The policy is reached through the third. */
  parametersOf({ parameters }: RenderedScope): readonly string[] {
    return this.trustsEval ? [0, 1, 2].map((at) => parameters[at] ?? `__webpack_argument_${at}__`) : parameters;
  }

  /** What stands for the scope's body in the module table. */
  wrap(rendered: RenderedScope, id: Id): Code {
    if (!this.evalFeature) return rendered.body;
    const known = this.wrapped.get(rendered);
    if (known?.id === id) return known.code;
    const { evaluated } = require("./evaluate") as typeof import("./evaluate");
    const trust = this.trustsEval ? `${this.parametersOf(rendered)[2]}.ts` : undefined;
    const code = evaluated(rendered, id, this.evalFeature, this.options, trust);
    this.wrapped.set(rendered, { id, code });
    return code;
  }

  /** The file with its comment, followed by its map files; or, with `attachMaps`, the file with its finished map. */
  finish(file: OutputFile, settings: FinishSettings): OutputFile[] {
    if (!file.map) return [file];
    return (require("./map-files") as typeof import("./map-files")).writeMaps(
      file,
      this.plugins,
      this.options,
      settings,
    );
  }
}
