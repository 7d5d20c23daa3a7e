import type { Entry, Features } from "../config/features";
import type { Options } from "../config/options";
import type { Files } from "../input/types";
import type { ModuleFactory } from "../load/factory";
import type { LoadHooks, LoadServices, Loaded, ModuleRequest, Recipe } from "../load/types";
import type { Facts } from "../scan/facts";
import type { ScanOptions } from "../scan/options";
import type { Load } from "../threads/v8-tuning";

/** Results of a build under another configuration or in another folder. Each is given only if it still holds. */
export interface EarlierWork {
  loaded(recipe: Recipe): Loaded | undefined;
  facts(recipe: Recipe, source: string, options: ScanOptions): Facts | undefined;
}

/** An entry whose requests are made on behalf of a module. */
export interface RootEntry extends Entry {
  readonly issuer?: Recipe;
}

export type ImportOptions = Parameters<LoadServices["importModule"]>[1];

/** All that updating the graph works with. The graph keeps none of it, so it can pass from one engine to another. */
export interface Workshop {
  readonly options: Options;
  readonly features: Features;
  readonly files: Files;
  readonly factory: ModuleFactory;
  readonly hooks: LoadHooks & { progress?(fraction: number, step: string): void };
  /** Called once there is enough work for a thread to help. */
  onLargeBuild?(load: Load): void;
  /** Called when there will be a wait, which is a good time to load what is needed later. */
  whileThreadStarts?(): void;
  readonly attachMaps: boolean;
  readonly earlier?: EarlierWork;
  /** The modules whose loaders are waiting for this work, outermost first. */
  readonly waiting: readonly Recipe[];
  /** Bundles a request and runs it. That takes the later phases, so the engine supplies it. */
  execute(request: ModuleRequest, options: ImportOptions, workshop: Workshop): ReturnType<LoadServices["importModule"]>;
}
