import { loaderCycle, requestIgnored } from "../diagnostics/catalogue/graph";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { createTrace } from "../input/trace";
import type { LoadServices, Recipe } from "../load/types";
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
  let isNested = false;
  const inner = (): Workshop => {
    isNested = true;
    return { ...workshop, waiting: [...workshop.waiting, recipe] };
  };
  const loading = workshop.factory.load(recipe, {
    hooks: workshop.hooks,
    attachMaps: workshop.attachMaps,
    loadModule: (request) => loadModule(request, inner()),
    importModule: (request, options) => workshop.execute(request, options, inner()),
  });
  return loading instanceof Promise ? loading.then((loaded) => (isNested ? { ...loaded, isNested } : loaded)) : loading;
}
