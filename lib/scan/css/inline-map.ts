import path from "node:path";
import type { SourceMap } from "../../input/types";
import { composeMaps } from "../../load/source-maps";
import type { SheetSettings } from "./settings";
import type { Part, Stylesheet } from "./types";

const countLines = (text: string): number => text.split("\n").length - 1;

/**
 * The map comment of CSS that a script puts into a `<style>`, which has no file to keep a map beside. It maps lines,
 * because the lengths of addresses are only known when the bundle runs. `prefix` is what stands before the sheet.
 */
export function inlineMapOf(
  { text, edits }: Stylesheet,
  prefix: string,
  { recipe, options, inputMap }: SheetSettings,
): string {
  const lines: [number, number, number, number][][] = Array.from({ length: countLines(prefix) + 1 }, () => []);
  let sourceLine = 0;
  let copied = 0;
  for (const { start, end, parts } of [...edits, { start: text.length, end: text.length, parts: [] as Part[] }]) {
    for (const [index, line] of text.slice(copied, start).split("\n").entries()) {
      if (index > 0) {
        lines.push([]);
        sourceLine++;
      }
      const indent = line.search(/\S/);
      if (indent !== -1 && lines.at(-1)!.length === 0)
        lines.at(-1)!.push([0, 0, sourceLine, index > 0 || copied === 0 ? indent : 0]);
    }
    for (let added = countLines(parts.filter((part) => typeof part === "string").join("")); added > 0; added--)
      lines.push([]);
    sourceLine += countLines(text.slice(start, end));
    copied = end;
  }
  const { encode } = require("@jridgewell/sourcemap-codec") as typeof import("@jridgewell/sourcemap-codec");
  const own: SourceMap = {
    version: 3,
    sources: [recipe.path ?? recipe.name],
    sourcesContent: [text],
    names: [],
    mappings: encode(lines),
  };
  const map = composeMaps(own, inputMap);
  const relative = (file: string): string => path.relative(options.context, file).replaceAll(path.sep, "/");
  const sources = map.sources.map((file) =>
    path.isAbsolute(file) ? `webpack://${options.output.devtoolNamespace}/./${relative(file)}` : file,
  );
  const json = Buffer.from(JSON.stringify({ ...map, sources })).toString("base64");
  return `\n/*# sourceMappingURL=data:application/json;charset=utf-8;base64,${json} */`;
}
