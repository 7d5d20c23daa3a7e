import type { Module as EngineModule } from "../../graph/types";
import type { Compilation } from "../compilation";
import { refuseChanges } from "../members/internals";
import { Dependency } from "./dependency";
import type { Module, NormalModule } from "./module";

interface Place {
  readonly issuer: NormalModule | null;
  readonly depth: number;
  readonly incoming: Dependency[];
}

/** Who imports whom. */
export class ModuleGraph {
  private readonly outgoing = new Map<Module, Dependency[]>();
  private walked: { graph: unknown; places: Map<Module, Place> } | undefined;
  private orders: { pre: Map<EngineModule, number>; post: Map<EngineModule, number> } | undefined;

  constructor(private readonly compilation: Compilation) {}

  dependenciesOf(module: Module): Dependency[] {
    const { built } = module;
    if (!built) return [];
    let dependencies = this.outgoing.get(module);
    if (!dependencies) {
      dependencies = built.facts.requests.map((facts, index) => {
        const target = built.targets[index];
        const view = target ? this.compilation.views.moduleOf(target) : null;
        return new Dependency(facts.request, module as NormalModule, view, facts);
      });
      this.outgoing.set(module, dependencies);
    }
    return dependencies;
  }

  entryDependencies(name: string): Dependency[] {
    const entry = this.compilation.engineGraph?.entries.find((each) => each.name === name);
    return (entry?.modules ?? []).map((module, index, { length }) => {
      const request = entry!.options.import.at(index - length) ?? module.recipe.name;
      return new Dependency(request, null, this.compilation.views.moduleOf(module), undefined, name);
    });
  }

  /** Breadth first, so that a module's issuer is on a shortest path to an entry. */
  private placeOf(module: Module): Place | undefined {
    const graph = this.compilation.engineGraph;
    if (!this.walked || this.walked.graph !== graph) {
      const places = new Map<Module, Place>();
      const reach = (dependency: Dependency, depth: number): void => {
        const { module: target, originModule } = dependency;
        if (!target) return;
        if (!places.has(target)) places.set(target, { issuer: originModule, depth, incoming: [] });
        places.get(target)!.incoming.push(dependency);
      };
      for (const { name } of graph?.entries ?? []) for (const each of this.entryDependencies(name)) reach(each, 0);
      for (const [view, { depth }] of places) for (const each of this.dependenciesOf(view)) reach(each, depth + 1);
      this.walked = { graph, places };
    }
    return this.walked.places.get(module);
  }

  private indexIn(order: "pre" | "post", { built }: Module): number | null {
    if (!this.orders) {
      const [pre, post] = [new Map<EngineModule, number>(), new Map<EngineModule, number>()];
      const roots = this.compilation.engineGraph?.entries.flatMap(({ modules }) => modules) ?? [];
      const stack: { module?: EngineModule; next: Iterator<EngineModule | undefined> }[] = [{ next: roots.values() }];
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        const { done, value } = top.next.next();
        if (done && stack.pop()!.module) post.set(top.module!, post.size);
        if (!value || pre.has(value)) continue;
        pre.set(value, pre.size);
        stack.push({ module: value, next: value.targets.values() });
      }
      this.orders = { pre, post };
    }
    return (built && this.orders[order].get(built)) ?? null;
  }

  getModule(dependency: Dependency): NormalModule | null {
    return dependency.module ?? null;
  }

  getResolvedModule(dependency: Dependency): NormalModule | null {
    return this.getModule(dependency);
  }

  getConnection(dependency: Dependency): Dependency | undefined {
    return dependency.module ? dependency : undefined;
  }

  getParentModule(dependency: Dependency): NormalModule | null {
    return dependency.originModule;
  }

  getOutgoingConnections(module: Module): Dependency[] {
    return this.dependenciesOf(module).filter((dependency) => dependency.module);
  }

  getIncomingConnections(module: Module): Dependency[] {
    return this.placeOf(module)?.incoming ?? [];
  }

  getIssuer(module: Module): NormalModule | null {
    return this.placeOf(module)?.issuer ?? null;
  }

  getDepth(module: Module): number | null {
    return this.placeOf(module)?.depth ?? null;
  }

  getPreOrderIndex(module: Module): number | null {
    return this.indexIn("pre", module);
  }

  getPostOrderIndex(module: Module): number | null {
    return this.indexIn("post", module);
  }

  getProvidedExports({ built }: Module): readonly string[] | true | null {
    const linkage = this.compilation.engineLinkage;
    return built && linkage ? (linkage.providedExports(built) ?? true) : null;
  }

  getUsedExports({ built }: Module): Set<string> | boolean | null {
    const linkage = this.compilation.engineLinkage;
    if (!built || !linkage) return null;
    if (!linkage.modules.has(built)) return false;
    const used = linkage.usedExports(built);
    return used === true || new Set(used);
  }

  isAsync({ built }: Module): boolean {
    return (built && this.compilation.engineLinkage?.modules.get(built)?.async) ?? false;
  }
}

refuseChanges(ModuleGraph, "moduleGraph", {
  methods: "getExportsInfo getExportInfo setResolvedModule updateModule removeConnection setIssuer setAsync",
});
