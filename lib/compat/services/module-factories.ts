import path from "node:path";
import type { ContextDraft } from "../../config/features";
import { lateAnswer } from "../../diagnostics/catalogue/compat";
import type { LoaderUse, ModuleRequest, Recipe } from "../../load/types";
import type { Compiler } from "../compiler";
import { callTap, defineHooks, seriesBail, seriesWaterfall, tapped } from "../hooks/hook-set";
import { adoptAnswer, tapByOldName } from "../hooks/legacy";
import { contextify, parseResource } from "../members/identifier";
import { requestOfLoader, userRequestOf } from "../views/module";

export interface ResolveData {
  request: string;
  context: string;
  contextInfo: { issuer: string; issuerLayer: string | null; compiler: string | undefined };
  dependencyType: string;
  dependencies: { request: string; category: string }[];
  attributes: ModuleRequest["attributes"];
  createData: Record<string, any>;
  readonly fileDependencies: Set<string>;
  readonly contextDependencies: Set<string>;
  readonly missingDependencies: Set<string>;
}

const createNormalHooks = defineHooks(
  "normalModuleFactory.hooks",
  { beforeResolve: seriesBail<[ResolveData]>("resolveData"), afterResolve: seriesBail<[ResolveData]>("resolveData") },
  `resolve resolveForScheme resolveInScheme factorize createModule module prepareModuleType createParser parser
   createGenerator generator createModuleClass`,
);

const createContextHooks = defineHooks(
  "contextModuleFactory.hooks",
  { beforeResolve: seriesWaterfall<[any]>("data"), afterResolve: seriesWaterfall<[any]>("data") },
  "contextModuleFiles alternatives alternativeRequests",
);

const requestOf = (loaders: readonly LoaderUse[], resource: string): string =>
  [...loaders.map(requestOfLoader), resource].join("!");

/** A tap for webpack 4 hands the data on by returning it, which must not keep the later taps from running. */
async function isKept(hook: NormalModuleFactory["hooks"]["beforeResolve"], data: ResolveData): Promise<boolean> {
  for (const interceptor of (hook as any).interceptors) interceptor.call?.(data);
  for (const tap of hook.taps) {
    const answer = await callTap(tap, tap.fn as (data: ResolveData) => unknown, data);
    if (answer === false) return false;
    if (answer && typeof answer === "object") adoptAnswer(data, answer);
  }
  return true;
}

/** Lets plugins see, change or drop each request, before it is resolved and after. */
export class NormalModuleFactory {
  readonly hooks = createNormalHooks();

  constructor(private readonly compiler: Compiler) {}

  plugin(names: string | string[], listener: (...args: any[]) => any): void {
    tapByOldName(this, "normalModuleFactory", names, listener);
  }

  getResolver(type: string, options?: object): unknown {
    return this.compiler.resolverFactory.get(type, options);
  }

  private dataFor({ request, directory, dependencyType, issuer, layer, attributes }: ModuleRequest): ResolveData {
    const { compilation } = this.compiler;
    return {
      request,
      context: directory,
      contextInfo: {
        issuer: issuer?.path ?? "",
        issuerLayer: issuer?.layer ?? layer ?? null,
        compiler: this.compiler.name,
      },
      dependencyType,
      dependencies: [{ request, category: dependencyType }],
      attributes,
      createData: {},
      get fileDependencies() {
        return compilation!.fileDependencies;
      },
      get contextDependencies() {
        return compilation!.contextDependencies;
      },
      get missingDependencies() {
        return compilation!.missingDependencies;
      },
    };
  }

  async beforeResolve(request: ModuleRequest): Promise<ModuleRequest | false> {
    const data = this.dataFor(request);
    if (!(await isKept(this.hooks.beforeResolve, data))) return false;
    const isSame = data.request === request.request && data.context === request.directory;
    return isSame ? request : { ...request, request: data.request, directory: data.context };
  }

  async afterResolve(recipe: Recipe, request: ModuleRequest): Promise<Recipe | false> {
    const data = this.dataFor(request);
    const { resource, type, layer, matchResource, sideEffects } = recipe;
    const before = requestOf(recipe.loaders, resource);
    const created = Object.assign(data.createData, {
      request: before,
      userRequest: userRequestOf(recipe, this.compiler.context),
      rawRequest: request.request,
      resource,
      context: recipe.path && path.dirname(recipe.path),
      resourceResolveData: parseResource(resource),
      matchResource,
      loaders: recipe.loaders.map((use) => ({ ...use })),
      settings: { type, sideEffects },
      type,
      layer,
    });
    // Before webpack 5 these were members of the data itself.
    for (const key of ["resource", "loaders", "userRequest", "rawRequest"] as const) {
      Object.defineProperty(data, key, { get: () => created[key], set: (value) => (created[key] = value) });
    }
    if (!(await isKept(this.hooks.afterResolve, data))) return false;
    if (created.settings.type !== type) created.type = created.settings.type;
    const loaders: LoaderUse[] = created.loaders.map((use) => (typeof use === "string" ? { loader: use } : use));
    const after = requestOf(loaders, created.resource);
    const sameLoaders =
      after === before && loaders.every(({ options }, index) => options === recipe.loaders[index].options);
    if (sameLoaders && created.type === type && created.settings.sideEffects === sideEffects) return recipe;
    const relative = (text: string): string => contextify(this.compiler.context, text);
    const identifier = [created.type, after, layer, matchResource].filter(Boolean).join("|");
    const changes = { identifier, loaders, type: created.type, sideEffects: created.settings.sideEffects };
    const qualifiedName = identifier.split("|").map(relative).join("|");
    const file = created.resource.startsWith("data:")
      ? { resource: created.resource, path: undefined, query: "", fragment: "" }
      : { ...parseResource(created.resource), name: relative(created.resource) };
    const moved = created.resource !== resource && file;
    return { ...recipe, ...changes, qualifiedName, ...moved };
  }
}

const connected = new WeakSet<Compiler>();

/** The same for `require.context` and its kin. It rides on the engine's synchronous context replacements. */
export class ContextModuleFactory {
  readonly hooks = createContextHooks();

  constructor(compiler: Compiler) {
    if (connected.has(compiler)) return;
    connected.add(compiler);
    compiler.features.contextReplacements.push((draft) =>
      compiler.compilation?.params.openContextFactory?.revise(draft),
    );
  }

  plugin(names: string | string[], listener: (...args: any[]) => any): void {
    tapByOldName(this, "contextModuleFactory", names, listener);
  }

  private revise(draft: ContextDraft): void {
    const name = draft.resource === undefined ? "beforeResolve" : "afterResolve";
    const hook = tapped(this.hooks, name);
    if (!hook) return;
    let answer: { error: unknown; data: any } | undefined;
    hook.callAsync(
      { ...draft, dependencies: [{ request: draft.request }] },
      (error, data) => (answer = { error, data }),
    );
    if (!answer)
      throw lateAnswer(hook.taps.find(({ type }) => type !== "sync")!.name, `contextModuleFactory.hooks.${name}`);
    if (answer.error) throw answer.error;
    const { dependencies: _, ...revised } = answer.data || { map: {} };
    Object.assign(draft, revised);
  }
}
