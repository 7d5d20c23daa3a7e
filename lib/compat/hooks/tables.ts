import type { Source } from "webpack-sources";
import type { Compilation } from "../compilation";
import type { Compiler } from "../compiler";
import type { WebpackError } from "../errors";
import type { ContextModuleFactory, NormalModuleFactory } from "../services/module-factories";
import type { CompilationParams } from "../services/params";
import type { Stats } from "../stats";
import type { Chunk } from "../views/chunk";
import type { NormalModule } from "../views/module";
import { bail, defineHooks, parallel, series, seriesBail, sync, waterfall } from "./hook-set";

type Assets = Record<string, Source>;
type Chunks = Set<Chunk>;
type Modules = Set<NormalModule>;

export interface EmittedAsset {
  readonly content: Buffer;
  readonly source: Source;
  readonly compilation: Compilation;
  readonly outputPath: string;
  readonly targetPath: string;
}

export const createCompilerHooks = defineHooks(
  "compiler.hooks",
  {
    validate: sync(),
    environment: sync(),
    afterEnvironment: sync(),
    entryOption: bail<[string, any]>("context", "entry"),
    afterPlugins: sync<[Compiler]>("compiler"),
    afterResolvers: sync<[Compiler]>("compiler"),
    initialize: sync(),
    beforeRun: series<[Compiler]>("compiler"),
    run: series<[Compiler]>("compiler"),
    watchRun: series<[Compiler]>("compiler"),
    readRecords: series(),
    normalModuleFactory: sync<[NormalModuleFactory]>("factory"),
    contextModuleFactory: sync<[ContextModuleFactory]>("factory"),
    beforeCompile: series<[CompilationParams]>("params"),
    compile: sync<[CompilationParams]>("params"),
    thisCompilation: sync<[Compilation, CompilationParams]>("compilation", "params"),
    compilation: sync<[Compilation, CompilationParams]>("compilation", "params"),
    make: parallel<[Compilation]>("compilation"),
    finishMake: series<[Compilation]>("compilation"),
    afterCompile: series<[Compilation]>("compilation"),
    shouldEmit: bail<[Compilation]>("compilation"),
    emit: series<[Compilation]>("compilation"),
    assetEmitted: series<[string, EmittedAsset]>("file", "info"),
    afterEmit: series<[Compilation]>("compilation"),
    emitRecords: series(),
    done: series<[Stats]>("stats"),
    afterDone: sync<[Stats]>("stats"),
    failed: sync<[Error]>("error"),
    invalid: sync<[string | null, number]>("file", "time"),
    watchClose: sync(),
    shutdown: series(),
    infrastructureLog: bail<[string, string, unknown[]]>("origin", "type", "args"),
  },
  "additionalPass",
);

export const createCompilationHooks = defineHooks(
  "compilation.hooks",
  {
    addEntry: sync<[any, any]>("dependency", "options"),
    normalModuleLoader: sync<[any, NormalModule]>("loaderContext", "module"),
    buildModule: sync<[NormalModule]>("module"),
    succeedModule: sync<[NormalModule]>("module"),
    failedModule: sync<[NormalModule, Error]>("module", "error"),
    stillValidModule: sync<[NormalModule]>("module"),
    finishModules: series<[Modules]>("modules"),
    seal: sync(),
    optimizeDependencies: bail<[Modules]>("modules"),
    afterOptimizeDependencies: sync<[Modules]>("modules"),
    beforeChunks: sync(),
    afterChunks: sync<[Chunks]>("chunks"),
    optimize: sync(),
    optimizeModules: bail<[Modules]>("modules"),
    afterOptimizeModules: sync<[Modules]>("modules"),
    optimizeChunks: bail<[Chunks, any[]]>("chunks", "chunkGroups"),
    afterOptimizeChunks: sync<[Chunks, any[]]>("chunks", "chunkGroups"),
    optimizeTree: series<[Chunks, Modules]>("chunks", "modules"),
    afterOptimizeTree: sync<[Chunks, Modules]>("chunks", "modules"),
    optimizeChunkModules: seriesBail<[Chunks, Modules]>("chunks", "modules"),
    afterOptimizeChunkModules: sync<[Chunks, Modules]>("chunks", "modules"),
    afterOptimizeModuleIds: sync<[Modules]>("modules"),
    afterOptimizeChunkIds: sync<[Chunks]>("chunks"),
    beforeHash: sync(),
    fullHash: sync<[any]>("hash"),
    chunkHash: sync<[Chunk, any, any]>("chunk", "hash", "context"),
    afterHash: sync(),
    beforeModuleAssets: sync(),
    moduleAsset: sync<[NormalModule, string]>("module", "file"),
    beforeChunkAssets: sync(),
    chunkAsset: sync<[Chunk, string]>("chunk", "file"),
    additionalChunkAssets: sync<[Chunks]>("chunks"),
    additionalAssets: series(),
    optimizeChunkAssets: series<[Chunks]>("chunks"),
    afterOptimizeChunkAssets: sync<[Chunks]>("chunks"),
    optimizeAssets: series<[Assets]>("assets"),
    processAssets: series<[Assets]>("assets"),
    afterOptimizeAssets: sync<[Assets]>("assets"),
    afterProcessAssets: sync<[Assets]>("assets"),
    afterSeal: series(),
    childCompiler: sync<[Compiler, string, number]>("compiler", "name", "index"),
    log: bail<[string, any]>("origin", "entry"),
    processErrors: waterfall<[WebpackError[]]>("errors"),
    processWarnings: waterfall<[WebpackError[]]>("warnings"),
    statsNormalize: sync<[any, any]>("options", "context"),
    statsPrinter: sync<[any, any]>("printer", "options"),
  },
  `rebuildModule finishRebuildingModule failedEntry succeedEntry dependencyReferencedExports executeModule
   prepareModuleExecution unseal shouldRecord additionalChunkRuntimeRequirements runtimeRequirementInChunk
   additionalModuleRuntimeRequirements runtimeRequirementInModule additionalTreeRuntimeRequirements
   runtimeRequirementInTree runtimeModule reviveModules beforeModuleIds moduleIds optimizeModuleIds reviveChunks
   beforeChunkIds chunkIds optimizeChunkIds recordModules recordChunks optimizeCodeGeneration beforeModuleHash
   afterModuleHash beforeCodeGeneration afterCodeGeneration beforeRuntimeRequirements afterRuntimeRequirements
   contentHash recordHash record shouldGenerateChunkAssets processAdditionalAssets needAdditionalSeal renderManifest
   renderEmbeddedSource embeddedSourceHash chunkHashDependencies assetPath needAdditionalPass statsPreset statsFactory`,
);
