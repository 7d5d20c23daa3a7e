import { loaderCycle, requestIgnored } from "../diagnostics/catalogue/graph";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { createTrace } from "../input/trace";
import type { Trace } from "../input/types";
import type { LoadServices, Loaded, Recipe } from "../load/types";
import { NONE, type LoadResult } from "./node";
import type { MaybePromise } from "./planner";
import { addTrace } from "./traces";
import type { Workshop } from "./workshop";

async function loadModule(
  request: Parameters<LoadServices["loadModule"]>[0],
  workshop: Workshop,
): ReturnType<LoadServices["loadModule"]> {
  const trace = createTrace();
  const plan = await workshop.factory.plan(request, trace, workshop.hooks);
  if (plan.kind === "failed") throw Object.assign(new DiagnosticError([plan.diagnostic]), { trace });
  if (plan.kind !== "module") throw new DiagnosticError([requestIgnored(request.request)]);
  const loaded = await loadWithServices(plan.recipe, workshop);
  addTrace(trace, loaded.trace);
  return { recipe: plan.recipe, loaded: { ...loaded, trace } };
}

/**
 * Runs a module's loaders, with the means to load and run other modules. Those are loaded apart from the graph and
 * outside `parallelism`, so no two loaders ever wait for each other.
 */
export function loadWithServices(recipe: Recipe, workshop: Workshop): MaybePromise<LoadResult> {
  const start = workshop.waiting.findIndex(({ identifier }) => identifier === recipe.identifier);
  if (start !== -1) {
    const diagnostics = [loaderCycle([...workshop.waiting.slice(start), recipe].map(({ name }) => name))];
    return {
      contents: undefined,
      diagnostics,
      emitted: NONE,
      trace: createTrace(),
      buildDependencies: NONE,
      cacheable: false,
    };
  }
  let nested: Trace | undefined;
  const within = <Result>(work: (inner: Workshop) => Promise<Result>): Promise<Result> => {
    const trace = (nested ??= createTrace());
    return work({ ...workshop, waiting: [...workshop.waiting, recipe] }).catch((error: { trace?: Trace }) => {
      // Mending what failed must start a build, even if the loader gives up here.
      if (error?.trace) addTrace(trace, error.trace);
      throw error;
    });
  };
  const finish = (loaded: Loaded): LoadResult => {
    if (!nested) return loaded;
    addTrace(nested, loaded.trace);
    return { ...loaded, trace: nested, isNested: true };
  };
  const loading = workshop.factory.load(recipe, {
    hooks: workshop.hooks,
    attachMaps: workshop.attachMaps,
    onThreadWork: () => workshop.onLargeBuild?.("loaders"),
    loadModule: (request) => within((inner) => loadModule(request, inner)),
    importModule: (request, options) => within((inner) => workshop.execute(request, options, inner)),
  });
  return loading instanceof Promise ? loading.then(finish) : finish(loading);
}
