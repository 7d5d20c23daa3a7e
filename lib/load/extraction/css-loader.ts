import path from "node:path";
import type { LoaderUse, Recipe } from "../types";
import { loaderRequest } from "../inline-request";

/** From this version on, css-loader's `url()` means an asset module, as ours does. */
const FIRST_EQUAL_VERSION = 6;

type Filter = boolean | { filter?: unknown } | undefined;

interface CssLoaderOptions {
  readonly url?: Filter;
  readonly import?: Filter;
  readonly modules?: unknown;
  readonly importLoaders?: unknown;
  readonly sourceMap?: unknown;
  readonly esModule?: unknown;
}

function isRecentCssLoader(file: string): boolean {
  if (!/[\\/]css-loader[\\/]dist[\\/]cjs\.js$/.test(file)) return false;
  return parseInt(require(path.join(file, "../../package.json")).version) >= FIRST_EQUAL_VERSION;
}

function mayBeCssModule(modules: unknown, recipe: Recipe): boolean {
  if (modules === false) return false;
  const auto = modules === undefined || (modules as { auto?: unknown } | null)?.auto;
  const file = recipe.matchResource ?? recipe.path ?? "";
  if (auto === true) return /\.(?:modules?|icss)\.\w+$/i.test(file);
  return auto instanceof RegExp ? file.search(auto) !== -1 : true;
}

const filterOf = (option: Filter): unknown => (typeof option === "object" ? option?.filter : undefined);
const isFilter = (option: Filter): boolean =>
  typeof (option ?? true) === "boolean" || typeof filterOf(option) === "function";

/**
 * For a plain sheet css-loader only follows `@import` and `url()`, which our own scan does without a PostCSS parse
 * and a child build. This gives the parser options that do so, or undefined when css-loader has to run: for CSS
 * Modules, whose names it chooses, and for any option that it would treat in its own way or refuse.
 */
export function directSettingsOf(
  recipe: Recipe,
  extract: readonly LoaderUse[],
  rest: readonly LoaderUse[],
): Record<string, unknown> | undefined {
  const [first] = rest;
  if (!first || typeof first.options === "string" || !isRecentCssLoader(first.loader)) return undefined;
  const {
    url,
    import: imports,
    modules,
    importLoaders = 0,
    sourceMap,
    esModule,
    ...others
  }: CssLoaderOptions = first.options ?? {};
  const isUnderstood =
    Object.keys(others).length === 0 &&
    isFilter(url) &&
    isFilter(imports) &&
    Number.isInteger(importLoaders) &&
    typeof (sourceMap ?? true) === "boolean" &&
    (esModule ?? true) === true;
  if (!isUnderstood || mayBeCssModule(modules, recipe)) return undefined;
  const chain = [...extract, ...rest.slice(0, 1 + (importLoaders as number))];
  return {
    url: url !== false,
    import: imports !== false,
    urlFilter: filterOf(url),
    importFilter: filterOf(imports),
    importPrefix: `-!${chain.map(loaderRequest).join("!")}!`,
    customMedia: false,
    customSelectors: false,
  };
}
