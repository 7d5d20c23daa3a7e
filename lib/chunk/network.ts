import type { Module } from "../graph/types";
import type { Linkage, LinkedModule } from "../link/types";
import type { SplitPoint } from "../scan/requests";
import { compareModules } from "./ordered";

/** A split point that survived linking. */
export interface Site {
  readonly module: Module;
  /** The index in the module's `facts.splitPoints`. */
  readonly splitPoint: number;
  readonly point: SplitPoint;
  readonly node: number;
}

const NONE: readonly number[] = [];

/**
 * The linkage as numbers. Nodes below `modules.length` are modules, in the order of their names, so that a chunk's
 * contents do not depend on who imports what. The nodes after them are the split points.
 */
export class Network {
  readonly modules: Module[];
  readonly numbers = new Map<Module, number>();
  readonly sites: Site[] = [];
  /** For each node: the modules that it needs at once, in running order, and then the split points right inside it. */
  readonly successors: (readonly number[])[];

  constructor(readonly linkage: Linkage) {
    const linked = [...linkage.modules.values()].sort((a, b) => compareModules(a.module, b.module));
    this.modules = linked.map(({ module }) => module);
    for (let number = 0; number < linked.length; number++) this.numbers.set(this.modules[number], number);
    this.successors = new Array<readonly number[]>(linked.length).fill(NONE);
    for (let number = 0; number < linked.length; number++) this.connect(linked[number], number);
  }

  siteAt(node: number): Site {
    return this.sites[node - this.modules.length];
  }

  numbersOf(modules: readonly Module[]): number[] {
    return modules.map((module) => this.numbers.get(module)).filter((number) => number !== undefined);
  }

  private connect({ module, edges, splitPoints }: LinkedModule, number: number): void {
    if (edges.length === 0 && splitPoints.length === 0) return;
    const own: number[] = (this.successors[number] = []);
    const nodes = splitPoints.length > 0 ? this.addSites(module, splitPoints) : undefined;
    const listAt = (splitPoint: number): number[] => this.successors[nodes?.get(splitPoint) ?? number] as number[];
    for (let index = 0; index < edges.length; index++) {
      const { target, splitPoint } = edges[index];
      const targetNumber = this.numbers.get(target);
      if (targetNumber !== undefined) (splitPoint < 0 ? own : listAt(splitPoint)).push(targetNumber);
    }
    if (!nodes) return;
    const points = module.facts.splitPoints;
    for (const [splitPoint, node] of nodes) {
      let { parent } = points[splitPoint];
      while (parent >= 0 && !nodes.has(parent)) parent = points[parent].parent;
      listAt(parent).push(node);
    }
  }

  private addSites(module: Module, splitPoints: readonly number[]): Map<number, number> {
    const nodes = new Map<number, number>();
    for (const splitPoint of splitPoints) {
      const node = this.successors.push([]) - 1;
      this.sites.push({ module, splitPoint, point: module.facts.splitPoints[splitPoint], node });
      nodes.set(splitPoint, node);
    }
    return nodes;
  }
}
