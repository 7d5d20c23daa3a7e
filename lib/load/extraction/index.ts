import path from "node:path";
import type { Options } from "../../config/options";
import type { LoaderUse, Recipe } from "../types";
import { directSettingsOf } from "./css-loader";
import { optionsOf } from "../loader-options";

const EXTRACT_LOADER = /[\\/](?:mini-css-extract|extract-text-webpack)-plugin[\\/](?:dist[\\/])?loader\.js$/;
const OWN_LOADER = path.join(__dirname, "loader.js");

/** The options of both plugins' loaders. */
export interface ExtractLoaderOptions {
  readonly publicPath?: string | ((resourcePath: string, context: string) => string);
  readonly emit?: boolean;
  readonly esModule?: boolean;
  readonly layer?: string;
  readonly defaultExport?: boolean;
  /** extract-text-webpack-plugin's instance, and how many of the next loaders are its `fallback`. */
  readonly id?: string | number;
  readonly omit?: number;
}

/** With extract-text-webpack-plugin's `disable`, the loaders of its `fallback` do the work. */
function isDisabled(id: ExtractLoaderOptions["id"], { plugins }: Options): boolean {
  const instances = plugins as readonly { id?: unknown; options?: { disable?: boolean } }[];
  const own = instances.find((each) => each.constructor?.name === "ExtractTextPlugin" && (id ?? each.id) === each.id);
  return own?.options?.disable === true;
}

/**
 * Puts our own extraction in the place of mini-css-extract-plugin's or extract-text-webpack-plugin's loader. The
 * module becomes a stylesheet, so that chunks, hashes and hot updates treat it like any other.
 */
export function adaptForExtraction(recipe: Recipe, options: Options): Recipe {
  const index = recipe.loaders.findIndex(({ loader }) => EXTRACT_LOADER.test(loader));
  if (index === -1) return recipe;
  const extract = recipe.loaders[index];
  const given: ExtractLoaderOptions = optionsOf(extract.options);
  const isOld = extract.loader.includes("extract-text-webpack-plugin");
  if (isOld && isDisabled(given.id, options)) return { ...recipe, loaders: recipe.loaders.toSpliced(index, 1) };

  // The loaders before it want a script, so it hands them one that imports the stylesheet.
  const own: LoaderUse = { ...extract, loader: OWN_LOADER };
  if (index > 0) {
    const forward = { loader: OWN_LOADER, options: { forward: extract } };
    return { ...recipe, loaders: recipe.loaders.with(index, forward) };
  }

  const omitted = 1 + Number(given.omit ?? 0);
  const rest = recipe.loaders.slice(omitted);
  const { publicPath, id, emit, esModule = !isOld, defaultExport } = given;
  const extraction = {
    id,
    publicPath: typeof publicPath === "function" ? publicPath(recipe.path ?? "", options.context) : publicPath,
  };
  const generator = { extraction, exportsOnly: emit === false, esModule, defaultExport };
  const direct = directSettingsOf(recipe, recipe.loaders.slice(0, omitted), rest);
  return direct
    ? { ...recipe, type: "css", loaders: rest.slice(1), parser: direct, generator }
    : { ...recipe, type: "css/extracted", loaders: [own, ...rest], parser: {}, generator };
}
