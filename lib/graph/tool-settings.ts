// Babel and PostCSS look for their settings above each file. Their loaders declare only those that they find.
import path from "node:path";
import type { Files, Trace } from "../input/types";
import type { Recipe } from "../load/types";
import { lineage } from "./traces";

const withEndings = (stem: string): string[] => [".js", ".cjs", ".mjs", ".json"].map((ending) => stem + ending);

export const SETTINGS_NAMES: ReadonlySet<string> = new Set([
  ...[".babelrc", ".postcssrc", ".browserslistrc", "browserslist"],
  ...[".babelrc", ".postcssrc", "babel.config", "postcss.config"].flatMap(withEndings),
]);

export const searchesForSettings = ({ loaders }: Recipe): boolean =>
  loaders.some(({ loader }) => /[\\/](?:babel|postcss)-loader[\\/]/.test(loader));

/** Where settings for the files of a folder could be, within the project's own folders. */
export function settingsPathsOf(directory: string, context: string): string[] {
  const folders = [...lineage(directory)];
  const own = folders.slice(0, folders.indexOf(context) + 1);
  if (own.some((folder) => folder !== context && path.basename(folder) === "node_modules")) return [];
  return own.flatMap((folder) => [...SETTINGS_NAMES].map((name) => path.join(folder, name)));
}

export function traceSettings(directory: string, context: string, files: Files, trace: Trace): void {
  for (const file of settingsPathsOf(directory, context)) {
    (files.list(path.dirname(file))?.has(path.basename(file)) ? trace.files : trace.missing).add(file);
  }
}
