import type { Features } from "../../config/features";
import type { Options } from "../../config/options";
import { digestOf } from "../../naming/hash";
import { fingerprint, fingerprintCode } from "../digest";
import type { Draft } from "../drafts";
import { remember } from "../memo";
import type { OutputFile } from "../types";

const fingerprints = new WeakMap<OutputFile, string>();
const mapFingerprints = new WeakMap<object, string>();

/** Changes when the devtool does. */
const devtoolSummary = ({ sourceMaps }: Features): string => JSON.stringify(sourceMaps);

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

/** Stands for the comment that the devtool step adds to a hashed file. It may hold the whole map, or a hash. */
export function mapSummary(features: Features, { map }: OutputFile, fullDigest: () => string): string {
  if (!map) return "";
  const plugins = features.sourceMaps.filter(({ kind }) => kind === "file").map(({ options }) => options);
  const comments = plugins.filter(({ append }) => append !== false);
  const holds = (placeholder: RegExp): boolean =>
    comments.some(({ filename, append }) => placeholder.test(`${filename} ${append}`));
  const followsMap = comments.some(({ filename }) => !filename) || holds(/\[contenthash/);
  return [
    devtoolSummary(features),
    followsMap
      ? remember(mapFingerprints, map, () =>
          fingerprint(JSON.stringify([map.mappings, map.names, map.sources, map.sourcesContent])),
        )
      : "",
    holds(/\[(full)?hash\b/) ? fullDigest() : "",
  ].join("");
}
