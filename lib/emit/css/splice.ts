import type { Module } from "../../graph/types";
import type { Edit } from "../../scan/css/types";
import type { SplicedText } from "../code";
import { textOfParts } from "./references";
import { shortNameOf } from "./short-name";

/** The edits of a sheet, with the sections that the file has already cut out. */
function editsOf(module: Module, seenSections: Set<string>): readonly Edit[] {
  const { edits, sections = [] } = module.stylesheet!;
  const cuts: Edit[] = [];
  for (const { key, start, end } of sections) {
    if (seenSections.has(key)) cuts.push({ start, end, parts: [] });
    seenSections.add(key);
  }
  if (cuts.length === 0) return edits;
  const kept = edits.filter((edit) => !cuts.some(({ start, end }) => edit.start >= start && edit.start < end));
  return [...kept, ...cuts].sort((a, b) => a.start - b.start);
}

type FullHash = (length?: number) => string;

/** An asset's own public path, or an extraction loader's, may hold the hash of the build. */
function fillHash(text: string, fullHash: FullHash | undefined): string {
  if (!fullHash || !text.includes("hash")) return text;
  return text.replace(/\[(?:full)?hash(?::(\d+))?\]/g, (_placeholder, length) => fullHash(Number(length) || undefined));
}

/** One module's CSS. Gives `previous` back when nothing about it has changed. */
export function spliceSheet(
  module: Module,
  place: { readonly publicPath: string; readonly fullHash?: FullHash },
  seenSections: Set<string>,
  previous?: SplicedText,
): SplicedText {
  const source = module.stylesheet!.text;
  const splices: number[] = [];
  let text = "";
  let copied = 0;
  for (const { start, end, parts } of [
    ...editsOf(module, seenSections),
    { start: source.length, end: source.length, parts: [] },
  ]) {
    splices.push(text.length, copied, start - copied);
    text += source.slice(copied, start) + fillHash(textOfParts(module, parts, place.publicPath), place.fullHash);
    copied = end;
  }
  if (previous?.origin.text === source && previous.origin.map === module.map && previous.text === text) return previous;
  const { identifier, path } = module.recipe;
  return {
    text,
    length: text.length,
    splices,
    origin: { name: shortNameOf(module), identifier, path, text: source, map: module.map },
  };
}
