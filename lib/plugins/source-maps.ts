import type { Compiler } from "../compat/compiler";
import type { SourceMapFeature } from "../config/features";
import { type Compound, sameShape } from "../config/shape";
import { checkArgument, FILTER } from "./arguments";

type Settings = Readonly<Record<string, unknown>>;

const MAP_SETTINGS: Compound = {
  keys: {
    ...FILTER,
    ...sameShape("columns debugIds module noSources", "boolean"),
    ...sameShape("fileContext namespace publicPath sourceRoot", "string"),
    ...sameShape("fallbackModuleFilenameTemplate moduleFilenameTemplate", "string function"),
    append: "false null string function",
    filename: "false null string",
    ignoreList: FILTER.test,
    lineToLine: "false",
  },
};

abstract class DevToolPlugin {
  constructor(
    private readonly kind: SourceMapFeature["kind"],
    readonly options: Settings,
  ) {}

  apply({ features }: Compiler): void {
    features.sourceMaps.push({ kind: this.kind, options: this.options });
  }
}

export class SourceMapDevToolPlugin extends DevToolPlugin {
  /** webpack 1 took the file name, the comment and the two templates as arguments. */
  constructor(options: Settings | string | null = {}, ...older: unknown[]) {
    const [append, moduleFilenameTemplate, fallbackModuleFilenameTemplate] = older;
    const settings =
      typeof options === "string" || options === null
        ? { filename: options, append, moduleFilenameTemplate, fallbackModuleFilenameTemplate }
        : options;
    checkArgument("SourceMapDevToolPlugin", settings, MAP_SETTINGS);
    super("file", settings);
  }
}

export class EvalSourceMapDevToolPlugin extends DevToolPlugin {
  constructor(options: Settings | string = {}) {
    const settings = typeof options === "string" ? { append: options } : options;
    checkArgument("EvalSourceMapDevToolPlugin", settings, MAP_SETTINGS);
    super("eval-source-map", settings);
  }
}

export class EvalDevToolModulePlugin extends DevToolPlugin {
  constructor(options: Settings | string = {}, moduleFilenameTemplate?: string) {
    const settings = typeof options === "string" ? { sourceUrlComment: options, moduleFilenameTemplate } : options;
    checkArgument("EvalDevToolModulePlugin", settings, {
      keys: { moduleFilenameTemplate: "string function", namespace: "string", sourceUrlComment: "string" },
    });
    super("eval", settings);
  }
}
