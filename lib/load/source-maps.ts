import path from "node:path";
import { fileURLToPath } from "node:url";
import { unreadableInputMap } from "../diagnostics/catalogue/load";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { SourceMap, Trace } from "../input/types";
import type { Folders } from "../resolve/folders";
import { schemeOf } from "../resolve/request-text";
import { decodeDataUri } from "./data-uri";

const MAP_COMMENT = /(?:\/\/[#@] ?sourceMappingURL=(\S+)|\/\*[#@] ?sourceMappingURL=([^\s*]+)\s*\*\/)\s*$/;

/**
 * Whatever a loader gave as a map, as a plain one with absolute sources. Loaders disagree on what their sources are
 * relative to, so each is looked for in every one of `bases`.
 */
export function normalizeMap(given: unknown, bases: readonly string[], folders: Folders): SourceMap | undefined {
  let map = (typeof given === "string" && given.startsWith("{") ? JSON.parse(given) : given) as
    (SourceMap & { sections?: unknown; toJSON?(): SourceMap }) | undefined;
  if (typeof map?.toJSON === "function") map = map.toJSON();
  if (map?.sections) {
    const { AnyMap, encodedMap } = require("@jridgewell/trace-mapping") as typeof import("@jridgewell/trace-mapping");
    map = encodedMap(new AnyMap(map as never)) as unknown as SourceMap;
  }
  if (typeof map?.mappings !== "string" || map.mappings === "" || !Array.isArray(map.sources)) return undefined;
  const { sourceRoot, sourcesContent, names = [], mappings, ignoreList } = map;
  const sources = map.sources.map((source) => {
    const isRooted = !sourceRoot || path.isAbsolute(source ?? "") || schemeOf(source ?? "");
    const whole = isRooted ? (source ?? "") : `${sourceRoot.replace(/\/$/, "")}/${source}`;
    if (whole.startsWith("file:///")) return fileURLToPath(whole);
    if (schemeOf(whole)) return whole;
    const candidates = bases.map((base) => path.resolve(base, whole));
    return (!path.isAbsolute(whole) && candidates.find((file) => folders.kindOf(file) === "file")) || candidates[0];
  });
  return { version: 3, sources, sourcesContent, names, mappings, ...(ignoreList && { ignoreList }) };
}

/** One map for two steps. `later` has one source: the result of the step that `earlier` describes. */
export function composeMaps(later: SourceMap, earlier: SourceMap | undefined): SourceMap {
  if (!earlier) return later;
  const remapping = require("@jridgewell/remapping") as (maps: unknown[], load: () => null) => SourceMap;
  // The library takes sources for URLs, which paths with `#` or a drive letter are not.
  const numbered = { ...earlier, sources: earlier.sources.map((_, index) => String(index)) };
  const { sources, sourcesContent, names, mappings } = remapping([later, numbered], () => null);
  return {
    version: 3,
    sources: sources.map((index) => earlier.sources[Number(index)]),
    sourcesContent,
    names,
    mappings,
  };
}

/** The text without its `sourceMappingURL` comment, and the map that the comment names. */
export function extractMap(
  text: string,
  file: string,
  folders: Folders,
  report: { readonly trace: Trace; readonly diagnostics: Diagnostic[] },
): { text: string; map?: SourceMap } {
  const start = text.lastIndexOf("sourceMappingURL=") - "//# ".length;
  const match = start < 0 ? null : MAP_COMMENT.exec(text.slice(start));
  if (!match) return { text };
  const url = match[1] ?? match[2];
  const read = (name: string): string => {
    (folders.kindOf(name) ? report.trace.files : report.trace.missing).add(name);
    return folders.files.read(name).toString();
  };
  try {
    const isInline = schemeOf(url) === "data";
    const mapFile = isInline
      ? file
      : url.startsWith("file:")
        ? fileURLToPath(url)
        : path.resolve(file, "..", decodeURI(url));
    const json = isInline ? decodeDataUri(url).toString() : read(mapFile);
    const map = normalizeMap(JSON.parse(json.replace(/^\ufeff|^\)\]\}'/, "")), [path.dirname(mapFile)], folders);
    const isThere = (source: string): boolean => path.isAbsolute(source) && folders.kindOf(source) === "file";
    const sourcesContent = map?.sources.map(
      (source, i) => map.sourcesContent?.[i] ?? (isThere(source) ? read(source) : null),
    );
    return { text: text.slice(0, start + match.index), map: map && { ...map, sourcesContent } };
  } catch (error) {
    report.diagnostics.push({ ...unreadableInputMap(url, (error as Error).message), file });
    return { text };
  }
}
