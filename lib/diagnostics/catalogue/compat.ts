import { DiagnosticError, type Problem } from "../diagnostic";

const SEE_TABLE = "docs/compatibility.md lists what plugins can use.";

const refusal = (code: string, message: string, remedy: string, cause?: unknown): DiagnosticError =>
  new DiagnosticError([{ severity: "error", code, message, remedy, cause }]);

export const unsupportedHook = (plugin: string, hook: string): DiagnosticError =>
  refusal(
    "unsupported-hook",
    `The plugin ${plugin} taps ${hook}, a hook that vinyl-pack does not run.`,
    `Remove the plugin, or use one that works on assets. ${SEE_TABLE}`,
  );

export const unsupportedMember = (member: string): DiagnosticError =>
  refusal(
    "unsupported-member",
    `A plugin or loader uses ${member}, which vinyl-pack does not have.`,
    `Modules and chunks are read-only. If the code is an installed webpack's, load "vinyl-pack/register" first. ${SEE_TABLE}`,
  );

export const lateAnswer = (plugin: string, hook: string): DiagnosticError =>
  refusal(
    "late-hook-answer",
    `The plugin ${plugin} answers ${hook} asynchronously, and vinyl-pack runs that hook synchronously.`,
    "Use `tap`, or ContextReplacementPlugin.",
  );

export const neverAnswered = (plugins: readonly string[], hook: string): DiagnosticError =>
  refusal(
    "hook-never-finished",
    `The plugin ${plugins.join(" or ")} never finished its work in ${hook}.`,
    "A tap must call its callback, or settle its promise.",
  );

export const unknownSubpath = (request: string): string =>
  `Cannot find module '${request}': vinyl-pack stands in for webpack, and has no such file. ${SEE_TABLE}`;

export const alreadyRunning = (): DiagnosticError =>
  refusal(
    "concurrent-compilation",
    "This compiler is already running or watching.",
    "Wait for its callback, close the watcher, or make a second compiler.",
  );

export const unknownDependency = (name: string, dependency: string, nearest: string | undefined): DiagnosticError =>
  refusal(
    "unknown-dependency",
    `The configuration ${name} depends on "${dependency}", and no configuration has that name.`,
    nearest ? `Did you mean "${nearest}"?` : "Give that configuration a `name`, or take it out of `dependencies`.",
  );

export const circularDependencies = (names: readonly string[]): DiagnosticError =>
  refusal(
    "circular-dependencies",
    `These configurations wait for each other: ${names.join(", ")}.`,
    "Break the cycle in their `dependencies`.",
  );

export const unknownPreset = (preset: string, presets: readonly string[]): DiagnosticError =>
  refusal("unknown-stats-preset", `"${preset}" is not a stats preset.`, `Use one of ${presets.join(", ")}.`);

export const assetConflict = (name: string): Problem => ({
  severity: "error",
  code: "asset-conflict",
  message: `Two different outputs claim the name ${name}.`,
  remedy: "Give one of them another name. A plugin that means to replace a file calls `updateAsset`.",
});

export const unknownAsset = (method: string, name: string): DiagnosticError =>
  refusal(
    "unknown-asset",
    `A plugin called ${method} for ${name}, which is not in the output.`,
    "Add it with `emitAsset` first, or tap a later stage of processAssets.",
  );

const WRITE_REMEDIES: Record<string, string> = {
  ENOSPC: "Free some disk space and build again.",
  EDQUOT: "Free some disk space and build again.",
  EISDIR: "A folder has that name: remove it, or rename the output.",
  ENOTDIR: "A file stands where a folder is needed: remove it, or rename the output.",
  EEXIST: "A file stands where a folder is needed: remove it, or rename the output.",
  ENAMETOOLONG: "Use a shorter name in `output`.",
};

export const cannotWrite = (file: string, cause: NodeJS.ErrnoException): DiagnosticError =>
  refusal(
    "cannot-write",
    `Cannot write ${file}: ${cause.message}`,
    WRITE_REMEDIES[cause.code ?? ""] ?? "Check that `output.path` is a folder that you may write to.",
    cause,
  );

export const publicPathUnknown = (): Problem => ({
  severity: "warning",
  code: "public-path-unknown",
  message:
    'A plugin for an older webpack does not know the public path "auto". It gets "", which is wrong for a page in a subfolder.',
  remedy: 'Set `output.publicPath`, to "" if the pages lie directly in the output folder.',
});
