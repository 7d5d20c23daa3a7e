import { exportListOf, hasUnknownNames, namespaceNamesOf, supplierOf } from "../../link/bindings";
import type { Usage } from "../../link/usage";
import { NONE, Trait } from "../../scan/facts";
import { flat, type SplicedText } from "../code";
import { missingModule } from "./edits";
import { renderJson } from "./json";
import { renderModuleText } from "./module-text";
import type { ScopeState } from "./scope";
import { literal } from "../syntax";
import { shortKey } from "./syntax";
import type { InlineExports } from "./types";

/** What a scope does, in order: run a member, import another scope, or throw for a module that was not found. */
type Step =
  | { readonly kind: "run" | "import"; readonly usage: Usage }
  | { readonly kind: "throw"; readonly usage: Usage; readonly request: number };

type Piece = string | SplicedText;

export interface EsScope {
  readonly body: Piece[];
  readonly exports: readonly (readonly [name: string, expression: string])[];
}

const LONGEST_RUN = 100;
const CONTROL = "__webpack_async__";

function planSteps(scope: ScopeState): Step[] {
  const steps: Step[] = [];
  const seen = new Set<Usage>().add(scope.root);
  const path = [{ usage: scope.root, nextEdge: 0, nextRequest: 0 }];
  // Once a cycle has been entered, it may call a function of this scope that needs any later import.
  let inCycle = false;
  while (path.length > 0) {
    const frame = path[path.length - 1];
    const { edges, node } = frame.usage;
    const edge = frame.nextEdge < edges.length ? edges[frame.nextEdge++] : undefined;
    for (; frame.nextRequest < (edge?.request ?? node.targets.length); frame.nextRequest++) {
      const request = frame.nextRequest;
      if (!node.targets[request] && node.facts.requests[request].kind === "import")
        steps.push({ kind: "throw", usage: frame.usage, request });
    }
    if (!edge) {
      steps.push({ kind: "run", usage: path.pop()!.usage });
      inCycle ||= node.cycle >= 0;
      continue;
    }
    const target = edge.reached;
    const { kind, provided } = node.facts.requests[edge.request];
    if ((kind !== "import" && !(provided && target.async)) || seen.has(target)) continue;
    seen.add(target);
    if (scope.has(target)) path.push({ usage: target, nextEdge: 0, nextRequest: 0 });
    else {
      inCycle ||= node.cycle >= 0 && target.node.cycle === node.cycle;
      if (inCycle) (scope.late ??= new Set()).add(target);
      scope.context.deepImports?.before(scope.root, target)?.forEach((usage) => steps.push({ kind: "import", usage }));
      steps.push({ kind: "import", usage: target });
    }
  }
  return steps;
}

/** Defines a member's exports on an object. */
function defineExports(scope: ScopeState, usage: Usage, object: string): string {
  const { node } = usage;
  const { environment } = scope.context.options.output;
  const names = usage.allExports
    ? namespaceNamesOf(node)
    : [...(usage.names ?? [])].filter((name) => supplierOf(node, name) !== undefined).sort();
  let getters = "";
  let code = "";
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    const value = scope.readExport(usage, name).code;
    const getter = environment.arrowFunction ? `() => ${value}` : `function () { return ${value}; }`;
    const property = scope.context.propertyOf(usage, name);
    if (property !== "__proto__") getters += `${getters && ",\n"}  ${shortKey(property)}: ${getter}`;
    else if (environment.arrowFunction) getters += `${getters && ",\n"}  ["__proto__"]: ${getter}`;
    else code += `Object.defineProperty(${object}, "__proto__", { enumerable: true, get: ${getter} });\n`;
  }
  if (getters) code = `${scope.runtime("defineExports")}(${object}, {\n${getters}\n});\n${code}`;
  return usage.keepsNames ? `${code}${scope.runtime("markNamespace")}(${object});\n` : code;
}

function forwardStars(scope: ScopeState, usage: Usage, object: string): string {
  let code = "";
  for (const request of usage.forwardsStars ? usage.node.facts.stars : []) {
    const target = usage.node.targets[request];
    if (!target || !(target.isEsm ? exportListOf(target).isOpen : hasUnknownNames(target))) continue;
    const from = scope.usageOf(target.module);
    const source = target.isEsm ? scope.namespaceOf(from) : scope.exportsOf(from);
    code += `${scope.runtime("exportStar")}(${object}, ${source}${target.cycle >= 0 ? ", 1" : ""});\n`;
  }
  return code;
}

function defaultGetterOf(scope: ScopeState, usage: Usage): string {
  const imported = usage.node.isEsm ? undefined : scope.imported.get(usage);
  if (!imported?.defaultGetter) return "";
  return `var ${imported.defaultGetter} = /*#__PURE__*/${scope.runtime("defaultGetter")}(${imported.exports});\n`;
}

/** The import of another scope. What an asynchronous one needs once it has finished goes to `afterWaiting`. */
function importScope(scope: ScopeState, usage: Usage, atTopLevel: boolean, afterWaiting: string[]): string {
  if (usage.async && atTopLevel) scope.exportsOf(usage);
  const variable = scope.imported.get(usage)?.exports;
  if (!variable && !scope.context.hasScript(usage)) return "";
  const required = scope.require(usage.module);
  const value = usage.async && !atTopLevel ? `${CONTROL}.use(${required})` : required;
  const code = variable ? `var ${variable} = ${value};\n` : `${value};\n`;
  if (!usage.async) return code + defaultGetterOf(scope, usage);
  if (variable && !atTopLevel && usage.module.external) afterWaiting.push(`${variable} = ${value};\n`);
  afterWaiting.push(defaultGetterOf(scope, usage));
  return code;
}

function waitForImports(scope: ScopeState, steps: readonly Step[], atTopLevel: boolean): string {
  if (!atTopLevel)
    return `var __webpack_gate__ = ${CONTROL}.wait();\nif (__webpack_gate__) (await __webpack_gate__)();\n`;
  const variables = steps
    .filter(({ kind, usage }) => kind === "import" && usage.async)
    .map(({ usage }) => scope.exportsOf(usage));
  return variables.length === 0 ? "" : `[${variables.join(", ")}] = await Promise.all([${variables.join(", ")}]);\n`;
}

/** A hoisted function has its name before any module runs. Old engines refuse to change it. */
function nameDefaultFunction(scope: ScopeState, usage: Usage): string {
  const symbol = usage.node.facts.traits & Trait.NamesDefault ? usage.node.exportedSymbol("default") : -1;
  if (symbol < 0 || usage.liveSymbols?.[symbol] === 0) return "";
  return `try { Object.defineProperty(${scope.names.of(usage, symbol)}, "name", { value: "default" }); } catch (e) {}\n`;
}

/** The root's exports as variables. Those that are none yet are added to `declarations`. */
function listExports(scope: ScopeState, declarations: string[]): EsScope["exports"] {
  const { root } = scope;
  return (root.allExports ? namespaceNamesOf(root.node) : []).map((name) => {
    const { code } = scope.readExport(root, name);
    if (/^[\p{ID_Continue}$]+$/u.test(code) && code !== "true") return [name, code];
    const variable = scope.names.generate(root, "export");
    declarations.push(`var ${variable} = ${code};\n`);
    return [name, variable];
  });
}

function textOfMember(scope: ScopeState, usage: Usage): SplicedText {
  const { format, commonJs } = usage.node.facts;
  return format === "json"
    ? renderJson(usage, scope.context.settings.wantsMaps)
    : renderModuleText(scope, usage, commonJs?.soleValue);
}

/** The namespace objects and their getters. What each one's `export *` must do when it runs goes to `stars`. */
function defineNamespaces(scope: ScopeState, declaresRoot: boolean, stars: [Usage, string][]): string {
  let code = "";
  // An object may mention further ones, which the loop then reaches too.
  scope.namespaces.forEach((object, usage) => {
    if (usage !== scope.root || declaresRoot) code += `var ${object} = {};\n`;
    code += defineExports(scope, usage, object);
    if (usage.forwardsStars) stars.push([usage, forwardStars(scope, usage, object)]);
  });
  return code;
}

/** What has been rendered of a scope's members before they are put in order. */
interface Members {
  readonly texts: ReadonlyMap<Usage, SplicedText> | SplicedText;
  readonly stars: ReadonlyMap<Usage, string> | undefined;
}

function writeSteps(
  scope: ScopeState,
  steps: readonly Step[],
  { texts, stars }: Members,
  prologue: string,
  atTopLevel: boolean,
): Piece[] {
  const { minimize } = scope.context.options.optimization;
  const body: Piece[] = [];
  const afterWaiting: string[] = [];
  let pending = prologue;
  let membersRun = 0;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    const { usage } = step;
    if (step.kind === "throw") pending += `${missingModule(scope, usage.module, step.request)};\n`;
    else if (step.kind === "import") pending += importScope(scope, usage, atTopLevel, afterWaiting);
    else {
      if (usage.async) pending += waitForImports(scope, steps, atTopLevel) + afterWaiting.join("");
      if (scope.members.length > 1 && !minimize) pending += `// ${literal(usage.module.recipe.name).slice(1, -1)}\n`;
      pending += usage.node.isEsm ? (stars?.get(usage) ?? "") : `var ${scope.exportsOf(usage)} = `;
      // The minifier inlines each constant into the next, in time that grows with the square of the run or worse.
      // It cannot move one past this statement.
      if (minimize && usage.node.isEsm && ++membersRun % LONGEST_RUN === 0) pending += "[].a;\n";
      body.push(flat(pending), "origin" in texts ? texts : texts.get(usage)!);
      pending = usage.node.isEsm ? "\n" : `;\n${defaultGetterOf(scope, usage)}`;
    }
  }
  body.push(pending);
  return body;
}

/**
 * Renders a scope whose root is an ES module. With `inline` it stands directly in its chunk, and `register` makes it
 * findable by its id all the same.
 */
export function renderEsScope(
  scope: ScopeState,
  inline?: { readonly exports: InlineExports; readonly register: boolean },
): EsScope {
  const { root, members } = scope;
  const steps = planSteps(scope);

  // What the code reads decides which variables and objects must be declared before it, so it is rendered first.
  const texts =
    members.length === 1
      ? textOfMember(scope, root)
      : new Map(members.map((usage) => [usage, textOfMember(scope, usage)]));
  const epilogue: string[] = [];
  const exports = inline?.exports === "bindings" ? listExports(scope, epilogue) : NONE;
  if (inline ? inline.exports === "object" || inline.register : root.keepsNames || root.names) scope.namespaceOf(root);
  const stars: [Usage, string][] = [];
  let prologue =
    scope.declaresUnused + defineNamespaces(scope, inline !== undefined && inline.exports !== "object", stars);
  if (inline?.register)
    prologue += `${scope.runtime("cache")}[${scope.idOf(root.module)}] = { exports: ${scope.exportsObject} };\n`;
  for (let index = 0; index < members.length; index++) prologue += nameDefaultFunction(scope, members[index]);

  const rendered = { texts, stars: stars.length > 0 ? new Map(stars) : undefined };
  const body = writeSteps(scope, steps, rendered, prologue, inline !== undefined);
  if (epilogue.length > 0) body.push(epilogue.join(""));
  if (root.async && !inline) {
    const hasAwait = root.node.facts.traits & Trait.Awaits ? ", 1" : "";
    body.unshift(`${scope.runtime("asyncModule")}(${scope.moduleObject}, async function (${CONTROL}) { try {\n`);
    body.push(`${CONTROL}.done(); } catch (error) { ${CONTROL}.fail(error); } }${hasAwait});\n`);
  }
  return { body, exports };
}
