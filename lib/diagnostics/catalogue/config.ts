import type { Diagnostic, Problem, Severity } from "../diagnostic";

const error = (code: string, message: string, remedy: string): Problem => ({
  severity: "error",
  code,
  message,
  remedy,
});

const SEE_THE_LIST = "docs/configuration.md lists the options.";

export const unknownOption = (place: string, suggestion: string | undefined, remedy = SEE_THE_LIST): Problem =>
  suggestion
    ? error(
        "unknown-option",
        `Unknown option \`${place}\`: did you mean \`${suggestion}\`?`,
        "Correct it or remove it.",
      )
    : error("unknown-option", `Unknown option \`${place}\`.`, `Remove it. ${remedy}`);

export const invalidOption = (place: string, expected: string, actual: string, suggestion?: string): Problem =>
  error(
    "invalid-option",
    `${place ? `\`${place}\`` : "The configuration"} must be ${expected}, but it is ${actual}.`,
    suggestion ? `Did you mean "${suggestion}"?` : `Correct it. ${SEE_THE_LIST}`,
  );

export const conflictingOptions = (place: string, first: string, second: string, remedy: string): Problem =>
  error("invalid-option", `\`${place}\` has both \`${first}\` and \`${second}\`.`, remedy);

export const optionsForChain = (chain: string): Problem =>
  error(
    "invalid-option",
    `A rule has \`query\` or \`options\` for the several loaders "${chain}", so it is not clear whose they are.`,
    "Write use: [{ loader, options }, ...], with one item for each loader.",
  );

export const unsupportedOption = (severity: Severity, place: string, remedy: string): Problem => ({
  severity,
  code: "unsupported-option",
  message:
    severity === "error" ? `\`${place}\` is not supported.` : `\`${place}\` is not supported, and has no effect.`,
  remedy,
});

export const unknownTarget = (target: string): Problem =>
  error(
    "unknown-target",
    `Unknown target "${target}".`,
    "Use web, webworker, node[X.Y], async-node[X.Y], electron[X.Y]-main, -preload or -renderer, nwjs[X.Y], esX, " +
      "browserslist[:query], or an array of those.",
  );

export const noChunkFormat = (target: unknown): Problem =>
  error(
    "no-chunk-format",
    `The target ${JSON.stringify(target)} does not say how chunks are to be written.`,
    'Name one platform, as in target: ["web", "es5"], or set `output.chunkFormat` or `output.module`.',
  );

export const noBrowsers = (cause: string): Problem =>
  error(
    "invalid-browserslist",
    `The browserslist target cannot be used: ${cause}`,
    'Correct "browserslist" in package.json or .browserslistrc, or set `target` to "web".',
  );

export const olderConfiguration = (translations: ReadonlyMap<string, string>): Problem => ({
  severity: "warning",
  code: "older-configuration",
  message: [
    "This configuration was written for an older webpack, and has been translated. Today's spellings:",
    ...[...translations].map(([older, modern]) => `  ${older} -> ${modern}`),
  ].join("\n"),
  remedy: "Nothing has to change. Use these spellings to end this notice; docs/migrating.md explains them.",
});

export const missingPolyfill = (place: string, packageName: string): Problem => ({
  severity: "warning",
  code: "missing-polyfill",
  message: `\`${place}\` needs the package "${packageName}", which is not installed.`,
  remedy: `Run: npm install --save-dev ${packageName}`,
});

export const missingConfigFile = (file: string): Problem =>
  error("config-not-found", `There is no configuration file ${file}.`, "Correct the path.");

export const brokenConfigFile = (file: string, cause: unknown): Diagnostic => ({
  ...error(
    "config-failed",
    `The configuration file failed to load: ${cause instanceof Error ? cause.message : String(cause)}`,
    "Correct the file, and install the packages that it needs.",
  ),
  file,
  cause,
});

export const notAConfiguration = (actual: string, file?: string): Diagnostic => ({
  ...error(
    "invalid-option",
    `A configuration must be an object or an array of objects, but this is ${actual}.`,
    "Export or return the configuration object.",
  ),
  file,
});

export const circularExtends = (file: string): Diagnostic => ({
  ...error("circular-extends", "The configuration extends itself.", "Remove one `extends` of the circle."),
  file,
});

export const idleOptions = (places: readonly string[]): string =>
  `These options tune webpack's own work, change nothing here, and can go: ${[...new Set(places)].join(", ")}.`;
