// The types that put the exports in a variable or on an object.
import { catalogue } from "../catalogue";
import { globalOf, OUTER_THIS } from "../chunk/format";
import { accessor } from "../syntax";
import type { Library, LibraryRequest } from "./types";

const RESERVED =
  "await break case catch class const continue debugger default delete do else enum export extends false finally for " +
  "function if implements import in instanceof interface let new null package private protected public return static " +
  "super switch this throw true try typeof var void while with yield";

const isVariableName = (name: string): boolean =>
  /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.split(" ").includes(name);

/** An expression for the object at `path` below `base`, which makes what is missing on the way. */
export function ensured(base: string, path: readonly string[]): string {
  let expression = base;
  let plain = base;
  for (const name of path) {
    plain += accessor([name]);
    expression = `(${expression}${accessor([name])} = ${plain} || {})`;
  }
  return expression;
}

/** Statements that copy the members of `value`, and its mark of an ES module. */
export function copying(target: string, value: string, isAsync: boolean): string {
  const copy = `(function (target, source) {
  for (var key in source) {
    if (key === "__proto__") Object.defineProperty(target, key, { value: source[key], enumerable: true });
    else target[key] = source[key];
  }
  if (source && source.__esModule) Object.defineProperty(target, "__esModule", { value: true });
})`;
  return isAsync ? `${value}.then(${copy}.bind(null, ${target}));\n` : `${copy}(${target}, ${value});\n`;
}

/** Node finds the names that an `import` of a CommonJS file may ask for by looking for `exports.name =`. */
function staticExports({ job, module, options, value, isAsync }: LibraryRequest): string {
  const names = module && !options.export && !isAsync ? (job.linkage.providedExports(module) ?? []) : [];
  const listed = names.filter((name) => name !== "__esModule" && name !== "__proto__");
  const assignments = listed.map((name) => `exports${accessor([name])} = ${value}${accessor([name])};\n`).join("");
  const mark =
    module?.facts.format === "esm" && !options.export
      ? 'Object.defineProperty(exports, "__esModule", { value: true });\n'
      : "";
  return assignments + mark + copying("exports", value, isAsync);
}

function variableLibrary(request: LibraryRequest, [variable, ...path]: readonly string[]): Library | undefined {
  const { job, options, value, isAsync } = request;
  if (variable === undefined || !isVariableName(variable)) {
    return void job.diagnostics.push(catalogue().badLibraryName(options.type, "must start with a valid variable name"));
  }
  const base = `${variable} = typeof ${variable} === "undefined" ? {} : ${variable};\n`;
  const statements =
    options.type === "assign-properties"
      ? base + copying(ensured(variable, path), value, isAsync)
      : path.length === 0
        ? `${variable} = ${value};\n`
        : `${base}${ensured(variable, path.slice(0, -1))}${accessor(path.slice(-1))} = ${value};\n`;
  const isDeclared = options.type === "var";
  return {
    wants: "object",
    before: isDeclared ? `var ${variable};\n` : "",
    after: "",
    sloppy: !isDeclared,
    expose: () => statements,
  };
}

export function assignedLibrary(request: LibraryRequest): Library | undefined {
  const { job, options, value, isAsync } = request;
  const { type, name } = options;
  if (typeof name === "object" && !Array.isArray(name)) {
    return void job.diagnostics.push(catalogue().badLibraryName(type, "must be a string or an array of strings"));
  }
  const path = [name ?? []].flat().map(request.fill);
  if (type === "var" || type.startsWith("assign")) return variableLibrary(request, path);

  const isWhole = type === "commonjs2" || type === "commonjs-module";
  const owners: Record<string, string> = {
    this: job.options.output.module ? "this" : OUTER_THIS,
    global: globalOf(job.options.output),
  };
  const owner = isWhole ? "module.exports" : type.startsWith("commonjs") ? "exports" : (owners[type] ?? type);
  let statements: string;
  if (path.length > 0) statements = `${ensured(owner, path.slice(0, -1))}${accessor(path.slice(-1))} = ${value};\n`;
  else if (isWhole) statements = `module.exports = ${value};\n`;
  else statements = type === "commonjs-static" ? staticExports(request) : copying(owner, value, isAsync);
  return { wants: "object", before: "", after: "", expose: () => statements };
}
