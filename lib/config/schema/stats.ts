import { type Compound, sameShape } from "../shape";

const PRESET = "boolean =none =summary =errors-only =errors-warnings =minimal =normal =detailed =verbose";

const SWITCHES =
  "all assets builtAt cached cachedAssets cachedModules chunkGroupAuxiliary chunkGroupChildren " +
  "chunkGroupResourceHints chunkGroups chunkModules chunkOrigins chunkRelations chunks dependentModules depth env " +
  "errors errorsCount errorStack groupAssetsByChunk groupAssetsByEmitStatus groupAssetsByExtension groupAssetsByInfo " +
  "groupAssetsByPath groupModulesByAttributes groupModulesByCacheStatus groupModulesByExtension groupModulesByLayer " +
  "groupModulesByPath groupModulesByType groupReasonsByOrigin hash hints hintsCount ids loggingTrace moduleAssets " +
  "modules moduleTrace nestedModules optimizationBailout orphanModules outputPath performance providedExports " +
  "publicPath reasons relatedAssets runtime runtimeModules source timings usedExports version warnings warningsCount";

const LIMITS =
  "assetsSpace chunkGroupMaxAssets chunkModulesSpace errorsSpace maxModules modulesSpace nestedModulesSpace " +
  "reasonsSpace warningsSpace";

export const STATS: Compound = {
  is: PRESET,
  keys: {
    ...sameShape(SWITCHES, "boolean"),
    ...sameShape(LIMITS, "count"),
    ...sameShape("assetsSort chunksSort modulesSort", "string false"),
    ...sameShape("entrypoints errorCause errorDetails errorErrors", "boolean =auto"),
    ...sameShape("exclude excludeAssets excludeModules loggingDebug warningsFilter", {
      is: "boolean",
      items: "string regexp function",
      orOne: true,
    }),
    children: `${PRESET} object array`,
    colors: "boolean object",
    context: "string",
    logging: "boolean =none =error =warn =info =log =verbose",
    preset: PRESET,
  },
};
