import type { Problem, Severity } from "../diagnostic";
import { nearestName } from "../nearest";

const LONGEST_LIST = 12;

function suggestExport(name: string, names: readonly string[]): string {
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `Did you mean '${nearest}'?`;
  if (names.length === 0) return "That module has no exports.";
  return `It exports ${names.slice(0, LONGEST_LIST).join(", ")}${names.length > LONGEST_LIST ? " and more" : ""}.`;
}

export const missingExport = (
  severity: Severity,
  name: string,
  request: string,
  names: readonly string[],
): Problem => ({
  severity,
  code: "missing-export",
  message: `export '${name}' was not found in '${request}'.`,
  remedy: suggestExport(name, names),
});

/** A file is compiled alone, so the re-export of a type stays unless it is marked as one. */
export function missingTypeScriptExport(...about: Parameters<typeof missingExport>): Problem {
  const problem = missingExport(...about);
  return { ...problem, remedy: `If it is a type, write \`export type { ${about[1]} }\`. ${problem.remedy}` };
}

export const noDefaultInStylesheet = (severity: Severity, request: string): Problem => ({
  ...missingExport(severity, "default", request, []),
  remedy: 'Write import * as styles, or set module.parser["css/auto"].namedExports to false.',
});

export const circularReexport = (severity: Severity, name: string, request: string): Problem => ({
  severity,
  code: "circular-reexport",
  message: `export '${name}' of '${request}' is only ever re-exported, in a circle.`,
  remedy: "Declare it in one of those modules.",
});

export const ambiguousExport = (name: string, request: string, first: string): Problem => ({
  severity: "warning",
  code: "ambiguous-export",
  message: `'${request}' has conflicting star exports for the name '${name}'. The one of ${first} is used.`,
  remedy: `Choose one there, with export { ${name} } from.`,
});

export const namedJsonImport = (severity: Severity, name: string, request: string): Problem => ({
  severity,
  code: "named-json-import",
  message: `'${request}' is JSON, which has only a default export here, so '${name}' cannot be imported.`,
  remedy: "Import the default and read the property from it.",
});

export const readBeforeSet = (name: string, cycle: readonly string[]): Problem => ({
  severity: "warning",
  code: "read-before-set",
  message: `'${name}' is read before it is set, because of this import cycle: ${cycle.join(" -> ")}`,
  remedy: "Read it inside a function, or move it to a module outside the cycle.",
});
