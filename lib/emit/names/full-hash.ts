import type { Features } from "../../config/features";
import type { Options } from "../../config/options";
import { digestOf } from "../../naming/hash";
import { fingerprint, fingerprintCode } from "../digest";
import type { Draft } from "../drafts";
import { remember } from "../memo";
import type { OutputFile } from "../types";

const fingerprints = new WeakMap<OutputFile, string>();

/** Changes when the devtool does. */
export const devtoolSummary = ({ sourceMaps }: Features): string => JSON.stringify(sourceMaps);

/**
 * The hash of the whole build. Files hold it and plugins read it before anything is minified, so it is of the
 * rendered code and the settings that the final bytes follow from.
 */
export function fullDigestOf(
  options: Options,
  features: Features,
  drafts: readonly Draft[],
  others: readonly OutputFile[],
  salt: string | undefined,
): string {
  const lines = [
    ...drafts.map(({ file, code }) => `${file.name} ${remember(fingerprints, file, () => fingerprintCode(code))}`),
    ...others.map((file) => `${file.name} ${remember(fingerprints, file, () => fingerprint(file.contents))}`),
  ];
  const settings = [options.name, options.optimization.minimize, devtoolSummary(features), salt];
  return digestOf(options.output, [...settings, ...lines.sort()].join("\n"));
}

/** Stands for the comment that the devtool step adds to a hashed file, which holds the whole map if that is inline. */
export function mapSummary(features: Features, { map }: OutputFile): string {
  if (!map) return "";
  const isInline = features.sourceMaps.some(({ kind, options }) => kind === "file" && !options.filename);
  return devtoolSummary(features) + (isInline ? JSON.stringify([map.mappings, map.sourcesContent]) : "");
}
