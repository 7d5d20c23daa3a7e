import type { Build, BuildHooks } from "../../build";
import type { Compilation } from "../compilation";
import { Stages } from "../stages";
import { awaited, tapped } from "./hook-set";
import type { AssetStages } from "./process-assets";

const sealing = (): typeof import("./sealing") => require("./sealing");
const loaderBridge = (): typeof import("../services/loader-context") => require("../services/loader-context");

/**
 * Leads the engine's few call-outs to the plugins' many hooks. Each member is a getter that gives undefined while
 * nothing listens, so that the engine keeps its fast paths, and a tap that a loader adds in mid-build still runs.
 */
export class EngineHooks implements BuildHooks {
  private madeModules = false;
  private announcedModules = false;
  private announcedChunks = false;
  private processedAssets = false;
  private stages: AssetStages | undefined;

  constructor(private readonly compilation: Compilation) {}

  /** Any tap may look at the modules, chunks or files, so all three are passed on once there is one. */
  private get isObserved(): boolean {
    const { compiler, hooks, javascriptHooks, hasOpenAssets, pendingEntries } = this.compilation;
    for (const name of Object.keys(hooks)) {
      if (name !== "normalModuleLoader" && (hooks as any)[name]?.isUsed?.()) return true;
    }
    return hasOpenAssets || pendingEntries.length > 0 || !!javascriptHooks || !!tapped(compiler.hooks, "finishMake");
  }

  get hashSalt(): string | undefined {
    return this.compilation.hashSalt;
  }

  get beforeResolve(): BuildHooks["beforeResolve"] {
    const factory = this.compilation.params.openNormalFactory;
    return tapped(factory?.hooks, "beforeResolve") && ((request) => factory!.beforeResolve(request));
  }

  get afterResolve(): BuildHooks["afterResolve"] {
    const factory = this.compilation.params.openNormalFactory;
    return tapped(factory?.hooks, "afterResolve") && ((recipe, request) => factory!.afterResolve(recipe, request));
  }

  readonly prepareLoaderContext: BuildHooks["prepareLoaderContext"] = (context, recipe) =>
    loaderBridge().prepareLoaderContext(this.compilation, context, recipe);

  readonly afterLoaders: BuildHooks["afterLoaders"] = (recipe) => loaderBridge().afterLoaders(this.compilation, recipe);

  get progress(): BuildHooks["progress"] {
    const listeners = this.compilation.compiler.progressListeners;
    return listeners.length === 0
      ? undefined
      : (fraction, step) => listeners.forEach((listen) => listen(fraction, step));
  }

  get afterGraph(): BuildHooks["afterGraph"] {
    if (!this.isObserved) return undefined;
    return async (graph) => {
      const { compilation } = this;
      compilation.progressed({ graph });
      if (!this.madeModules) {
        this.madeModules = true;
        await awaited(compilation.compiler.hooks, "finishMake")?.promise(compilation);
      }
      if (compilation.pendingEntries.length > 0) return compilation.pendingEntries.splice(0);
      await this.finishModules();
    };
  }

  get afterChunks(): BuildHooks["afterChunks"] {
    if (!this.isObserved) return undefined;
    return async (linkage, chunkGraph) => {
      this.compilation.progressed({ linkage, chunkGraph });
      await this.finishChunks();
    };
  }

  get processAssets(): BuildHooks["processAssets"] {
    if (!this.isObserved) return undefined;
    return async (files, belowStage, hash) => {
      this.compilation.adoptOutput({ files, hash });
      // The user's own minimizers go first. The built-in one leaves alone what they mark as minimized.
      await this.runStages(belowStage === Stages.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE ? belowStage + 1 : belowStage);
      this.compilation.assetTable.storeInto(files);
    };
  }

  /** Plugins count on every hook in every build, also where the engine stopped early. */
  async catchUp(build: Build): Promise<void> {
    if (this.processedAssets || !this.isObserved) return;
    if (!this.madeModules) await awaited(this.compilation.compiler.hooks, "finishMake")?.promise(this.compilation);
    this.compilation.progressed({ graph: build.graph });
    await this.finishChunks();
    await this.runStages(undefined);
  }

  private async finishModules(): Promise<void> {
    const graph = this.compilation.engineGraph;
    if (this.announcedModules || !graph) return;
    this.announcedModules = true;
    this.compilation.report(graph.diagnostics);
    await sealing().announceModules(this.compilation, graph);
  }

  private async finishChunks(): Promise<void> {
    if (this.announcedChunks) return;
    this.announcedChunks = true;
    await this.finishModules();
    await sealing().announceChunks(this.compilation);
    this.compilation.hashSalt = sealing().hashAdditions(this.compilation);
  }

  private async runStages(belowStage: number | undefined): Promise<void> {
    if (!this.stages) {
      const { AssetStages } = require("./process-assets") as typeof import("./process-assets");
      this.stages = new AssetStages(this.compilation);
      sealing().announceAssets(this.compilation);
    }
    this.processedAssets = belowStage === undefined;
    await this.stages.run(belowStage);
  }
}
