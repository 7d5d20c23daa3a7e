import path from "node:path";
import type { RawSourceMap, Source } from "webpack-sources";
import { notCssLoaderOutput } from "../../diagnostics/catalogue/styles";
import type { LoaderUse } from "../types";
import { joinResult, PUBLIC_PATH, type Trailer } from "./format";
import { optionsOf, requestOfLoader } from "./loader-options";

/** An asset with a public path of its own is resolved against this. Its folders let `../` be told afterwards. */
const BASE_FOLDERS = 8;
const BASE_URI = `vinyl-pack-base://base/${"_/".repeat(BASE_FOLDERS)}`;

/** One file's CSS, as css-loader lists it. */
type Item = [id: unknown, css: string, media?: string, map?: RawSourceMap, supports?: string, layer?: string];

interface LoaderContext {
  readonly query: LoaderUse["options"];
  readonly resourcePath: string;
  readonly rootContext: string;
  readonly context: string;
  readonly sourceMap: boolean;
  readonly utils: { contextify(context: string, request: string): string };
  async(): (error: Error | null, result?: string, map?: unknown) => void;
  importModule(request: string, options: object): Promise<unknown>;
}

function withoutBase(css: string): string {
  return css.replace(/vinyl-pack-base:(\/\/base\/((?:_\/)*))?/g, (_url, onBase?: string, folders?: string) => {
    if (!onBase) return "";
    return folders ? "../".repeat(BASE_FOLDERS - folders.length / 2) : "/";
  });
}

function sourceOf([, text, media, map, supports, layer]: Item, context: LoaderContext): Source {
  const { ConcatSource, RawSource, SourceMapSource } = require("webpack-sources") as typeof import("webpack-sources");
  const css = withoutBase(text);
  const absolute = (name: string): string => path.resolve(context.rootContext, name.replace(/^webpack:\/\//, ""));
  const body = map
    ? new SourceMapSource(css, context.resourcePath, { ...map, sourceRoot: "", sources: map.sources.map(absolute) })
    : new RawSource(css);
  const preludes = [
    supports && `@supports (${supports})`,
    media && `@media ${media}`,
    typeof layer === "string" && `@layer ${layer}`,
  ];
  const opened = preludes.filter(Boolean).map((prelude) => `${prelude} {\n`);
  return new ConcatSource(...opened, body, `\n${"}\n".repeat(opened.length)}`);
}

/** `@import url(remote);` with the item's conditions. */
function importRuleOf([, text, media, , supports, layer]: Item): string {
  const layerPart = typeof layer === "string" && (layer ? `layer(${layer})` : "layer");
  return `${[text.replace(/;\s*$/, ""), layerPart, supports && `supports(${supports})`, media].filter(Boolean).join(" ")};`;
}

/** Runs the remaining loaders' script, and gives the CSS that it lists. */
async function extract(context: LoaderContext, request: string, layer: unknown): Promise<[text: string, map: unknown]> {
  const exports = (await context.importModule(`${context.resourcePath}.webpack[javascript/auto]!=!!!${request}`, {
    layer,
    publicPath: PUBLIC_PATH,
    baseUri: BASE_URI,
  })) as Record<string, unknown>;
  const isEsModule = typeof exports === "object" && !Array.isArray(exports) && "default" in exports;
  const listed = isEsModule ? exports.default : exports;
  const items: unknown = typeof listed === "string" ? [[request, listed]] : listed;
  if (!Array.isArray(items)) throw new Error(notCssLoaderOutput());

  const { ConcatSource } = require("webpack-sources") as typeof import("webpack-sources");
  const whole = new ConcatSource();
  const sections: Trailer["sections"][number][] = [];
  const hoisted: string[] = [];
  for (const item of items as Item[]) {
    if (/^@import url\([^\n]*\);?$/.test(item[1])) {
      hoisted.push(importRuleOf(item));
      continue;
    }
    const source = sourceOf(item, context);
    const start = sections.at(-1)?.end ?? 0;
    const text = source.source() as string;
    // Ids need not be the same from one child build to the next. Equal text is what makes a second copy needless.
    const key = (require("node:crypto") as typeof import("node:crypto")).hash("sha1", text, "base64");
    sections.push({ key, start, end: start + text.length });
    whole.add(source);
  }
  const named = isEsModule ? Object.entries(exports).filter(([name]) => name !== "default") : [];
  const locals = (named.length > 0 ? named : Object.entries((items as { locals?: object }).locals ?? {})) as [
    string,
    string,
  ][];
  const trailer = { sections, hoisted, locals, namedExports: named.length > 0 };
  return [joinResult(whole.source() as string, trailer), context.sourceMap ? (whole.map() ?? undefined) : undefined];
}

/** The loader that stands in for an extraction plugin's own. */
export function pitch(this: LoaderContext, remainingRequest: string): string | void {
  const { forward, layer } = optionsOf({ options: typeof this.query === "string" ? this.query.slice(1) : this.query });
  if (forward) {
    const request = `!!${requestOfLoader(forward as LoaderUse)}!${remainingRequest}`;
    return `module.exports = require(${JSON.stringify(this.utils.contextify(this.context, request))});`;
  }
  const done = this.async();
  extract(this, remainingRequest, layer).then(([text, map]) => done(null, text, map), done);
}
