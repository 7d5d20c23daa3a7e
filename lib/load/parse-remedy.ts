import path from "node:path";
import * as say from "../diagnostics/catalogue/load";
import { splitResource } from "../resolve/request-text";
import { loaderName } from "./loader-name";
import type { Recipe } from "./types";

const stylesheet = (loader: string, compiler: string): [string, string] => [
  `use: "${loader}", type: "css/auto"`,
  `${loader} ${compiler}`,
];
const loader = (name: string, ...peers: string[]): [string, string] => [`use: "${name}"`, [name, ...peers].join(" ")];

/** For some extensions: the rest of the rule, and the packages that it needs. */
const HANDLERS: readonly (readonly [RegExp, string, string?])[] = [
  [/^less$/, ...stylesheet("less-loader", "less")],
  [/^s[ac]ss$/, ...stylesheet("sass-loader", "sass")],
  [/^styl(?:us)?$/, ...stylesheet("stylus-loader", "stylus")],
  [/^(?:p|post)css$/, ...stylesheet("postcss-loader", "postcss")],
  [/^css$/, 'type: "css/auto"'],
  [/^(?:[cm]?ts|tsx)$/, ...loader("ts-loader", "typescript")],
  [/^jsx$/, ...loader("babel-loader", "@babel/core", "@babel/preset-react")],
  [/^(?:lit)?coffee$/, ...loader("coffee-loader", "coffeescript")],
  [/^vue$/, ...loader("vue-loader")],
  [/^svelte$/, ...loader("svelte-loader")],
  [/^html?$/, ...loader("html-loader")],
  [/^(?:hbs|handlebars)$/, ...loader("handlebars-loader", "handlebars")],
  [/^ya?ml$/, ...loader("yaml-loader")],
  [/^[ct]sv$/, ...loader("csv-loader", "papaparse")],
  [/^xml$/, ...loader("xml-loader")],
  [/^node$/, ...loader("node-loader")],
  [/^(?:txt|md|glsl|vert|frag|wgsl|sql|graphql|gql)$/, 'type: "asset/source"'],
  [/^(?:mp[34]|m4a|webm|og[gv]|wav|flac|aac|mov|pdf|zip|wasm|bin|glb)$/, 'type: "asset/resource"'],
];

/** What to do about a module that does not parse, where the likely cause is a missing rule and not a slip. */
export function remedyForUnparsed(recipe: Recipe): string | undefined {
  const loaders = recipe.loaders.map((use) => loaderName(use.loader));
  if (recipe.type === "json") return loaders.length > 0 ? say.NOT_JSON : undefined;
  if (!recipe.type.startsWith("javascript/") || recipe.transpile) return undefined;
  if (loaders.length > 0) {
    const givesCss = /^(?:less|sass|stylus|postcss|resolve-url)-loader$/.test(loaders[0]);
    return (givesCss ? say.finishStylesheet : say.addLoaderAfter)(loaders.join(", "));
  }
  const file = recipe.matchResource === undefined ? recipe.path : splitResource(recipe.matchResource).path;
  const extension = path.extname(file ?? "").toLowerCase();
  if (/^(?:\.[cm]?js|\.es6?)?$/.test(extension)) return undefined;
  const [, handling, packages] = HANDLERS.find(([pattern]) => pattern.test(extension.slice(1))) ?? [];
  return handling ? say.addRule(extension, handling, packages) : say.addSomeRule(extension);
}
