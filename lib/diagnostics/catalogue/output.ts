import type { Problem } from "../diagnostic";

const kibibytes = (bytes: number): string => `${(bytes / 1024).toFixed(bytes < 10240 ? 1 : 0)} KiB`;

export const nameLeavesFolder = (name: string): Problem => ({
  severity: "error",
  code: "name-leaves-output",
  message: `The output name ${JSON.stringify(name)} does not lead to a file inside the output folder.`,
  remedy:
    "Take `..` out of it, or set `output.path` to a folder further up. Only the configuration's own file names and " +
    "entry names may lead outside: a chunk name in a source and a file that a loader emits may not.",
});

export const outputIsEntry = (path: string): Problem => ({
  severity: "error",
  code: "output-is-entry",
  message: `The bundle would replace its own entry, ${path}. Nothing was written.`,
  remedy: "Choose another `output.path` or `output.filename`.",
});

export const nameConflict = (name: string, first: string, second: string): Problem => ({
  severity: "error",
  code: "output-name-conflict",
  message: `Conflict: ${first} and ${second} both claim the output name ${name}, with different contents.`,
  remedy: "Put `[name]`, `[id]` or `[contenthash]` in the file name, so that each gets its own.",
});

export const namesDifferInCase = (first: string, second: string): Problem => ({
  severity: "warning",
  code: "output-names-differ-in-case",
  message: `The output names ${first} and ${second} differ only in case, so on Windows and macOS one replaces the other.`,
  remedy: "Rename one of them, or put `[contenthash]` in the file name.",
});

export const badLibraryName = (type: string, rule: string): Problem => ({
  severity: "error",
  code: "bad-library-name",
  message: `The name of a library of type "${type}" ${rule}.`,
  remedy: "Change `output.library.name`, or choose another `output.library.type`.",
});

export const unknownLibraryType = (type: string, known: readonly string[]): Problem => ({
  severity: "error",
  code: "unknown-library-type",
  message: `There is no library type "${type}".`,
  remedy: `Use one of ${known.join(", ")}.`,
});

export const libraryNeedsModuleFormat = (format: string): Problem => ({
  severity: "error",
  code: "library-needs-module-format",
  message: `An ES module library cannot wait for other scripts, as it would have to in the chunk format "${format}".`,
  remedy: 'Set `output.chunkFormat` to "module", or keep the runtime and the initial modules in the entry\'s chunk.',
});

export const externalWithoutWrapper = (name: string, type: string, entry: string): Problem => ({
  severity: "warning",
  code: "external-without-wrapper",
  message: `Nothing supplies ${name} to "${entry}": an external of type "${type}" comes from a library's wrapper.`,
  remedy: `Set \`output.library.type\` to "${type}", or give the external another type.`,
});

export const externalLacksFormat = (name: string, format: string): Problem => ({
  severity: "warning",
  code: "external-lacks-format",
  message: `${name} has no name for the format "${format}", and is undefined when the library is loaded that way.`,
  remedy: `Add \`${format}\` to its object in \`externals\`.`,
});

export const chunksCannotLoad = (format: string, loading: string | false): Problem => ({
  severity: "error",
  code: "chunks-cannot-load",
  message: `Chunks in the format "${format}" cannot be loaded with \`chunkLoading: ${JSON.stringify(loading)}\`.`,
  remedy: "Use array-push with jsonp or import-scripts, commonjs with require or async-node, or module with import.",
});

export const largeAssets = (
  severity: Problem["severity"],
  limit: number,
  assets: readonly (readonly [name: string, size: number])[],
): Problem => ({
  severity,
  code: "asset-size-limit",
  message: [
    `asset size limit: these files are larger than ${kibibytes(limit)}, which can slow a page down.`,
    ...assets.map(([name, size]) => `  ${name} (${kibibytes(size)})`),
  ].join("\n"),
  remedy: "Load parts on demand with import(), or raise `performance.maxAssetSize`.",
});

export const largeEntries = (
  severity: Problem["severity"],
  limit: number,
  entries: readonly (readonly [name: string, size: number, files: readonly string[]])[],
): Problem => ({
  severity,
  code: "entrypoint-size-limit",
  message: [
    `entrypoint size limit: these entries load more than ${kibibytes(limit)} before they start.`,
    ...entries.map(([name, size, files]) => `  ${name} (${kibibytes(size)}): ${files.join(", ")}`),
  ].join("\n"),
  remedy: "Load parts on demand with import(), or raise `performance.maxEntrypointSize`.",
});

export const sharedUpdateName = (name: string): Problem => ({
  severity: "warning",
  code: "shared-hot-update-name",
  message: `Several runtimes share the hot update manifest ${name}, so each drops the modules that the others lost.`,
  remedy: "Put `[runtime]` in `output.hotUpdateMainFilename`.",
});

export const unreadableRecords = (reason: string): Problem => ({
  severity: "warning",
  code: "unreadable-records",
  message: `The records were not read: ${reason}. This build starts new ones, and running programs must be reloaded.`,
  remedy: "Give each configuration a `recordsPath` of its own.",
});

export const unwritableRecords = (reason: string): Problem => ({
  severity: "error",
  code: "unwritable-records",
  message: `The records could not be written: ${reason}`,
  remedy: "Point `recordsPath` at a file in a folder that can be written to.",
});
