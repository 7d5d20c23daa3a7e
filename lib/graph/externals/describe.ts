import type { Options } from "../../config/options";
import { badExternal, externalNeedsLibrary, externalTypeMissing } from "../../diagnostics/catalogue/graph";
import type { ModuleRequest } from "../../load/types";
import type { Request } from "../../scan/requests";
import { madeUpRecipe, type Outcome } from "../node";
import type { External } from "../types";
import type { Match } from ".";

const TYPE_PREFIX = /^([a-z][a-z\d-]*) ([^]*)$/;
const ASYNC_TYPES = new Set(["promise", "import", "script"]);
/** The types whose value is a parameter of a library's wrapper, and the libraries that have such parameters. */
const WRAPPED_TYPES = new Set(["amd", "amd-require", "umd", "umd2", "system", "jsonp"]);
const KNOWN_TYPES = new Set([
  ...["var", "assign", "this", "window", "self", "global", "module", "module-import", "node-commonjs"],
  ...["commonjs", "commonjs2", "commonjs-module", "commonjs-static", "asset", "asset-url", "css-import", "css-url"],
  ...ASYNC_TYPES,
  ...WRAPPED_TYPES,
]);

/** Takes the type off the front of `"commonjs lib"` or `["commonjs lib", "member"]`. */
function splitType(value: External["request"], fallback: string): [string, External["request"]] {
  const head: unknown = Array.isArray(value) ? value[0] : value;
  const [, type, rest] = (typeof head === "string" && TYPE_PREFIX.exec(head)) || [];
  if (!KNOWN_TYPES.has(type)) return [fallback, value];
  return [type, Array.isArray(value) ? [rest, ...value.slice(1)] : rest];
}

function decideType(type: string, origin: Request | undefined, { output }: Options): string {
  if (type === "module-import") type = origin?.kind === "dynamic-import" ? "import" : "module";
  // A classic script has no `import` statement, but it can await `import()`.
  return type === "module" && !output.module ? "import" : type;
}

/** Unique to `key`, so that `a-b` and `a_b` never share a variable. */
function variableFor(key: string): string {
  return `__WEBPACK_EXTERNAL_MODULE_${key.replace(/[^a-z\d]/gi, (mark) => `_${mark.charCodeAt(0).toString(16)}_`)}__`;
}

function wrapperKey(request: External["request"], written: string): string {
  if (request === written) return written;
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  return `${written}_${createHash("sha1").update(JSON.stringify(request)).digest("hex").slice(0, 8)}`;
}

/** The name and the property path of an external that is not given for each format. */
export const partsOf = ({ request }: Pick<External, "request">): readonly string[] =>
  typeof request === "string" ? [request] : (request as readonly string[]);

/** Turns what a rule answered into a module. */
export function describeExternal(
  match: Match,
  { request: written, attributes }: ModuleRequest,
  origin: Request | undefined,
  options: Options,
): Outcome {
  const value = match.value === true ? written : (match.value as External["request"]);
  const [namedType, given] = splitType(value, match.type ?? options.externalsType);
  const type = decideType(namedType, origin, options);
  const wrapped = WRAPPED_TYPES.has(type);
  let request = given;
  if (!wrapped && typeof given === "object" && !Array.isArray(given)) {
    const formats = given as Exclude<External["request"], string | readonly string[]>;
    request = formats[namedType] ?? formats[type];
    if (request === undefined) return { kind: "failed", diagnostic: externalTypeMissing(written, namedType) };
  }
  if (!KNOWN_TYPES.has(type) || (typeof request !== "string" && typeof request !== "object")) {
    return { kind: "failed", diagnostic: badExternal(written, type) };
  }
  if (type === "script" && partsOf({ request }).length < 2 && !partsOf({ request })[0].includes("@")) {
    return { kind: "failed", diagnostic: externalNeedsLibrary(written) };
  }

  const optional = origin?.optional === true && type !== "module";
  if (type !== "module" && type !== "import") attributes = undefined;
  const detail = (attributes ? ` with ${JSON.stringify(attributes)}` : "") + (optional ? " optional" : "");
  let variable: string | undefined;
  if (wrapped)
    variable = variableFor(wrapperKey(request, written) + (type === options.externalsType ? "" : type) + detail);
  else if (type === "module") variable = variableFor(partsOf({ request })[0] + detail);

  const alias = wrapped && request !== written ? ` as ${JSON.stringify(written)}` : "";
  const name = `external ${type} ${JSON.stringify(request)}${alias}${detail}`;
  const external: External = { type, request, variable, attributes, async: ASYNC_TYPES.has(type), optional };
  return { kind: "external", recipe: madeUpRecipe(name, name), external };
}
