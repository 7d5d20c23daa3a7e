import path from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { pathOfName } from "../../naming/path-template";
import { catalogue } from "../catalogue";
import type { OutputFile } from "../types";

/** The path of an output name from the output folder. Undefined when it is no file's, on any system. */
export function placeOf(name: string): string | undefined {
  const written = pathOfName(name).replaceAll("\\", "/");
  if (/^[A-Za-z]:|\0/.test(written)) return undefined;
  const place = path.posix.normalize(`./${written}`);
  return /(^|\/)\.{0,2}$/.test(place) ? undefined : place;
}

export const leavesFolder = (name: string): boolean => name.includes("..") && Boolean(placeOf(name)?.startsWith("../"));

/** A relative path from one file of the output to a place. From `../js/a.js` it holds the output folder's own name. */
function wayBetween(outputPath: string, from: string, place: string): string {
  const root = `/${outputPath.replaceAll("\\", "/")}`;
  return path.posix.relative(path.posix.join(root, placeOf(from) ?? "_", ".."), path.posix.join(root, place));
}

/** The way from a file of the output back to the output folder: empty, `../`, `../../`, `../dist/`... */
export function wayUp(outputPath: string, name: string): string {
  const way = name.includes("/") || name.includes("\\") ? wayBetween(outputPath, name, ".") : "";
  return way && `${way}/`;
}

/** A relative request from one file of the output for another. */
export function requestBetween(outputPath: string, from: string, to: string): string {
  const relative = wayBetween(outputPath, from, placeOf(to) ?? to);
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** A path as part of a URL. */
export const escapePath = (text: string): string => text.replace(/[%#]/g, encodeURIComponent);

/** An output name as a relative URL. */
export function urlOfName(name: string): string {
  const written = pathOfName(name);
  return escapePath(written) + name.slice(written.length);
}

function describe({ chunks, auxiliary, info }: OutputFile): string {
  if (typeof info.sourceFilename === "string") return `the file made from ${info.sourceFilename}`;
  return auxiliary || chunks.length === 0 ? "an emitted file" : `the chunk "${chunks[0].name ?? chunks[0].id}"`;
}

function haveEqualContents({ contents: a }: OutputFile, { contents: b }: OutputFile): boolean {
  const bytes = (contents: string | Buffer): Buffer =>
    typeof contents === "string" ? Buffer.from(contents) : contents;
  return a === b || bytes(a).equals(bytes(b));
}

/** Adds a file. A name can be claimed twice only for the same contents. */
export function claim(files: Map<string, OutputFile>, file: OutputFile, diagnostics: Diagnostic[]): void {
  const first = files.get(file.name);
  if (!first) files.set(file.name, file);
  else if (!haveEqualContents(first, file)) {
    diagnostics.push(catalogue().nameConflict(file.name, describe(first), describe(file)));
  } else if (file.chunks.some((chunk) => !first.chunks.includes(chunk))) {
    files.set(file.name, { ...first, chunks: [...new Set([...first.chunks, ...file.chunks])] });
  }
}

/** Takes out the files that have no place or may not go to it, and reports those that would land on each other. */
export function checkPlaces(
  files: Map<string, OutputFile>,
  mayLeave: (file: OutputFile) => boolean,
  diagnostics: Diagnostic[],
): void {
  const taken = new Map<string, readonly [string, OutputFile]>();
  for (const [name, file] of files) {
    const place = placeOf(name);
    if (place === undefined || (place.startsWith("../") && !mayLeave(file))) {
      files.delete(name);
      diagnostics.push(catalogue().nameLeavesFolder(name));
      continue;
    }
    const [firstPlace, first] = taken.get(place.toLowerCase()) ?? [];
    if (!first) taken.set(place.toLowerCase(), [place, file]);
    else if (haveEqualContents(first, file)) continue;
    else if (firstPlace === place) diagnostics.push(catalogue().nameConflict(place, describe(first), describe(file)));
    else diagnostics.push(catalogue().namesDifferInCase(first.name, name));
  }
}
