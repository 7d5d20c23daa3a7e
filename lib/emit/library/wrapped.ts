// The types whose code stands in a function that a loader calls, with the externals as its arguments.
import type { UmdNames } from "../../config/options";
import type { Module } from "../../graph/types";
import { catalogue } from "../catalogue";
import { globalOf } from "../chunk/format";
import { accessor, comment, literal } from "../syntax";
import { copying, ensured } from "./assigned";
import type { Library, LibraryRequest } from "./types";

type Wrapper = readonly [before: string, after: string];

const variablesOf = (externals: readonly Module[]): string =>
  externals.map(({ external }) => external!.variable).join(", ");

/** An external's name in one format, and the property path below it. Empty when it has none. */
function spellingOf({ job }: LibraryRequest, module: Module, ...formats: string[]): string[] {
  const { request } = module.external!;
  if (typeof request === "string" || Array.isArray(request)) return [request].flat();
  const found = formats.map((format) => (request as Record<string, string | string[]>)[format]).find(Boolean);
  if (!found) job.diagnostics.push(catalogue().externalLacksFormat(module.recipe.name, formats[0]));
  return [found ?? []].flat();
}

/** The dependencies of `define`, and a function that passes them on to `factory` with their property paths. */
function amdArguments(request: LibraryRequest, factory: string, fallback?: (module: Module) => string): string {
  const dependencies: string[] = [];
  const parameters: string[] = [];
  const values = request.externals.map((module) => {
    // An AMD loader has no way to say that a dependency may be missing.
    if (module.external!.optional && fallback) return fallback(module);
    const [name, ...path] = spellingOf(request, module, "amd", "amd-require");
    if (name === undefined) return "undefined";
    dependencies.push(name);
    parameters.push(module.external!.variable!);
    return module.external!.variable + accessor(path);
  });
  const isDirect = values.join() === parameters.join();
  const callback = isDirect
    ? factory
    : `function (${parameters.join(", ")}) { return (${factory})(${values.join(", ")}); }`;
  return `${literal(dependencies)}, ${callback}`;
}

/** Stands for the function that holds the chunk's code, while the wrapper is put together around it. */
const FACTORY = "\0";

function around(template: string, parameters: string): Wrapper {
  const [before, after] = template.split(FACTORY);
  return [`${before}function (${parameters}) {\n`, `}${after}\n`];
}

function amdWrapper(request: LibraryRequest, name: string | undefined): Wrapper {
  const { type, amdContainer } = request.options;
  const call = type === "amd-require" ? "require(" : `define(${name === undefined ? "" : `${literal(name)}, `}`;
  return around(
    `${amdContainer ? `${amdContainer}.` : ""}${call}${amdArguments(request, FACTORY)});`,
    variablesOf(request.externals),
  );
}

function umdWrapper(request: LibraryRequest): Wrapper {
  const { name, umdNamedDefine, auxiliaryComment } = request.options;
  const given: UmdNames = typeof name === "object" && !Array.isArray(name) ? name : { root: name };
  const pathOf = (spelling: string | string[] | undefined): string[] => [spelling ?? []].flat().map(request.fill);
  const rootPath = pathOf(given.root ?? given.commonjs);
  const commonjsName = pathOf(given.commonjs ?? given.root).at(-1);
  const amdName = pathOf(given.amd ?? given.root).at(-1);

  const fromRoot = (module: Module): string => {
    const path = spellingOf(request, module, "root");
    return path.length > 0 ? `root()${accessor(path)}` : "undefined";
  };
  const fromRequire = (module: Module, ...formats: string[]): string => {
    const [target, ...path] = spellingOf(request, module, ...formats);
    const required = target === undefined ? "undefined" : `require(${literal(target)})${accessor(path)}`;
    return module.external!.optional ? `(function () { try { return ${required}; } catch (error) {} })()` : required;
  };
  const call = (supply: (module: Module) => string): string => `factory(${request.externals.map(supply).join(", ")})`;
  const put = (owner: string, path: readonly string[], value: string): string =>
    path.length > 0
      ? `${ensured(owner, path.slice(0, -1))}${accessor(path.slice(-1))} = ${value};`
      : copying(owner, value, false);
  const note = (format: "amd" | "commonjs" | "commonjs2" | "root"): string => {
    const text = typeof auxiliaryComment === "string" ? auxiliaryComment : auxiliaryComment?.[format];
    return text ? `${comment(text)} ` : "";
  };
  const commonjs = call((module) => fromRequire(module, "commonjs", "commonjs2"));
  const defined = `${umdNamedDefine && amdName ? `${literal(amdName)}, ` : ""}${amdArguments(request, "factory", fromRoot)}`;
  // The global object is looked up only where it is used, since Node has no `self` and pages have no `global`.
  const template = `(function (root, factory) {
  ${note("commonjs2")}if (typeof exports === "object" && typeof module === "object") module.exports = ${call((module) => fromRequire(module, "commonjs2", "commonjs"))};
  ${note("amd")}else if (typeof define === "function" && define.amd) define(${defined});
  ${note("commonjs")}else if (typeof exports === "object") ${put("exports", commonjsName ? [commonjsName] : [], commonjs)}
  ${note("root")}else ${put("root()", rootPath, call(fromRoot))}
})(function () { return ${globalOf(request.job.options.output)}; }, ${FACTORY});`;
  return around(template, variablesOf(request.externals));
}

function systemWrapper(request: LibraryRequest, name: string | undefined): Wrapper {
  const supplied = request.externals.map(
    (module) => [module.external!.variable!, spellingOf(request, module, "system")] as const,
  );
  const named = supplied.filter(([, spelling]) => spelling.length > 0);
  // A setter runs again whenever the dependency changes an export, and modules keep the object that they were given.
  const setters = named.map(([variable, [, ...path]]) =>
    path.length > 0
      ? `function (module) { ${variable} = module${accessor(path)}; }`
      : `function (module) { for (var key in module) ${variable}[key] = module[key]; }`,
  );
  const declarations = supplied.map(
    ([variable]) => `var ${variable} = Object.defineProperty({}, "__esModule", { value: true, writable: true });\n`,
  );
  const publish =
    'function (exports) { if (exports && typeof exports === "object") __webpack_export__(exports); else __webpack_export__("default", exports); }';
  const run = request.isAsync ? `return (${FACTORY})().then(${publish});` : `(${publish})((${FACTORY})());`;
  const dependencies = literal(named.map(([, [target]]) => target));
  const template = `System.register(${name === undefined ? "" : `${literal(name)}, `}${dependencies}, function (__webpack_export__, __system_context__) {
${declarations.join("")}return { setters: [${setters.join(", ")}], execute: function () {
${run}
} };
});`;
  return around(template, "");
}

function jsonpWrapper(request: LibraryRequest, name: string): Wrapper {
  const values = request.externals.map((module) => {
    const path = spellingOf(request, module, "jsonp", "root");
    return path.length > 0 ? globalOf(request.job.options.output) + accessor(path) : "undefined";
  });
  return around(`${name}((${FACTORY})(${values.join(", ")}));`, variablesOf(request.externals));
}

export function wrappedLibrary(request: LibraryRequest): Library | undefined {
  const { type, name } = request.options;
  const refuse = (rule: string): undefined => void request.job.diagnostics.push(catalogue().badLibraryName(type, rule));
  let wrapper: Wrapper;
  if (type.startsWith("umd")) wrapper = umdWrapper(request);
  else if (typeof name === "object") return refuse("must be a string");
  else if (type === "jsonp") {
    const callee = request.fill(name ?? "");
    if (!/^[\p{ID_Start}$_][\p{ID_Continue}$.]*$/u.test(callee)) return refuse("must be the name of a function");
    wrapper = jsonpWrapper(request, callee);
  } else wrapper = (type === "system" ? systemWrapper : amdWrapper)(request, name ? request.fill(name) : undefined);
  const [before, after] = wrapper;
  return { wants: "object", before, after, returns: true, expose: () => `return ${request.value};\n` };
}
