import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { isPlain, type Plain } from "../plain";
import { isTopLevelOption } from "../validate";
import { listOf, parseQuery, section, take, type Translation } from "./translation";

/** Keys that well-known loaders read, and that are accepted even when those loaders are only named inline. */
const KNOWN = new Set(["babel", "coffee", "eslint", "jshint", "postcss", "stylus", "ts", "tslint", "vue"]);

const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** `less`, for `less-loader?x` or for a path into that package. */
function shortNameOf(request: string): string {
  const name = request.split("?")[0];
  return camelCase(/([\w-]+)-loader(?:[\\/.]|$)/.exec(name)?.[1] ?? path.basename(name, path.extname(name)));
}

/** Calls `change` for each loader of each rule, and puts what it gives in the loader's place. */
function changeLoaders(rules: unknown, change: (use: Plain & { loader: string }) => Plain | undefined): void {
  for (const rule of listOf(rules)) {
    if (!isPlain(rule)) continue;
    changeLoaders([...listOf(rule.rules), ...listOf(rule.oneOf)], change);
    if (typeof rule.loader === "string") {
      Object.assign(rule, change({ loader: rule.loader, options: rule.options }));
    }
    if (!rule.use || typeof rule.use === "function") continue;
    rule.use = listOf(rule.use).map((item) => {
      const use = (typeof item === "string" ? { loader: item } : item) as Plain & { loader: string };
      return (typeof use?.loader === "string" && change(use)) || item;
    });
  }
}

/** Today's postcss-loader, less-loader and sass-loader want their compiler's settings one level down. */
function optionsFor(name: string, settings: unknown): Plain | undefined {
  if (name === "postcss") {
    const pluginsOf = (given: unknown): unknown => (isPlain(given) ? (given.plugins ?? given.defaults) : given);
    if (typeof settings !== "function") return { postcssOptions: { plugins: pluginsOf(settings) } };
    return { postcssOptions: (loader: unknown) => ({ plugins: pluginsOf(settings.call(loader, loader)) }) };
  }
  if (!isPlain(settings)) return undefined;
  if (name === "less") {
    const { lessPlugins, ...rest } = settings;
    return { lessOptions: lessPlugins ? { ...rest, plugins: lessPlugins } : rest };
  }
  if (name === "sass") {
    const { data, includePaths, ...rest } = settings;
    return { sassOptions: { ...rest, loadPaths: includePaths }, ...(data !== undefined && { additionalData: data }) };
  }
  return KNOWN.has(name) ? settings : undefined;
}

function sourceOf(request: string, context: string): string {
  try {
    return fs.readFileSync(createRequire(path.join(context, "index.js")).resolve(request.split("?")[0]), "utf8");
  } catch {
    return "";
  }
}

function withOptions(use: Plain & { loader: string }, options: Plain): Plain {
  const [loader, ...queryParts] = use.loader.split("?");
  const own = use.options ?? queryParts.join("?");
  if (typeof own !== "string") return { ...use, options: { ...options, ...own } };
  return { ...use, loader, options: { ...options, ...parseQuery(own) } };
}

/** Hands settings that old loaders found in `this.options` to today's versions of them, which only read options. */
export function passSettingsToLoaders(rules: unknown, settings: Plain): void {
  changeLoaders(rules, (use) => {
    const name = shortNameOf(use.loader);
    const own = settings[`${name}Loader`] ?? settings[name];
    const options = own ? optionsFor(name, own) : undefined;
    return options && withOptions(use, options);
  });
}

/** Takes the keys that loaders read out of the top level. Any other unknown key stays, and is reported. */
export function translateLoaderSettings({ config, context, note }: Translation): void {
  const unknownKeys = Object.keys(config).filter((key) => !isTopLevelOption(key));
  if (unknownKeys.length === 0) return;
  const { rules } = section(config, "module");
  const loaders: string[] = [];
  changeLoaders(rules, ({ loader }) => void loaders.push(loader));
  const isReadBy = (key: string, loader: string): boolean => {
    if (key.replace(/Loader$/, "") === shortNameOf(loader)) return true;
    const source = /^\w+$/.test(key) ? sourceOf(loader, context) : "";
    return /\bthis\.options\b/.test(source) && new RegExp(`[.'"]${key}\\b`).test(source);
  };
  const settings: Plain = {};
  for (const key of unknownKeys) {
    if (
      !KNOWN.has(key) &&
      !/^(?:css|file|html|less|sass|url)Loader$/.test(key) &&
      !loaders.some((loader) => isReadBy(key, loader))
    )
      continue;
    settings[key] = take(config, key);
    note(`${key} at the top level`, "the loader's options in its rule");
  }
  passSettingsToLoaders(rules, settings);
}
