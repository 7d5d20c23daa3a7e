import type { Problem, Severity } from "../diagnostic";

export const invalidRule = (path: string, cause: string, remedy: string): Problem => ({
  severity: "error",
  code: "invalid-rule",
  message: `The rule at ${path.replace(/^ruleSet\[1\]/, "module")} is not valid: ${cause}`,
  remedy,
});

export const ruleThrew = (resource: string, cause: string): Problem => ({
  severity: "error",
  code: "rule-failed",
  message: `A function in module.rules or module.noParse threw while looking at ${resource}: ${cause}`,
  remedy: "Mend that function in the configuration.",
});

export const unknownIdent = (loader: string, ident: string): Problem => ({
  severity: "error",
  code: "unknown-ident",
  message: `The request gives ${loader} the options named '${ident}', but no rule has options with that ident.`,
  remedy: "Give the loader's entry in module.rules that `ident`, or write the options as a query.",
});

export const unknownType = (type: string, known: readonly string[]): Problem => ({
  severity: "error",
  code: "unknown-module-type",
  message: `A rule gives this module the type '${type}', which is not supported.`,
  remedy: `Use one of ${known.join(", ")}.`,
});

export const unreadable = (cause: string, code: string | undefined): Problem => ({
  severity: "error",
  code: "unreadable-file",
  message: `The file cannot be read: ${cause}`,
  remedy:
    code === "EMFILE" || code === "ENFILE"
      ? "Too many files are open. Raise the limit (ulimit -n), or run fewer tasks at once."
      : "Check that it exists and that you may read it.",
});

export const loaderFailed = (loader: string, cause: string, remedy?: string): Problem => ({
  severity: "error",
  code: "loader-failed",
  message: `Module build failed (from ${loader}):\n${cause}`,
  remedy,
});

export const loaderReported = (severity: Severity, loader: string, text: string): Problem => ({
  severity,
  code: `loader-${severity}`,
  message: `Module ${severity} (from ${loader}):\n${text}`,
});

export const loaderNeverAnswered = (loader: string, seconds: number | undefined): Problem => ({
  severity: "error",
  code: "loader-never-answered",
  message:
    seconds === undefined
      ? `${loader} never called back, and has nothing left to wait for.`
      : `${loader} has not called back, and no loader has done anything for ${seconds} s.`,
  remedy:
    "After this.async() a loader must call the callback on every path, and a promise that it returns must settle." +
    (seconds === undefined
      ? ""
      : " If it is only slow, set VINYL_PACK_LOADER_TIMEOUT to more seconds (0 for no limit)."),
});

export const loaderGaveNothing = (loader: string, value: unknown): Problem => ({
  severity: "error",
  code: "loader-failed",
  message: `The last loader (${loader}) gave ${value === null ? "null" : typeof value} instead of a string or a Buffer.`,
  remedy: "A loader returns its result, or passes it to this.callback(null, result).",
});

export const scriptForAsset = (loader: string): Problem => ({
  severity: "warning",
  code: "script-for-asset",
  message: `${loader} turned this file into a script, which then went out in place of the image or font.`,
  remedy:
    'If url() or new URL() asks for it, add dependency: { not: ["url"] } to that rule. Else remove its asset type.',
});

export const parseFailed = (cause: string): Problem => ({
  severity: "error",
  code: "syntax-error",
  message: `The rule's parser.parse function refused this file: ${cause}`,
  remedy: "Mend the file, or leave it out of that rule.",
});

export const transpileProblem = (message: string, help: string | null): Problem => ({
  severity: "error",
  code: "syntax-error",
  message,
  remedy: help ?? undefined,
});

export const tooDeepToTranspile = (): Problem => ({
  severity: "error",
  code: "nested-too-deeply",
  message: "The code is nested too deeply for the built-in TypeScript and JSX step, whose limit is about 5,000 levels.",
  remedy: "Break the expression into several statements, or load the data as JSON.",
});

export const needsTypeScript = (syntax: string): Problem => ({
  severity: "error",
  code: "needs-typescript",
  message: `The file has ${syntax}, which only TypeScript's own compiler handles, and the project has none to use.`,
  remedy:
    "Run npm install --save-dev typescript@6 (5.4 or later will do)." +
    (syntax.includes("decorator") ? ' For the older decorators, set "experimentalDecorators" in tsconfig.json.' : ""),
});

export const brokenTsconfig = (path: string, cause: string): Problem => ({
  severity: "error",
  code: "broken-tsconfig",
  message: `${path} cannot be used: ${cause}`,
  remedy: "Mend that file, and install any package that it extends.",
});

export const unreadableInputMap = (url: string, cause: string): Problem => ({
  severity: "warning",
  code: "unreadable-source-map",
  message: `The source map '${url.slice(0, 100)}' cannot be used: ${cause}`,
  remedy: "Leave the file out of the rule that sets extractSourceMap.",
});

export const addRule = (extension: string, handling: string, packages?: string): string =>
  `No rule handles ${extension} files, so this one was read as JavaScript. ` +
  `${packages ? `Run npm install --save-dev ${packages} and add` : "Add"} to module.rules: ` +
  `{ test: /\\${extension}$/, ${handling} }`;

export const addSomeRule = (extension: string): string =>
  `${addRule(extension, 'type: "asset/source"')} for its text, type: "asset/resource" for its URL, or a loader for it.`;

export const finishStylesheet = (loaders: string): string =>
  `The result of ${loaders} is CSS, but was read as JavaScript. Give the rule type: "css/auto", or put css-loader in front.`;

export const addLoaderAfter = (loaders: string): string =>
  `This is the result of ${loaders}, read as JavaScript. The rule may need another loader in front, or a \`type\`.`;

export const NOT_JSON =
  'A loader turned this file into something other than JSON. If that is JavaScript, give the rule type: "javascript/auto".';
