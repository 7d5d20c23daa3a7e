import type { Compiler } from "../compat/compiler";
import { applyOptimizationDefaults } from "../config/defaults/optimization";
import { spellOutRuntimeChunk } from "../config/normalize";
import type { OptimizationOptions, SplitChunksOptions } from "../config/options";
import { copyConfig } from "../config/plain";
import { SPLIT_CHUNKS } from "../config/schema/optimization";
import { sameShape, unsupported } from "../config/shape";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { checkArgument } from "./arguments";

const WEIGHTS = sameShape(
  "chunkOverhead entryChunkMultiplicator",
  unsupported("warning", "A chunk always counts 10,000 bytes more, and an initial one ten times. Remove it."),
);

export class LimitChunkCountPlugin {
  readonly #warnings: Diagnostic[];

  constructor(readonly options: { maxChunks?: number } = {}) {
    this.#warnings = checkArgument("LimitChunkCountPlugin", options, { keys: { ...WEIGHTS, maxChunks: "count" } });
  }

  apply({ features }: Compiler): void {
    features.notices.push(...this.#warnings);
    const { maxChunks } = this.options;
    if (maxChunks) features.maxChunks = Math.min(maxChunks, features.maxChunks ?? Infinity);
  }
}

export class MinChunkSizePlugin {
  readonly #warnings: Diagnostic[];

  constructor(readonly options: { minChunkSize: number }) {
    const shape = { keys: { ...WEIGHTS, minChunkSize: "count" }, required: ["minChunkSize"] };
    this.#warnings = checkArgument("MinChunkSizePlugin", options, shape);
  }

  apply({ features }: Compiler): void {
    features.notices.push(...this.#warnings);
    features.minChunkSize = Math.max(this.options.minChunkSize, features.minChunkSize ?? 0);
  }
}

export class AggressiveMergingPlugin {
  readonly #warnings: Diagnostic[];

  constructor(readonly options: { minSizeReduce?: number } = {}) {
    const keys = { ...WEIGHTS, minSizeReduce: "count", moveToParents: unsupported("warning", "Remove it.") };
    this.#warnings = checkArgument("AggressiveMergingPlugin", options, { keys });
  }

  apply({ features }: Compiler): void {
    features.notices.push(...this.#warnings);
    features.aggressiveMerging = { minSizeReduce: this.options.minSizeReduce ?? 1.5 };
  }
}

/** Unlike the option, the plugin has no default cache groups and no least size. */
export class SplitChunksPlugin {
  readonly #warnings: Diagnostic[];

  constructor(readonly options: Partial<SplitChunksOptions> = {}) {
    this.#warnings = checkArgument("SplitChunksPlugin", options, SPLIT_CHUNKS);
  }

  apply(compiler: Compiler): void {
    compiler.features.notices.push(...this.#warnings);
    const { optimization } = compiler.options;
    const { cacheGroups = {}, defaultSizeTypes, fallbackCacheGroup, hidePathInfo, ...given } = copyConfig(this.options);
    const shared = { chunks: "all" as const, minSize: 0, ...given };
    const groups = Object.entries(cacheGroups).map(([key, group]) => {
      if (!group || typeof group === "function") return [key, group];
      return [key, { ...shared, ...(typeof group === "string" || group instanceof RegExp ? { test: group } : group) }];
    });
    // There is one pass of splitting, so its groups join those of `optimization.splitChunks`.
    const others =
      optimization.splitChunks === false
        ? { cacheGroups: { default: false, defaultVendors: false } }
        : optimization.splitChunks;
    optimization.splitChunks = {
      ...{ defaultSizeTypes, fallbackCacheGroup, hidePathInfo, maxSize: given.maxSize },
      ...others,
      cacheGroups: { ...others?.cacheGroups, ...Object.fromEntries(groups) },
    } as SplitChunksOptions;
    if (compiler.isChild()) applyOptimizationDefaults(compiler.options);
  }
}

export class RuntimeChunkPlugin {
  constructor(readonly options: { name?: string | ((entrypoint: { name: string }) => string) } = {}) {
    checkArgument("RuntimeChunkPlugin", options, { keys: { name: "string function" } });
  }

  apply({ options }: Compiler): void {
    options.optimization.runtimeChunk = spellOutRuntimeChunk(this.options)!;
  }
}

export interface SwitchPlugin {
  new (options?: object): { apply(compiler: Compiler): void };
}

/** A plugin that stands for some settings of `optimization`, and has no options that we honour. */
function switchPlugin(name: string, settings: Partial<OptimizationOptions>): SwitchPlugin {
  const Plugin = class {
    constructor(readonly options: object = {}) {}

    apply(compiler: Compiler): void {
      Object.assign(compiler.options.optimization, settings);
      const warnings = checkArgument(name, this.options, { values: unsupported("warning", "Remove it.") });
      compiler.features.notices.push(...warnings);
    }
  };
  return Object.defineProperty(Plugin, "name", { value: name });
}

export const ModuleConcatenationPlugin = switchPlugin("ModuleConcatenationPlugin", { concatenateModules: true });
export const MergeDuplicateChunksPlugin = switchPlugin("MergeDuplicateChunksPlugin", { mergeDuplicateChunks: true });
export const RealContentHashPlugin = switchPlugin("RealContentHashPlugin", { realContentHash: true });
export const SideEffectsFlagPlugin = switchPlugin("SideEffectsFlagPlugin", { sideEffects: true });

export const DeterministicChunkIdsPlugin = switchPlugin("DeterministicChunkIdsPlugin", { chunkIds: "deterministic" });
export const DeterministicModuleIdsPlugin = switchPlugin("DeterministicModuleIdsPlugin", {
  moduleIds: "deterministic",
});
export const HashedModuleIdsPlugin = switchPlugin("HashedModuleIdsPlugin", { moduleIds: "hashed" });
export const NamedChunkIdsPlugin = switchPlugin("NamedChunkIdsPlugin", { chunkIds: "named" });
export const NamedModuleIdsPlugin = switchPlugin("NamedModuleIdsPlugin", { moduleIds: "named" });
export const NaturalModuleIdsPlugin = switchPlugin("NaturalModuleIdsPlugin", { moduleIds: "natural" });
export const OccurrenceChunkIdsPlugin = switchPlugin("OccurrenceChunkIdsPlugin", { chunkIds: "total-size" });
export const OccurrenceModuleIdsPlugin = switchPlugin("OccurrenceModuleIdsPlugin", { moduleIds: "size" });
