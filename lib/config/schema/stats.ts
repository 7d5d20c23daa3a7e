import { type Compound, idle, sameShape } from "../shape";

const PRESET = "boolean =none =summary =errors-only =errors-warnings =minimal =normal =detailed =verbose";

const SWITCHES =
  "all assets builtAt cached cachedAssets cachedModules chunkGroupAuxiliary chunkGroupChildren chunkGroups " +
  "chunkModules chunkOrigins chunkRelations chunks depth env errors errorsCount errorStack hash ids moduleAssets " +
  "modules moduleTrace orphanModules outputPath performance providedExports publicPath reasons relatedAssets source " +
  "timings usedExports version warnings warningsCount";

/** Parts of webpack's report that ours never has. To switch one off asks for nothing. */
const ABSENT_PARTS =
  "chunkGroupResourceHints dependentModules errorCause errorErrors groupAssetsByChunk groupAssetsByEmitStatus " +
  "groupAssetsByExtension groupAssetsByInfo groupAssetsByPath groupModulesByAttributes groupModulesByCacheStatus " +
  "groupModulesByExtension groupModulesByLayer groupModulesByPath groupModulesByType groupReasonsByOrigin hints " +
  "hintsCount loggingTrace nestedModules nestedModulesSpace optimizationBailout runtime runtimeModules";

const IDLE = idle("boolean count =auto");
const ABSENT: Compound = { ...IDLE, also: (value, place) => Boolean(value) && IDLE.also!(value, place) };

const LIMITS =
  "assetsSpace chunkGroupMaxAssets chunkModulesSpace errorsSpace maxModules modulesSpace reasonsSpace warningsSpace";

export const STATS: Compound = {
  is: PRESET,
  keys: {
    ...sameShape(SWITCHES, "boolean"),
    ...sameShape(ABSENT_PARTS, ABSENT),
    ...sameShape(LIMITS, "count"),
    ...sameShape("assetsSort chunksSort modulesSort", "string false"),
    ...sameShape("entrypoints errorDetails", "boolean =auto"),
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
