import path from "node:path";
import type { Features } from "../features";
import type { Plain } from "../plain";
import { translateLoaderSettings } from "./loader-settings";
import { translateNode } from "./node";
import { translateOptimization } from "./optimization";
import { translateDevtool, translateOutput, translateTopLevel } from "./output";
import { translateResolve } from "./resolve";
import { translateRules } from "./rules";
import type { Translation } from "./translation";

/** Rewrites the spellings of webpack 1 to 4, in a copy of a configuration. What it does not know, it leaves alone. */
export function translateOlder(config: Plain, features: Features): void {
  const context = path.resolve(typeof config.context === "string" ? config.context : "");
  const translation: Translation = {
    config,
    context,
    features,
    note: (older, modern) => void features.translations.set(older, modern),
  };
  const asWritten = { ...config, context };
  translateResolve(translation);
  translateRules(translation);
  translateTopLevel(translation);
  translateLoaderSettings(translation);
  translateOutput(translation);
  translateDevtool(translation);
  translateOptimization(translation);
  translateNode(translation);
  if (features.translations.size === 0) return;
  // Loaders of that time read the whole configuration as `this.options`.
  features.loaderOptions.push({ matches: () => true, values: { options: { output: {}, ...asWritten } } });
}
