import nodePath from "node:path";
import type { Experiments } from "../config/options";
import type { Verdict } from "./module-rules";
import type { LoaderUse } from "./types";

export const MODULE_TYPES = [
  ...["auto", "esm", "dynamic"].map((kind) => `javascript/${kind}`),
  "json",
  "css",
  ...["auto", "module", "global"].map((kind) => `css/${kind}`),
  "asset",
  ...["resource", "inline", "source", "bytes"].map((kind) => `asset/${kind}`),
];

export const TRANSPILE_LOADER: LoaderUse = { loader: nodePath.join(__dirname, "transpile-loader.js") };

const NEEDS_TRANSPILING = /\.(?:[cm]?ts|[jt]sx)$/i;
export const IMAGE_OR_FONT = /\.(?:a?png|jpe?g|jfif|gif|svg|webp|avif|jxl|ico|cur|bmp|tiff?|woff2?|[ot]tf|eot)$/i;
const URL_LOADERS = /[\\/](?:file|url)-loader[\\/]/;
const JSON_TO_SCRIPT = /[\\/](?:json5?|raw|file|url)-loader[\\/]/;

export interface TypeQuestion {
  /** The path that the rules saw. */
  readonly path: string;
  readonly mimetype: string | undefined;
  readonly dependencyType: string;
  readonly verdict: Verdict;
  /** The inline and the normal loaders. Those with `enforce` check or instrument a file, and so do not cover it. */
  readonly loaders: readonly LoaderUse[];
  readonly experiments: Experiments;
}

/** A `new URL()` whose file is handled by a loader that itself gives the URL. */
export function isUrlFromLoader({ dependencyType, verdict, loaders }: TypeQuestion): boolean {
  return dependencyType === "url" && !verdict.typeIsChosen && loaders.length > 0 && URL_LOADERS.test(loaders[0].loader);
}

function stylesheetType({ path, mimetype, dependencyType }: TypeQuestion): string | undefined {
  if (dependencyType === "css-import-local-module" && !/\.modules?\.\w+$/i.test(path)) return "css/module";
  if (mimetype === "text/css") return "css";
  if (mimetype === "text/css+module") return "css/module";
  return /\.css$/i.test(path) || dependencyType.startsWith("css-import") ? "css/auto" : undefined;
}

/** The rules' type, or else what is built in for a kind of file that no rule covers. */
export function typeOf(question: TypeQuestion): string {
  const { path, mimetype, verdict, loaders, experiments } = question;
  const isCovered = loaders.length > 0;
  if (verdict.type !== undefined) {
    if (verdict.typeIsChosen || !isCovered) return verdict.type;
    // These loaders are older than the default rules, which would take their scripts for JSON or for the asset.
    const isScript = isUrlFromLoader(question) || (verdict.type === "json" && JSON_TO_SCRIPT.test(loaders[0].loader));
    return isScript ? "javascript/auto" : verdict.type;
  }
  if (experiments.css === true || (experiments.css !== false && !isCovered)) {
    const type = stylesheetType(question);
    if (type) return type;
  }
  if (isCovered) return "javascript/auto";
  if (mimetype !== undefined) return /^(?:image|font)\//.test(mimetype) ? "asset/inline" : "javascript/auto";
  return IMAGE_OR_FONT.test(path) ? "asset/resource" : "javascript/auto";
}

export function needsTranspiling(question: TypeQuestion, type: string): boolean {
  const { path, mimetype, verdict, loaders, experiments } = question;
  // An inline loader is no rule, and may leave the types in.
  const isCovered = loaders.length > 0 && verdict.normal.length > 0;
  if (experiments.typescript === false || (isCovered && experiments.typescript !== true)) return false;
  return (
    (mimetype === undefined ? NEEDS_TRANSPILING.test(path) : mimetype.endsWith("/typescript")) &&
    type.startsWith("javascript/")
  );
}
