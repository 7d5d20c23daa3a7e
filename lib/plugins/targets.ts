import type { Compiler } from "../compat/compiler";
import type { ExternalsPresets, OutputOptions } from "../config/options";

// What a plugin applies to a child compiler, to build for another platform than the parent does.

function useChunks({ options }: Compiler, chunkFormat: string, chunkLoading: string, document: boolean): void {
  const environment = { ...options.output.environment, document };
  const settings: Partial<OutputOptions> = { chunkFormat, chunkLoading, environment, module: false };
  Object.assign(options.output, settings);
}

function usePresets({ options }: Compiler, presets: ExternalsPresets): void {
  options.externalsPresets = { ...options.externalsPresets, ...presets };
}

export class NodeTemplatePlugin {
  constructor(readonly options: { asyncChunkLoading?: boolean } = {}) {}

  apply(compiler: Compiler): void {
    useChunks(compiler, "commonjs", this.options.asyncChunkLoading ? "async-node" : "require", false);
  }
}

export class JsonpTemplatePlugin {
  apply(compiler: Compiler): void {
    useChunks(compiler, "array-push", "jsonp", true);
  }
}

export class WebWorkerTemplatePlugin {
  apply(compiler: Compiler): void {
    useChunks(compiler, "array-push", "import-scripts", false);
  }
}

export class NodeTargetPlugin {
  apply(compiler: Compiler): void {
    usePresets(compiler, { node: true });
  }
}

export class ElectronTargetPlugin {
  constructor(readonly context?: "main" | "preload" | "renderer") {}

  apply(compiler: Compiler): void {
    const role = { main: "electronMain", preload: "electronPreload", renderer: "electronRenderer" } as const;
    usePresets(compiler, { electron: true, ...(this.context && { [role[this.context]]: true }) });
  }
}

/** Every type is always available, so this only keeps the list that other plugins read. */
export class EnableLibraryPlugin {
  constructor(readonly type: string) {}

  apply({ options: { output } }: Compiler): void {
    output.enabledLibraryTypes = [...new Set([...(output.enabledLibraryTypes ?? []), this.type])];
  }
}

export class LibraryTemplatePlugin {
  constructor(
    readonly name: string | undefined,
    readonly target = "var",
    readonly umdNamedDefine?: boolean,
    readonly auxiliaryComment?: string,
    readonly exportProperty?: string | string[],
  ) {}

  apply(compiler: Compiler): void {
    const { options, hooks } = compiler;
    const { name, target, umdNamedDefine, auxiliaryComment, exportProperty } = this;
    options.output.library = { name, type: target, umdNamedDefine, auxiliaryComment, export: exportProperty };
    if (!compiler.isChild() || target !== "var") return;
    // Plugins for webpack 1 to 4 run a child's script, and expect the library as the value that it ends with.
    hooks.thisCompilation.tap("LibraryTemplatePlugin", (compilation) => {
      compilation.hooks.afterProcessAssets.tap("LibraryTemplatePlugin", () => {
        for (const entrypoint of compilation.entrypoints.values()) {
          const [script] = entrypoint.getEntrypointChunk()!.files;
          if (!script) continue;
          compilation.updateAsset(script, (source) => new compiler.webpack.sources.ConcatSource(source, `\n;${name};`));
        }
      });
    });
  }
}
