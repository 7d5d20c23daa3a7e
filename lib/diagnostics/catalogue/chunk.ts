import type { Problem } from "../diagnostic";
import { nearestName } from "../nearest";

export function unknownDependOn(entry: string, missing: string, entries: readonly string[]): Problem {
  const nearest = nearestName(missing, entries);
  return {
    severity: "error",
    code: "unknown-depend-on",
    message: `The entry "${entry}" depends on "${missing}", but there is no entry of that name.`,
    remedy: nearest ? `Did you mean "${nearest}"?` : "Add that entry, or take it out of `dependOn`.",
  };
}

export const circularDependOn = (entries: readonly string[]): Problem => ({
  severity: "error",
  code: "circular-depend-on",
  message: `These entries can never start, because \`dependOn\` runs in a circle: ${entries.join(", ")}.`,
  remedy: "Move what they share into an entry that depends on none of them.",
});

export const runtimeWithDependOn = (entry: string): Problem => ({
  severity: "error",
  code: "runtime-with-depend-on",
  message: `The entry "${entry}" has both \`dependOn\` and \`runtime\`. It runs on the runtime of the entry that it depends on.`,
  remedy: "Set `runtime` on that entry instead.",
});

export const runtimeIsEntry = (entry: string, runtime: string): Problem => ({
  severity: "error",
  code: "runtime-is-entry",
  message: `The runtime chunk of the entry "${entry}" is named "${runtime}", which is the name of another entry.`,
  remedy: `Choose another name, or use \`dependOn: "${runtime}"\` to share that entry's runtime and modules.`,
});

export const splitPointNameTaken = (name: string): Problem => ({
  severity: "error",
  code: "split-point-name-taken",
  message: `The chunk name "${name}" is taken by a chunk of another kind. An entry, a runtime, a worker and a chunk that loads on demand cannot share one.`,
  remedy: "Choose another `webpackChunkName`.",
});

export const cacheGroupNameTaken = (key: string, name: string): Problem => ({
  severity: "error",
  code: "cache-group-name-taken",
  message: `The cache group "${key}" moves modules into "${name}", an entry or runtime chunk that is not always loaded where they are needed.`,
  remedy: `Give the cache group another \`name\`, or add \`dependOn: "${name}"\` to the other entries.`,
});

export const minSizeAboveMaxSize = (minSize: number, maxSize: number): Problem => ({
  severity: "warning",
  code: "min-size-above-max-size",
  message: `In \`splitChunks\`, \`minSize\` (${minSize}) is larger than \`maxSize\` (${maxSize}), and wins.`,
  remedy: "Lower `minSize`, or raise `maxSize`.",
});

export const unknownCommonsChunk = (name: string): Problem => ({
  severity: "warning",
  code: "unknown-commons-chunk",
  message: `CommonsChunkPlugin names the chunk "${name}", which does not exist.`,
  remedy: "Use the name of an entry, of a split point or of an earlier commons chunk.",
});
