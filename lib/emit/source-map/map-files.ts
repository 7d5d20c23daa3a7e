import path from "node:path";
import type { ChunkGraph, Id } from "../../chunk/types";
import type { Options } from "../../config/options";
import { contentHashOf } from "../../naming/hash";
import { fillPathTemplate, type PathData, type PathInfo, pathOfName } from "../../naming/path-template";
import { escapePath, requestBetween } from "../names/claims";
import type { OutputFile } from "../types";
import { appliesTo, asAddress, dataUrlOf, debugIdOf, type DevtoolOptions, finishMap } from "./plugin-options";
import { namingFor, serializeMap, templateFor } from "./plugin-options";

export interface FinishSettings {
  readonly hash: string;
  readonly attachMaps?: boolean;
  /** Merged into what the name of a map is filled from. */
  readonly pathData?: PathData;
  /** For `[id]` in the names of sources. */
  readonly chunkGraph?: ChunkGraph;
}

const CODE_FILE = /\.(?:[cm]?js|css)(?:$|\?)/i;
const SOURCE_NAME = "webpack://[namespace]/[resourcePath]";
const MAP_COMMENT = "\n//# sourceMappingURL=[url]";

function idFinder(file: OutputFile, chunkGraph: ChunkGraph | undefined): (name: string) => Id | undefined {
  let ids: Map<string, Id | undefined> | undefined;
  return (name) => {
    const modules = ids ? [] : file.chunks.flatMap((chunk) => chunk.modules);
    ids ??= new Map(modules.map((module) => [module.recipe.name, chunkGraph?.moduleId(module)]));
    return ids.get(name);
  };
}

/** A stylesheet has only block comments. */
const commentFor = (name: string, comment: string): string =>
  /\.css$/i.test(pathOfName(name)) ? comment.replace(/\n\/\/(.*)/g, "\n/*$1*/") : comment;

const appended = (contents: string | Buffer, text: string): string | Buffer =>
  typeof contents === "string" ? contents + text : Buffer.concat([contents, Buffer.from(text)]);

/** Turns a file's `map` into what the plugins that match it ask for. Gives the file, and then its map files. */
export function writeMaps(
  file: OutputFile,
  plugins: readonly DevtoolOptions[],
  options: Options,
  { hash, attachMaps, pathData, chunkGraph }: FinishSettings,
): OutputFile[] {
  const { map, ...bare } = file;
  const matching = plugins.filter((own) => appliesTo({ ...own, test: own.test ?? CODE_FILE }, file.name));
  const finished = (own: DevtoolOptions): ReturnType<typeof finishMap> => {
    const naming = namingFor(own, options, idFinder(file, chunkGraph));
    const namespace = fillPathTemplate(naming.namespace, { chunk: file.chunks[0] });
    const template = templateFor(own, options, SOURCE_NAME);
    return finishMap(map!, pathOfName(file.name), template, own, options, { ...naming, namespace });
  };
  if (attachMaps) return [{ ...bare, map: finished(matching[0] ?? {}) }];

  // In `c#/main.js` the `#` is part of `[file]`.
  const escapedName = pathOfName(file.name).replaceAll("#", "\0#") + file.name.slice(pathOfName(file.name).length);
  const mapFiles: OutputFile[] = [];
  let comments = "";
  for (const own of matching) {
    const debugId = own.debugIds ? debugIdOf(file.contents) : undefined;
    const json = serializeMap({ ...finished(own), debugId });
    const filename = own.fileContext
      ? path.posix.relative(`/${own.fileContext.replaceAll("\\", "/")}`, `/${escapedName}`)
      : escapedName;
    const data: PathData = {
      hash,
      ...pathData,
      filename,
      get contentHash() {
        return contentHashOf(options.output, json);
      },
    };
    let url: string;
    if (own.filename) {
      const info: PathInfo = { development: true };
      const name = fillPathTemplate(own.filename, data, info);
      mapFiles.push({ name, contents: json, info, chunks: file.chunks, auxiliary: true });
      const written = pathOfName(name);
      const place = escapePath(
        own.publicPath ? written : requestBetween(options.output.path, file.name, name).replace(/^\.\//, ""),
      );
      url = asAddress((own.publicPath ?? "") + place + name.slice(written.length));
    } else url = dataUrlOf(json);
    if (debugId) comments += `\n//# debugId=${debugId}`;
    if (own.append === false) continue;
    comments += fillPathTemplate(own.append || MAP_COMMENT, Object.assign(Object.create(data), { url }));
  }

  const names = mapFiles.map(({ name }) => name);
  const related = { ...(file.info.related as object), sourceMap: names.length > 1 ? names : names[0] };
  const contents = comments ? appended(file.contents, commentFor(file.name, comments)) : file.contents;
  return [{ ...bare, contents, info: names.length > 0 ? { ...file.info, related } : file.info }, ...mapFiles];
}
