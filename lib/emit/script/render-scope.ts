import type { Scope } from "../../link/types";
import type { Usage } from "../../link/usage";
import { NONE, Trait, type Edit } from "../../scan/facts";
import type { Code } from "../code";
import type { RenderContext } from "./context";
import { renderEsScope } from "./es-scope";
import { renderJson } from "./json";
import { renderModuleText } from "./module-text";
import { ScopeState } from "./scope";
import type { InlinedScope, InlineExports } from "./types";

export interface Inlining {
  readonly exports: InlineExports;
  /** Other scopes import it, so it must be in the module cache. */
  readonly register: boolean;
  /** The names that it must not declare, when it stands at the top level of its file. */
  readonly reserved: Iterable<string> | undefined;
}

function renderCommonJs(state: ScopeState): Code {
  const { root } = state;
  const { format, edits, traits } = root.node.facts;
  if (format === "broken") return [`${(edits[0] as Edit & { kind: "text" }).text}\n`];
  if (format === "json")
    return [`${state.moduleObject}.exports = `, renderJson(root, state.context.settings.wantsMaps), ";\n"];
  const text = renderModuleText(state, root);
  let before = state.declaresUnused;
  // Where a script has both names for one object, the parameter takes the script's own.
  if (traits & Trait.NamesModule && traits & Trait.UsesModuleObject) before += `var ${state.moduleObject} = module;\n`;
  if (traits & Trait.NamesExports && traits & Trait.UsesExportsObject)
    before += `var ${state.exportsObject} = exports;\n`;
  return [before, text, "\n"];
}

const PARAMETERS = ["__webpack_module__", "__webpack_exports__", "__webpack_require__"];

function parametersOf(state: ScopeState): readonly string[] {
  const { traits } = state.root.node.facts;
  const needsExports = state.usesExports || traits & (Trait.NamesExports | Trait.UsesExportsObject);
  const needsModule = state.usesModule || traits & (Trait.NamesModule | Trait.UsesModuleObject);
  const count = state.usesRequire ? 3 : needsExports ? 2 : needsModule ? 1 : 0;
  if (count === 3 && !(traits & (Trait.NamesModule | Trait.NamesExports)) && !state.suffix) return PARAMETERS;
  const names = PARAMETERS.map((name) => name + state.suffix);
  if (traits & Trait.NamesModule) names[0] = "module";
  if (traits & Trait.NamesExports) names[1] = "exports";
  return names.slice(0, count);
}

/** The `module` externals that a library's `export *` leads to. */
function starExportsOf(root: Usage): string[] {
  const requests: string[] = [];
  const seen = new Set([root.node]);
  for (const { facts, targets, module } of seen) {
    if (module.external?.type === "module" && typeof module.external.request === "string")
      requests.push(module.external.request);
    for (const request of facts.stars) if (targets[request]) seen.add(targets[request]);
  }
  return requests;
}

function membersOf({ usages }: RenderContext, { root, members }: Scope): Usage[] {
  return [root, ...members.filter((member) => member !== root)].map((member) => usages.get(member)!);
}

export function renderScope(context: RenderContext, scope: Scope, inlining?: Inlining): InlinedScope {
  const root = context.usages.get(scope.root)!;
  const state = new ScopeState(context, root, scope.members.length > 1 ? membersOf(context, scope) : [root]);
  const { traits } = root.node.facts;
  const canRename = root.node.isEsm && (traits & (Trait.Analysed | Trait.UsesEval)) === Trait.Analysed;
  if (scope.members.length > 1 || (inlining?.reserved && canRename)) state.separateNames(inlining?.reserved ?? []);
  const { body, exports } = root.node.isEsm
    ? renderEsScope(state, inlining)
    : { body: renderCommonJs(state), exports: NONE };
  return {
    scope,
    body,
    parameters: parametersOf(state),
    strict: (traits & Trait.Strict) !== 0 || root.node.facts.format === "json" || root.node.facts.format === "broken",
    usesThis: (traits & Trait.UsesThis) !== 0,
    needs: context.shared(state.needs),
    exports,
    starExports: inlining?.exports === "bindings" ? starExportsOf(root) : NONE,
    awaits: inlining !== undefined && root.async,
    head: undefined,
  };
}
