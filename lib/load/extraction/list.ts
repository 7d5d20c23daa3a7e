import { hash } from "node:crypto";
import path from "node:path";
import { ConcatSource, type RawSourceMap, RawSource, type Source, SourceMapSource } from "webpack-sources";
import { notCssLoaderOutput } from "../../diagnostics/catalogue/styles";
import { joinResult, type Trailer } from "./format";

/** An asset with a public path of its own is resolved against this. Its folders let `../` be told afterwards. */
const BASE_FOLDERS = 8;
export const BASE_URI = `vinyl-pack-base://base/${"_/".repeat(BASE_FOLDERS)}`;

/** One file's CSS, as css-loader lists it. */
type Item = [id: unknown, css: string, media?: string, map?: RawSourceMap, supports?: string, layer?: string];

export interface ListContext {
  readonly resourcePath: string;
  readonly rootContext: string;
  readonly sourceMap: boolean;
}

function withoutBase(css: string): string {
  return css.replace(/vinyl-pack-base:(\/\/base\/((?:_\/)*))?/g, (_url, onBase?: string, folders?: string) => {
    if (!onBase) return "";
    return folders ? "../".repeat(BASE_FOLDERS - folders.length / 2) : "/";
  });
}

function sourceOf([, text, media, map, supports, layer]: Item, context: ListContext): Source {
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

/** Turns what css-loader's script exports into one text for the scan, and its map. */
export function joinList(exports: Record<string, unknown>, context: ListContext): [text: string, map: unknown] {
  const isEsModule = typeof exports === "object" && !Array.isArray(exports) && "default" in exports;
  const listed = isEsModule ? exports.default : exports;
  const items: unknown = typeof listed === "string" ? [[context.resourcePath, listed]] : listed;
  if (!Array.isArray(items)) throw new Error(notCssLoaderOutput());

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
    // An id also holds the loaders that led to the file, which differ between a script's import and an `@import`.
    const file = path.resolve(context.rootContext, String(item[0]).replace(/^.*!|\?.*$/gs, ""));
    const key = hash("sha1", `${path.relative(context.rootContext, file)}\n${text}`, "base64");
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
