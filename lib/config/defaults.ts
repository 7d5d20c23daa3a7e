import path from "node:path";
import { applyModuleDefaults } from "./defaults/module";
import { applyOptimizationDefaults } from "./defaults/optimization";
import { applyOutputDefaults } from "./defaults/output";
import { applyResolveDefaults } from "./defaults/resolve";
import { sourceMapFeatureOf } from "./devtool";
import type { Features } from "./features";
import type { Options } from "./options";
import { fill } from "./plain";
import { type Traits, traitsOf } from "./platform";
import { hasBrowserslist, packageRoot } from "./project";

const SIXTY_DAYS = 60 * 24 * 60 * 60 * 1000;

/** Fills in whatever the user and the plugins left open. */
export function applyDefaults(options: Options, features: Features): void {
  options.mode ??= "production";
  options.target ??= hasBrowserslist(options.context) ? "browserslist" : "web";
  const traits = traitsOf(options);
  const development = options.mode === "development";
  const future = options.experiments.futureDefaults === true;

  fill(options, {
    // A source map plugin takes the place of `devtool`.
    devtool: development && features.sourceMaps.length === 0 ? "eval" : false,
    cache: development ? { type: "memory" } : false,
    watch: false,
    profile: false,
    parallelism: 100,
    recordsInputPath: false,
    recordsOutputPath: false,
  });
  fill(options.experiments, { futureDefaults: false, backCompat: !future, topLevelAwait: true });
  fill(options.infrastructureLogging, { level: "info", debug: false });
  fill(options.snapshot, { managedPaths: [], immutablePaths: [], unmanagedPaths: [] });
  applyCacheDefaults(options);
  applyOutputDefaults(options, traits);
  applyModuleDefaults(options, traits);
  applyResolveDefaults(options, traits);
  applyOptimizationDefaults(options);
  applyPlatformDefaults(options, traits);
}

/** Turns the options that are shorthand into features, once plugins have had their last chance to change them. */
export function deriveFeatures(options: Options, features: Features): void {
  if (options.devtool) features.sourceMaps.push(sourceMapFeatureOf(options.devtool, options.output));
  const { nodeEnv } = options.optimization;
  // The user's own definition wins.
  if (nodeEnv && !features.computedDefine["process.env.NODE_ENV"]) {
    features.define["process.env.NODE_ENV"] ??= JSON.stringify(nodeEnv);
  }
  if (features.translations.size > 0) {
    const catalogue = require("../diagnostics/catalogue/config") as typeof import("../diagnostics/catalogue/config");
    features.notices.unshift(catalogue.olderConfiguration(features.translations));
  }
}

function applyCacheDefaults({ cache, context, mode, name }: Options): void {
  if (!cache || cache.type !== "filesystem") return;
  fill(cache, {
    name: `${name ?? "default"}-${mode}`,
    version: "",
    buildDependencies: {},
    compression: false,
    maxAge: SIXTY_DAYS,
    readonly: false,
  });
  cache.cacheDirectory ??= path.join(packageRoot(context), "node_modules", ".cache", "vinyl-pack");
  cache.cacheDirectory = path.resolve(context, cache.cacheDirectory);
  cache.cacheLocation = path.resolve(context, cache.cacheLocation ?? path.join(cache.cacheDirectory, cache.name));
}

function loaderTargetOf(traits: Traits): string | undefined {
  if (traits.electronMain) return "electron-main";
  if (traits.electronPreload) return "electron-preload";
  if (traits.electronRenderer) return "electron-renderer";
  return (["electron", "nwjs", "node", "web", "universal"] as const).find((name) => traits[name]);
}

const LIBRARY_TYPES_WITHOUT_EXTERNALS = new Set(["modern-module", "assign-properties"]);

function applyPlatformDefaults(options: Options, traits: Traits): void {
  const { output } = options;
  const future = options.experiments.futureDefaults;
  const mayBeNode = Boolean(traits.node || traits.universal);
  fill(options.externalsPresets, {
    web: Boolean(traits.web || traits.universal),
    node: mayBeNode,
    nwjs: Boolean(traits.nwjs),
    electron: Boolean(traits.electron),
    electronMain: Boolean(traits.electronMain),
    electronPreload: Boolean(traits.electronPreload),
    electronRenderer: Boolean(traits.electronRenderer),
  });
  const libraryType = output.library?.type;
  const followsLibrary = libraryType && !LIBRARY_TYPES_WITHOUT_EXTERNALS.has(libraryType);
  options.externalsType ??= followsLibrary ? libraryType : output.module ? "module-import" : "var";
  fill(options.loader, { target: loaderTargetOf(traits), environment: output.environment });

  if (options.node) {
    const pathsInNode = output.module && traits.node ? "node-module" : "eval-only";
    const paths = mayBeNode ? pathsInNode : future ? "warn-mock" : "mock";
    fill(options.node, { global: traits.node ? false : future ? "warn" : true, __dirname: paths, __filename: paths });
  }

  const production = options.mode === "production";
  const mayBeBrowser = traits.browser || traits.browser === null;
  options.performance ??= production && mayBeBrowser ? ({} as Options["performance"]) : false;
  if (options.performance) {
    fill(options.performance, { hints: production && "warning", maxAssetSize: 250_000, maxEntrypointSize: 250_000 });
  }
}
