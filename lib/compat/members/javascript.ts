import type { Compilation } from "../compilation";
import { defineHooks, sync } from "../hooks/hook-set";
import type { Chunk } from "../views/chunk";

const createHooks = defineHooks(
  "JavascriptModulesPlugin.getCompilationHooks(compilation)",
  { chunkHash: sync<[Chunk, any, any]>("chunk", "hash", "context") },
  `renderModuleContent renderModuleContainer renderModulePackage render renderContent renderStartup renderChunk
   renderMain renderRequire inlineInRuntimeBailout embedInRuntimeBailout strictRuntimeBailout useSourceMap`,
);

export type JavascriptHooks = ReturnType<typeof createHooks>;

export class JavascriptModulesPlugin {
  static getCompilationHooks(compilation: Compilation): JavascriptHooks {
    return (compilation.javascriptHooks ??= createHooks());
  }

  static getChunkFilenameTemplate(chunk: Chunk, output: Compilation["outputOptions"]): unknown {
    return chunk.filenameTemplate ?? (chunk.canBeInitial() ? output.filename : output.chunkFilename);
  }
}
