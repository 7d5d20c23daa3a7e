import type { Options, ResolveOptions } from "../options";
import { expandDots, isPlain, type Plain } from "../plain";
import type { Traits } from "../platform";

export const EXTENSIONS = [".js", ".json", ".wasm", ".ts", ".tsx", ".mts", ".cts", ".jsx"];

function layOver(base: ResolveOptions, over: ResolveOptions): ResolveOptions {
  const merged: Plain = { ...base };
  for (const [key, value] of Object.entries(over)) {
    const below = merged[key];
    if (Array.isArray(value) && Array.isArray(below)) merged[key] = expandDots(value, below);
    else if (isPlain(value) && isPlain(below)) merged[key] = { ...below, ...value };
    else if (value !== undefined) merged[key] = value;
  }
  return merged;
}

/**
 * Lays the user's settings over the defaults. A setting at the user's top level also overrules the default for each
 * type of dependency, and its `"..."` stands for that type's default.
 */
function mergeResolve(defaults: ResolveOptions, given: ResolveOptions): ResolveOptions {
  const { byDependency: defaultsByType = {}, ...common } = defaults;
  const { byDependency: givenByType = {}, ...givenCommon } = given;
  const merged = layOver(common, givenCommon);
  for (const [key, value] of Object.entries(merged)) {
    if (Array.isArray(value))
      (merged as Plain)[key] = expandDots(value, key === "descriptionFiles" ? ["package.json"] : []);
  }
  const types = new Set([...Object.keys(defaultsByType), ...Object.keys(givenByType)]);
  if (types.size === 0) return merged;
  merged.byDependency = {};
  for (const type of types) {
    const forType: Plain = { ...defaultsByType[type] };
    const whole = layOver(layOver(common, forType), givenCommon) as Plain;
    for (const key of Object.keys(forType)) if ((givenCommon as Plain)[key] !== undefined) forType[key] = whole[key];
    merged.byDependency[type] = layOver(forType, givenByType[type] ?? givenByType.default ?? {});
  }
  return merged;
}

export function applyResolveDefaults(options: Options, traits: Traits): void {
  const cache = Boolean(options.cache);
  const mode = options.mode === "development" ? "development" : "production";
  const platformConditions = [
    traits.webworker && "worker",
    traits.node && "node",
    traits.web && "browser",
    traits.electron && "electron",
    traits.nwjs && "nwjs",
  ].filter((name) => typeof name === "string");
  const inBrowser = Boolean(traits.web && (!traits.node || traits.electronRenderer));
  const script = (...conditions: string[]): ResolveOptions => ({
    conditionNames: [...conditions, "module-sync", "module", "..."],
    extensions: [...EXTENSIONS],
    aliasFields: inBrowser ? ["browser"] : [],
    mainFields: inBrowser ? ["browser", "module", "..."] : ["module", "..."],
  });
  const defaults: ResolveOptions = {
    byDependency: {
      esm: script("import"),
      loaderImport: script("import"),
      worker: { ...script("worker", "import"), preferRelative: true },
      commonjs: script("require"),
      amd: script("require"),
      loader: script("require"),
      unknown: script("require"),
      undefined: script("require"),
      "css-import": {
        conditionNames: ["webpack", mode, "style"],
        mainFiles: [],
        extensions: [".css"],
        mainFields: ["style", "..."],
        preferRelative: true,
      },
      url: { preferRelative: true },
    },
    cache,
    modules: ["node_modules"],
    conditionNames: ["webpack", mode, ...platformConditions],
    mainFiles: ["index"],
    extensions: [],
    aliasFields: [],
    exportsFields: ["exports"],
    importsFields: ["imports"],
    roots: [options.context],
    mainFields: ["main"],
  };
  const loaderDefaults: ResolveOptions = {
    cache,
    conditionNames: ["loader", "require", "node"],
    exportsFields: ["exports"],
    mainFields: ["loader", "main"],
    extensions: [".js"],
    mainFiles: ["index"],
    modules: ["node_modules"],
  };
  options.resolve = mergeResolve(defaults, options.resolve);
  options.resolveLoader = mergeResolve(loaderDefaults, options.resolveLoader);
}
