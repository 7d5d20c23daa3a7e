import type { Id } from "../../chunk/types";
import type { Compilation } from "../compilation";
import { WEBPACK_VERSION } from "../version";
import { listFiles, type ListedFile } from "./assets";
import type { StatsChunk, StatsChunkGroup, StatsModule } from "./graph";
import { statsLogging, type StatsLogging } from "./logging";
import type { StatsSettings } from "./options";
import { statsErrors, type StatsError } from "./problems";

export interface StatsAsset extends Omit<ListedFile, "file"> {
  type: string;
  info: Record<string, any>;
  chunkNames: string[];
  chunkIdHints: string[];
  auxiliaryChunkNames: string[];
  auxiliaryChunkIdHints: string[];
  chunks?: Id[];
  auxiliaryChunks?: Id[];
  related?: StatsAsset[];
  filteredRelated?: number;
  isOverSizeLimit: boolean;
}

/** What `toJson` gives. The options decide which members are there. */
export interface StatsCompilation {
  name?: string;
  hash?: string;
  version?: string;
  env?: unknown;
  time?: number;
  builtAt?: number;
  publicPath?: string;
  outputPath?: string;
  assetsByChunkName?: Record<string, string[]>;
  assets?: StatsAsset[];
  filteredAssets?: number;
  chunks?: StatsChunk[];
  modules?: StatsModule[];
  filteredModules?: number;
  entrypoints?: Record<string, StatsChunkGroup>;
  namedChunkGroups?: Record<string, StatsChunkGroup>;
  errors?: StatsError[];
  errorsCount?: number;
  warnings?: StatsError[];
  warningsCount?: number;
  logging?: StatsLogging;
  children?: StatsCompilation[];
}

function statsAsset({ file, ...listed }: ListedFile, compilation: Compilation, settings: StatsSettings): StatsAsset {
  const [own, auxiliary] = file.auxiliary ? [[], file.chunks] : [file.chunks, []];
  const { performance } = compilation.options;
  return {
    type: "asset",
    ...listed,
    info: { ...file.info, size: listed.size },
    chunkNames: own.flatMap(({ name }) => name ?? []),
    chunkIdHints: own.flatMap(({ idHints }) => idHints),
    auxiliaryChunkNames: auxiliary.flatMap(({ name }) => name ?? []),
    auxiliaryChunkIdHints: auxiliary.flatMap(({ idHints }) => idHints),
    ...(settings.ids && { chunks: own.map(({ id }) => id), auxiliaryChunks: auxiliary.map(({ id }) => id) }),
    isOverSizeLimit:
      settings.performance !== false &&
      !!performance &&
      !!performance.hints &&
      !file.info.development &&
      listed.size > performance.maxAssetSize,
  };
}

/** A source map or licence file is listed under the file that it goes with. */
function statsAssets(compilation: Compilation, settings: StatsSettings): StatsCompilation {
  const listed = listFiles(compilation, settings);
  const byName = new Map(listed.map((each) => [each.name, statsAsset(each, compilation, settings)]));
  const nested = new Set<StatsAsset>();
  for (const asset of byName.values()) {
    const related = Object.entries<string | string[]>(asset.info.related ?? {}).flatMap(([type, names]) =>
      [names].flat().flatMap((name) => (byName.has(name) ? [Object.assign(byName.get(name)!, { type })] : [])),
    );
    for (const each of related) nested.add(each);
    Object.assign(asset, settings.relatedAssets ? { related } : { filteredRelated: related.length || undefined });
  }
  const byChunk = new Map<string, string[]>();
  for (const { name, chunkNames } of byName.values()) {
    for (const chunk of chunkNames) byChunk.set(chunk, [...(byChunk.get(chunk) ?? []), name]);
  }
  const all = [...byName.values()].filter((asset) => !nested.has(asset));
  const assets = all.slice(0, settings.assetsSpace);
  return {
    assetsByChunkName: Object.fromEntries(byChunk),
    assets,
    filteredAssets: all.length - assets.length || undefined,
  };
}

export function statsJson(compilation: Compilation, settings: StatsSettings): StatsCompilation {
  const { name, startTime, endTime = Date.now(), compiler, outputOptions } = compilation;
  const json: StatsCompilation = name === undefined ? {} : { name };
  if (settings.hash) json.hash = compilation.hash;
  if (settings.version) json.version = WEBPACK_VERSION;
  if (settings.env && settings._env) json.env = settings._env;
  if (settings.timings) json.time = endTime - startTime;
  if (settings.builtAt) json.builtAt = endTime;
  if (settings.publicPath) json.publicPath = compilation.getPath(outputOptions.publicPath);
  if (settings.outputPath) json.outputPath = compilation.getPath(compiler.outputPath);
  if (settings.assets) Object.assign(json, statsAssets(compilation, settings));
  if (settings.chunks || settings.modules || settings.entrypoints || settings.chunkGroups) {
    Object.assign(json, (require("./graph") as typeof import("./graph")).statsGraph(compilation, settings));
  }
  for (const severity of ["error", "warning"] as const) {
    const key = `${severity}s` as const;
    if (settings[key]) json[key] = statsErrors(compilation, severity, settings).slice(0, settings[`${key}Space`]);
    if (settings[`${key}Count`])
      json[`${key}Count`] = statsErrors(compilation, severity, { ...settings, children: false }).length;
  }
  if (settings.logging || settings.loggingDebug) json.logging = statsLogging(compilation, settings);
  if (settings.children) json.children = compilation.children.map((child) => statsJson(child, settings));
  return json;
}
