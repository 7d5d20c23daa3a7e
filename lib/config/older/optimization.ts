import { isPlain, type Plain } from "../plain";
import { drop, rename, take, type Translation } from "./translation";

/** Each switch of webpack 4, and the ids that it stands for. */
const ID_SWITCHES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  namedModules: { moduleIds: "named" },
  namedChunks: { chunkIds: "named" },
  hashedModuleIds: { moduleIds: "deterministic" },
  occurrenceOrder: { moduleIds: "size", chunkIds: "total-size" },
};

function translateSplitSettings(translation: Translation, settings: Plain, place: string): void {
  if (settings.name === true) {
    delete settings.name;
    translation.note(`${place}.name: true`, 'no longer needed; chunkIds: "named" gives readable names');
  }
  rename(translation, settings, place, { automaticNamePrefix: "idHint" });
  drop(translation, settings, place, ["automaticNameMaxLength"]);
  if (typeof settings.filename === "string" && /\[hash[:\]]/.test(settings.filename)) {
    settings.filename = settings.filename.replaceAll("[hash", "[fullhash");
    translation.note("[hash] in a file name", "[fullhash], or better [contenthash]");
  }
}

function translateSplitChunks(translation: Translation, splitChunks: Plain): void {
  drop(translation, splitChunks, "splitChunks", ["automaticNamePrefix"]);
  translateSplitSettings(translation, splitChunks, "splitChunks");
  const groups = splitChunks.cacheGroups;
  if (!isPlain(groups)) return;
  if (groups.vendors === false && groups.defaultVendors === undefined) {
    rename(translation, groups, "splitChunks.cacheGroups", { vendors: "defaultVendors" });
  }
  for (const [name, group] of Object.entries(groups)) {
    if (isPlain(group)) translateSplitSettings(translation, group, `splitChunks.cacheGroups.${name}`);
  }
}

export function translateOptimization(translation: Translation): void {
  const { config, note } = translation;
  const { optimization } = config;
  if (!isPlain(optimization)) return;
  if (optimization.moduleIds === "hashed") note('optimization.moduleIds: "hashed"', '"deterministic"');
  if (optimization.moduleIds === "total-size") {
    note('optimization.moduleIds: "total-size"', '"size"');
    optimization.moduleIds = "size";
  }
  for (const [name, ids] of Object.entries(ID_SWITCHES)) {
    const on = take(optimization, name);
    if (on === undefined) continue;
    const spelling = Object.entries(ids).map(([key, value]) => `optimization.${key}: "${value}"`);
    note(`optimization.${name}: ${on}`, on ? spelling.join(", ") : "no longer needed");
    if (on) for (const [key, value] of Object.entries(ids)) optimization[key] ??= value;
  }
  const noEmitOnErrors = take(optimization, "noEmitOnErrors");
  if (noEmitOnErrors !== undefined) {
    note(`optimization.noEmitOnErrors: ${noEmitOnErrors}`, `optimization.emitOnErrors: ${!noEmitOnErrors}`);
    optimization.emitOnErrors ??= !noEmitOnErrors;
  }
  if (isPlain(optimization.splitChunks)) translateSplitChunks(translation, optimization.splitChunks);
}
