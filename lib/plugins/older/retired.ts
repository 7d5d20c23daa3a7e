import type { Compiler } from "../../compat/compiler";

export interface RetiredPlugin {
  new (...parameters: unknown[]): { apply(compiler: Compiler): void };
}

/** A plugin of webpack 1 to 4 that has become a setting, or needless. */
function retired(name: string, modern: string, apply?: (compiler: Compiler) => unknown): RetiredPlugin {
  const Plugin = class {
    readonly #hasArguments: boolean;

    constructor(...given: unknown[]) {
      this.#hasArguments = given.some((each) => each !== undefined);
    }

    apply(compiler: Compiler): void {
      compiler.features.translations.set(name, modern);
      if (this.#hasArguments) compiler.features.translations.set(`the arguments of ${name}`, "not used");
      apply?.(compiler);
    }
  };
  return Object.defineProperty(Plugin, "name", { value: name });
}

export const DedupePlugin = retired("DedupePlugin", "no longer needed");
export const ExtendedAPIPlugin = retired("ExtendedAPIPlugin", "no longer needed");
export const OldWatchingPlugin = retired("OldWatchingPlugin", "no longer needed");
export const NewWatchingPlugin = retired("NewWatchingPlugin", "no longer needed");

// It only put the numbers in order, so a plugin that gives names or hashes wins wherever it stands.
export const OccurrenceOrderPlugin = retired(
  "OccurrenceOrderPlugin",
  'optimization.moduleIds: "size", optimization.chunkIds: "total-size"',
  ({ options: { optimization } }) => {
    optimization.moduleIds ??= "size";
    optimization.chunkIds ??= "total-size";
  },
);

export const NamedModulesPlugin = retired("NamedModulesPlugin", 'optimization.moduleIds: "named"', ({ options }) => {
  options.optimization.moduleIds = "named";
});

export const NamedChunksPlugin = retired("NamedChunksPlugin", 'optimization.chunkIds: "named"', ({ options }) => {
  options.optimization.chunkIds = "named";
});

export const HashedModuleIdsPlugin = retired(
  "HashedModuleIdsPlugin",
  'optimization.moduleIds: "deterministic"',
  ({ options }) => {
    options.optimization.moduleIds = "hashed";
  },
);

export const NoErrorsPlugin = retired("NoErrorsPlugin", "optimization.emitOnErrors: false", ({ options }) => {
  options.optimization.emitOnErrors = false;
});

export const LabeledModulesPlugin = retired("LabeledModulesPlugin", "import and export", ({ features }) => {
  features.labeledModules = true;
});
