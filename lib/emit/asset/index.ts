import type { Chunk } from "../../chunk/types";
import type { Module } from "../../graph/types";
import type { EmittedFile } from "../../load/types";
import type { OutputFile } from "../types";

const known = new WeakMap<EmittedFile, OutputFile>();

/** The file of an asset module, if it has one. It is the same object for as long as its bytes and chunks are. */
export function assetFileOf(module: Module, chunks: readonly Chunk[]): OutputFile | undefined {
  const emitted = module.asset?.file;
  if (!emitted) return undefined;
  let file = known.get(emitted);
  if (file?.chunks.length !== chunks.length || file.chunks.some((chunk, index) => chunk !== chunks[index])) {
    const { name, contents, info = {} } = emitted;
    file = { name, contents, map: module.map, info, chunks, auxiliary: true };
    known.set(emitted, file);
  }
  return file;
}
