import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Module } from "../../graph/types";
import type { Usage } from "../../link/usage";
import { Trait, type Edit, type ModuleValue } from "../../scan/facts";
import { shapeOf, type ScopeState } from "./scope";
import { literal } from "../syntax";

const promiseIn = (scope: ScopeState, { facts }: Module): string =>
  facts.traits & Trait.ShadowsPromise ? `${scope.runtime("promise")}()` : "Promise";

export function missingModule(scope: ScopeState, { facts }: Module, request: number): string {
  return `${scope.runtime("missingModule")}(${literal(facts.requests[request].request)})`;
}

/** A promise that the chunks of a split point are there. */
function loadChunks(scope: ScopeState, module: Module, splitPoint: number): string {
  const group = splitPoint < 0 ? undefined : scope.context.chunkGraph.groupAt(module, splitPoint);
  const priority = module.facts.splitPoints[splitPoint]?.fetchPriority;
  const loads = (group?.chunks ?? [])
    .filter(({ hasRuntime }) => !hasRuntime)
    .map(({ id }) => `${scope.runtime("ensureChunk")}(${literal(id)}${priority ? `, ${literal(priority)}` : ""})`);
  if (loads.length === 1) return loads[0];
  return `${promiseIn(scope, module)}${loads.length === 0 ? ".resolve()" : `.all([${loads.join(", ")}])`}`;
}

function importedNamespace(scope: ScopeState, module: Module, request: number): string {
  const target = module.targets[request];
  if (!target) return missingModule(scope, module, request);
  let exports = scope.require(target);
  if (module.facts.requests[request].weak) {
    const isThere = `${scope.runtime("modules")}[${scope.idOf(target)}]`;
    exports = `(${isThere} ? ${exports} : ${missingModule(scope, module, request)})`;
  }
  if (target.facts.format === "esm") return exports;
  const shape = shapeOf(target, (module.facts.traits & Trait.StrictInterop) !== 0);
  if (shape === "flagged") return exports;
  const mode = shape === "dynamic" ? 0 : shape === "plain" ? 1 : 2;
  const toNamespace = scope.runtime("toNamespace");
  if (!target.external?.async) return `${toNamespace}(${exports}, ${mode})`;
  return `${promiseIn(scope, module)}.resolve(${exports}).then(function (value) { return ${toNamespace}(value, ${mode}); })`;
}

function workerAddress(scope: ScopeState, module: Module, splitPoint: number): string {
  const { chunkGraph, options } = scope.context;
  const chunk = chunkGraph.groupAt(module, splitPoint)?.entry?.chunk;
  if (!chunk)
    return missingModule(
      scope,
      module,
      module.facts.requests.findIndex((request) => request.splitPoint === splitPoint),
    );
  const base = options.output.workerPublicPath ? literal(options.output.workerPublicPath) : scope.runtime("publicPath");
  return `${base} + ${scope.runtime("chunkFilename")}(${literal(chunk.id)})`;
}

/** Points the variables of the accepted imports at the new modules. */
function refreshImports(scope: ScopeState, { module, edges }: Usage, requests: readonly number[]): string {
  const accepted = new Set(requests.map((request) => module.targets[request]));
  const stale = edges.filter(
    ({ request }) => module.facts.requests[request].kind === "import" && accepted.has(module.targets[request]),
  );
  const usages = [...new Set(stale.map(({ reached }) => reached))].filter(
    (usage) => !scope.has(usage) && scope.context.hasScript(usage),
  );
  const isStrict = (module.facts.traits & Trait.StrictInterop) !== 0;
  const assign = (usage: Usage, value: string): string => {
    const exports = scope.exportsOf(usage);
    if (usage.node.isEsm || shapeOf(usage.module, isStrict) !== "dynamic") return `${exports} = ${value}; `;
    const getter = (scope.imported.get(usage)!.defaultGetter ??= scope.names.generate(usage, "default"));
    return `${getter} = ${scope.runtime("defaultGetter")}(${exports} = ${value}); `;
  };
  if (!usages.some((usage) => usage.async)) {
    return `${usages.map((usage) => assign(usage, scope.require(usage.module))).join("")}return __webpack_then__();`;
  }
  const all = `${promiseIn(scope, module)}.all([${usages.map((usage) => scope.require(usage.module)).join(", ")}])`;
  const assignments = usages.map((usage, index) => assign(usage, `__webpack_fresh__[${index}]`)).join("");
  return `return ${all}.then(function (__webpack_fresh__) { ${assignments}return __webpack_then__(); });`;
}

function moduleValue({ context }: ScopeState, module: Module, value: ModuleValue): string {
  const { recipe } = module;
  const file = recipe.path ?? "";
  switch (value) {
    case "url":
      return literal(recipe.path ? pathToFileURL(file).href + recipe.query : recipe.resource);
    case "filename":
      return literal(file);
    case "dirname":
      return literal(path.dirname(file));
    case "relativeFilename":
      return literal(path.relative(context.options.context, file));
    case "relativeDirname":
      return literal(path.relative(context.options.context, path.dirname(file)));
    case "layer":
      return literal(recipe.layer ?? null);
    case "main":
      return String(context.entries.has(module));
  }
}

/** `__webpack_exports_info__.usedExports`, `__webpack_exports_info__.name.used` and their kin. */
function exportsInfo({ context }: ScopeState, usage: Usage, keys: readonly string[]): string {
  const isKnown = Boolean(context.options.optimization.usedExports);
  const name = keys.length > 1 ? keys[0] : undefined;
  const isUsed = usage.allExports || (name === undefined ? usage.names !== undefined : usage.names?.has(name) === true);
  const values: Record<string, unknown> = {
    usedExports: isKnown ? usage.allExports || [...(usage.names ?? [])].sort() : null,
    used: isUsed,
    useInfo: isKnown ? isUsed : undefined,
    canMangle: !usage.keepsNames && Boolean(context.options.optimization.mangleExports),
    provideInfo: name === undefined ? undefined : context.linkage.providedExports(usage.module)?.includes(name),
  };
  return keys.length === 0 ? "true" : (JSON.stringify(values[keys.at(-1)!]) ?? "undefined");
}

function labeledRequire(scope: ScopeState, module: Module, request: number): string {
  const target = module.targets[request];
  if (!target) return `${missingModule(scope, module, request)};`;
  const names = target.facts.commonJs?.labels ?? [];
  if (names.length === 0) return `${scope.require(target)};`;
  return `var ${names.map((name) => `${name} = ${scope.require(target)}.${name}`).join(", ")};`;
}

/** The code of an edit, or undefined to leave the source as it is. */
export function renderEdit(scope: ScopeState, usage: Usage, edit: Edit): string | undefined {
  const { module } = usage;
  switch (edit.kind) {
    case "text":
      if (edit.needs.length === 0 && !edit.text.includes("__webpack_")) return edit.text;
      for (const feature of edit.needs) scope.need(feature);
      scope.usesRequire ||= edit.text.includes("__webpack_require__");
      return scope.suffix
        ? edit.text.replace(/\b__webpack_(?:require|exports|module)__\b/g, `$&${scope.suffix}`)
        : edit.text;
    case "require": {
      const target = module.targets[edit.request];
      if (!target) return missingModule(scope, module, edit.request);
      const isAwaited = usage.async && module.facts.requests[edit.request].provided && scope.usageOf(target).async;
      return isAwaited ? scope.namespaceOf(scope.usageOf(target)) : scope.require(target);
    }
    case "id": {
      const target = module.targets[edit.request];
      if (target) return `(${scope.idOf(target)})`;
      return module.facts.requests[edit.request].weak ? "null" : missingModule(scope, module, edit.request);
    }
    case "included": {
      const target = module.targets[edit.request];
      return String(target !== undefined && scope.context.usages.has(target));
    }
    case "import": {
      const namespace = importedNamespace(scope, module, edit.request);
      const callback = scope.context.options.output.environment.arrowFunction
        ? `() => ${namespace}`
        : `function () { return ${namespace}; }`;
      return `${loadChunks(scope, module, edit.splitPoint)}.then(${callback})`;
    }
    case "load":
      return loadChunks(scope, module, edit.splitPoint);
    case "worker":
      return workerAddress(scope, module, edit.splitPoint);
    case "refresh":
      return refreshImports(scope, usage, edit.requests);
    case "commonjs-export":
      return usage.allExports || usage.names?.has(edit.name) ? undefined : scope.unusedVariable();
    case "labeled-require":
      return labeledRequire(scope, module, edit.request);
    case "module-value":
      return moduleValue(scope, module, edit.value);
    case "exports-info":
      return `(${exportsInfo(scope, usage, edit.path)})`;
  }
}
