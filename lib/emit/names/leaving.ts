// The configuration and its plugins may name a file `../css/app.css`. A name from sources or packages may not.
import type { ChunkGraph, ChunkGroup } from "../../chunk/types";
import type { Module } from "../../graph/types";
import type { OutputFile } from "../types";

/** Wider than a whole `..` part, because a template can cut a name or put a slash beside it. */
const climbs = (text: unknown): boolean => typeof text === "string" && /(^|[\\/])\.\.|\.\.($|[\\/])/.test(text);

/** A split point and a worker get their names from comments in the source. */
const isNamedToClimb = ({ kind, name, entry }: ChunkGroup): boolean =>
  kind !== "entry" && (climbs(name) || climbs(entry?.options.filename));

/** The `../` that an asset's path starts with is no part of its `[path]`. */
export function assetMayLeave({ recipe }: Module, { info }: OutputFile): boolean {
  return !climbs(String(info.sourceFilename ?? recipe.resource).replace(/^(\.\.\/)+/, "") + recipe.fragment);
}

/** For a chunk's own file, and for whatever is made from it. A plugin's file may be named after any chunk. */
export function mayLeave(chunkGraph: ChunkGraph, { chunks }: OutputFile): boolean {
  return !(chunks.length > 0 ? chunks.flatMap(({ groups }) => groups) : chunkGraph.groups).some(isNamedToClimb);
}
