import type { SourceMap } from "../input/types";

/** A text that generated code was spliced from. */
export interface Origin {
  /** The module's `recipe.name`. */
  readonly name: string;
  readonly identifier: string;
  readonly path: string | undefined;
  readonly text: string;
  /** From `text` on to the original files, where loaders or the pipe gave one. */
  readonly map: SourceMap | undefined;
  /** How deeply the syntax of a script nests, at most. */
  readonly depth?: number;
}

/** Generated text, and the splice table that leads back from it. */
export interface SplicedText {
  /** It may be put together anew for each read. */
  readonly text: string;
  /** That of `text`. */
  readonly length: number;
  readonly origin: Origin;
  /**
   * Triples of (offset in `text`, offset in `origin.text`, copied length), ascending in both offsets. For the
   * copied length the two texts are equal. What follows it, up to the next triple, is a replacement, and all of it
   * maps to the original offset where the copy ends. Empty when the build makes no source maps.
   */
  readonly splices: readonly number[];
}

/** A file in the making. Plain strings map to nothing. */
export type Code = readonly (string | SplicedText)[];

export const textOfPiece = (piece: Code[number]): string => (typeof piece === "string" ? piece : piece.text);

/**
 * V8 holds a sum of strings as a tree until something reads it. For one that is to be kept, the tree would cost the
 * garbage collector more than the copy does.
 */
export function flat(text: string): string {
  return Number.isNaN(text.charCodeAt(0)) ? "" : text;
}

export function lengthOf(code: Code): number {
  let length = 0;
  for (let index = 0; index < code.length; index++) length += code[index].length;
  return length;
}

export function textOf(code: Code): string {
  let text = "";
  for (let index = 0; index < code.length; index++) text += textOfPiece(code[index]);
  return text;
}
