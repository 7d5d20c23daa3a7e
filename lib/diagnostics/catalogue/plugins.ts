import type { Diagnostic, Problem } from "../diagnostic";

const error = (code: string, message: string, remedy: string): Problem => ({
  severity: "error",
  code,
  message,
  remedy,
});

export const conflictingDefinition = (name: string, kept: string, dropped: string): Problem => ({
  severity: "warning",
  code: "conflicting-definition",
  message: `\`${name}\` is defined twice, as ${kept} and as ${dropped}. The first is used.`,
  remedy: "Remove one of the definitions.",
});

export const missingVariable = (name: string): Problem =>
  error(
    "missing-environment-variable",
    `EnvironmentPlugin needs the environment variable ${name}, which is not set.`,
    `Set it, or give it a default: new EnvironmentPlugin({ ${name}: null }).`,
  );

export const unsupportedPlugin = (name: string, remedy: string): Problem =>
  error("unsupported-plugin", `${name} is not supported.`, remedy);

export const unreadableJson = (what: string, file: string, cause: unknown, remedy: string): Diagnostic => ({
  ...error("unreadable-json", `The ${what} cannot be read: ${(cause as Error).message}`, remedy),
  file,
});

export const manifestClash = (file: string): Problem =>
  error(
    "manifest-clash",
    `Two entries would write their DLL manifests to ${file}.`,
    "Put [name] in the `path` of DllPlugin.",
  );

export const missingComponent = (name: string, manifest: string, folders: readonly string[]): Diagnostic => ({
  ...error(
    "component-not-found",
    `The component "${name}" is listed here, but is not installed. Looked for: ${folders.join(", ")}.`,
    "Install it, or correct `dependencies`, `local` or `paths`.",
  ),
  file: manifest,
});

export const minifierFailed = (name: string, cause: unknown): Diagnostic => ({
  ...error(
    "minify-failed",
    `UglifyJsPlugin could not minify ${name}: ${(cause as Error).message}`,
    "Its options are given to terser. Correct them, or use `optimization.minimize`.",
  ),
  cause,
});

const OWN_FOLDER = "Give `output.path` a folder of its own";

export const cleanWouldDeleteProject = (outputPath: string, project: string): Problem =>
  error(
    "unsafe-clean",
    `\`output.clean\` refuses to empty ${outputPath}, because it is or holds the project's folder, ${project}. ` +
      "Nothing was deleted.",
    `${OWN_FOLDER}, or turn \`output.clean\` off.`,
  );

export const cleanWouldDeleteInput = (outputPath: string, input: string): Problem =>
  error(
    "unsafe-clean",
    `\`output.clean\` refuses to empty ${outputPath}, because the build reads ${input}. Nothing was deleted.`,
    `${OWN_FOLDER}, or spare the file with \`output.clean.keep\`.`,
  );
