import type { Trace } from "../input/types";
import type { LoadHooks, ModuleRequest, Plan, Recipe } from "../load/types";
import type { Request } from "../scan/requests";
import { Externals } from "./externals";
import { madeUpRecipe, type Outcome } from "./node";
import type { Workshop } from "./workshop";

export type MaybePromise<Value> = Value | Promise<Value>;

const IGNORED: Outcome = { kind: "ignored" };

function outcomeOf(plan: Plan): Outcome {
  return plan.kind === "empty" ? { kind: "empty", recipe: madeUpRecipe(plan.identifier, plan.name) } : plan;
}

/** Decides what a request leads to: a context, an external, or whatever the module factory says. */
export class Planner {
  private readonly externals: Externals;
  /** For a request that has been through `beforeResolve` already. */
  private readonly laterHooks: LoadHooks;

  constructor(private readonly workshop: Workshop) {
    this.externals = new Externals(workshop);
    this.laterHooks = Object.create(workshop.hooks, { beforeResolve: { value: undefined } });
  }

  /** Whether a module's requests lead where they would from any other in its folder. */
  treatsAsAnyOther(issuer: Recipe): boolean {
    const { hooks, factory } = this.workshop;
    return (
      !this.externals.asksFunction && factory.treatsAsAnyOther(issuer) && !hooks.beforeResolve && !hooks.afterResolve
    );
  }

  /** `origin` is absent for an entry. */
  plan(request: ModuleRequest, origin: Request | undefined, trace: Trace): MaybePromise<Outcome> {
    const { hooks } = this.workshop;
    if (origin?.context) {
      const { planContext } = require("./contexts/plan") as typeof import("./contexts/plan");
      return planContext(request, origin.context, trace, this.workshop);
    }
    if (!hooks.beforeResolve) return this.planAsWritten(request, origin, trace, hooks);
    // A plugin may turn a request into one that is external, so it comes first.
    return hooks
      .beforeResolve(request)
      .then((changed) => (changed ? this.planAsWritten(changed, origin, trace, this.laterHooks) : IGNORED));
  }

  private planAsWritten(
    request: ModuleRequest,
    origin: Request | undefined,
    trace: Trace,
    hooks: LoadHooks,
  ): MaybePromise<Outcome> {
    const external = this.externals.match(request, origin, trace);
    if (external === undefined) return this.planFile(request, trace, hooks);
    const decide = (found: Outcome | undefined): MaybePromise<Outcome> => {
      if (!found) return this.planFile(request, trace, hooks);
      const ignored = this.workshop.features.ignore.some((ignores) => ignores(request.request, request.directory));
      return ignored ? IGNORED : found;
    };
    return external instanceof Promise ? external.then(decide) : decide(external);
  }

  private planFile(request: ModuleRequest, trace: Trace, hooks: LoadHooks): MaybePromise<Outcome> {
    const plan = this.workshop.factory.plan(request, trace, hooks);
    return plan instanceof Promise ? plan.then(outcomeOf) : outcomeOf(plan);
  }
}
