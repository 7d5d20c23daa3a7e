import { DiagnosticError, type Diagnostic } from "../diagnostic";

const messageOf = (cause: unknown): string => (cause instanceof Error ? cause.message : String(cause));

const error = (code: string, message: string, remedy: string, cause?: unknown): Diagnostic => {
  return { severity: "error", code, message, remedy, cause };
};

const lacksHandles = (cause: unknown): boolean =>
  /^E[MN]FILE$/.test((cause as NodeJS.ErrnoException | undefined)?.code ?? "");
const MORE_HANDLES =
  "The process has run out of file handles. Raise the limit (ulimit -n 65536), or lower `parallelism`.";

/** What stopped a build, with a remedy if one is known. */
export const explained = (cause: unknown): unknown =>
  lacksHandles(cause) ? new DiagnosticError([error("out-of-handles", messageOf(cause), MORE_HANDLES, cause)]) : cause;

export function planningFailed(request: string, cause: unknown): Diagnostic {
  if (cause instanceof DiagnosticError) return cause.diagnostics[0];
  const remedy = lacksHandles(cause)
    ? MORE_HANDLES
    : "Check the functions in `module.rules` and `externals`, and the plugins that change requests.";
  return error("request-failed", `Cannot follow "${request}": ${messageOf(cause)}`, remedy, cause);
}

export const externalFunctionFailed = (request: string, cause: unknown): Diagnostic =>
  error(
    "external-function-failed",
    `A function in \`externals\` failed for "${request}": ${messageOf(cause)}`,
    "To leave a request in the bundle, call its callback with no arguments.",
    cause,
  );

export const externalTypeMissing = (request: string, type: string): Diagnostic =>
  error(
    "external-type-missing",
    `The external "${request}" is given for several formats, but not for "${type}".`,
    `Add a "${type}" key to it, or change \`externalsType\`.`,
  );

export const badExternal = (request: string, type: string): Diagnostic =>
  error(
    "bad-external",
    `The external "${request}" has a value or a type ("${type}") that cannot be used.`,
    'Give a string, an array or an object, with a type such as "var", "commonjs" or "module".',
  );

export const externalNeedsLibrary = (request: string): Diagnostic =>
  error(
    "bad-script-external",
    `The script external "${request}" does not say which global the script defines.`,
    'Write it as "Name@https://example.com/script.js", or as [url, "Name"].',
  );

export const definitionFailed = (name: string, cause: unknown): Diagnostic =>
  error(
    "definition-failed",
    `Computing the value of ${name} failed: ${messageOf(cause)}`,
    "Fix the function that was given to `DefinePlugin.runtimeValue`.",
    cause,
  );

export const requestIgnored = (request: string): Diagnostic =>
  error(
    "request-ignored",
    `A loader asked for "${request}", which is ignored or aliased to false.`,
    "Narrow the `IgnorePlugin` or the alias so that it spares this request.",
  );

export const loaderCycle = (names: readonly string[]): Diagnostic =>
  error(
    "loader-cycle",
    `A loader needs the very module that it is making: ${names.join(" -> ")}`,
    'Start the request of `loadModule` or `importModule` with "!!", so that the same loaders do not run again.',
  );

export const executionFailed = (request: string, cause: unknown): Diagnostic =>
  error(
    "execution-failed",
    `Running "${request}" during the build failed: ${messageOf(cause)}`,
    "A module that a loader imports runs in Node, with no `window` or `document`.",
    cause,
  );
