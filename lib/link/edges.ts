import type { Module } from "../graph/types";
import { NONE, Trait } from "../scan/facts";
import { isStyleRequest } from "../scan/requests";
import type { LinkNode } from "./node";
import type { Edge } from "./types";
import type { FarSource, Usage } from "./usage";

const AFTER_ALL = 2 ** 30 - 1;

type Usages = ReadonlyMap<Module, Usage>;

function liveSplitPoints(usage: Usage): number[] {
  const { requests, splitPoints, statements } = usage.node.facts;
  const dead = new Set<number>();
  if (statements.length > 0)
    for (const { splitPoint, statement } of requests) if (!usage.isLive(statement)) dead.add(splitPoint);
  return splitPoints.map((_, index) => index).filter((index) => !dead.has(index));
}

/**
 * A module without effects runs when it is first needed, not when it was first imported. In a cycle that can be too
 * late: the other side may call a hoisted function which reads it. So it goes ahead of the import that enters the cycle.
 */
function aheadOfCycle({ node }: Usage, edges: Edge[]): Edge[] {
  const nodeOf = ({ reached }: Edge): LinkNode => reached.node;
  const isStatic = ({ request }: Edge): boolean => node.facts.requests[request].kind === "import";
  const entering = edges.findIndex((edge) => isStatic(edge) && nodeOf(edge).cycle === node.cycle);
  if (entering < 0) return edges;
  const canMove = (edge: Edge): boolean =>
    isStatic(edge) && !nodeOf(edge).hasEffects && edge.target.sideEffects === undefined;
  const rest = edges.slice(entering);
  return [...edges.slice(0, entering), ...rest.filter(canMove), ...rest.filter((edge) => !canMove(edge))];
}

/** Adds the edges that go past a request's own target and come before an order, and gives the next that does not. */
function addFarEdges(edges: Edge[], far: readonly FarSource[], from: number, request: number, before: number): number {
  let next = from;
  for (; next < far.length && far[next].request === request && far[next].source.node.order < before; next++) {
    const { source } = far[next];
    if (next > 0 && far[next - 1].source === source) continue;
    source.reachedByScript = true;
    edges.push({ target: source.module, reached: source, request, splitPoint: -1 });
  }
  return next;
}

const compareFar = (a: FarSource, b: FarSource): number =>
  a.request - b.request || a.source.node.order - b.source.node.order;

function connect(usage: Usage): void {
  const { facts, targets } = usage.node;
  // Each is reached through one request, and those of one request run in the order that they would have.
  const far = usage.farSources?.sort(compareFar);
  const edges: Edge[] = [];
  let weakTargets: Module[] | undefined;
  let nextFar = 0;
  for (let index = 0; index < targets.length; index++) {
    const request = facts.requests[index];
    const target = targets[index];
    if (!target) continue;
    if (request.weak && usage.isLive(request.statement)) (weakTargets ??= []).push(target.module);
    if (far && !target.hasEffects) nextFar = addFarEdges(edges, far, nextFar, index, target.order);
    const reached = usage.liveRequests[index];
    if (reached) {
      if (!isStyleRequest(request)) {
        reached.reachedByScript = true;
        reached.reachedById ||= request.kind !== "import";
      }
      edges.push({ target: target.module, reached, request: index, splitPoint: request.splitPoint });
    }
    if (far) nextFar = addFarEdges(edges, far, nextFar, index, AFTER_ALL);
  }
  for (let index = 0; index < edges.length; index++) {
    const { reached, request } = edges[index];
    const { kind } = facts.requests[request];
    reached.isRequired ||= kind === "import" ? reached !== usage : kind !== "worker";
  }
  usage.edges = usage.node.cycle < 0 ? edges : aheadOfCycle(usage, edges);
  usage.weakTargets = weakTargets ?? NONE;
  if (facts.splitPoints.length > 0) usage.splitPoints = liveSplitPoints(usage);
}

function spreadAsync(byModule: Usages): void {
  const found = [...byModule.values()].filter(
    ({ module }) => module.facts.traits & Trait.Awaits || module.external?.async,
  );
  if (found.length === 0) return;
  const importers = new Map<Module, Usage[]>();
  for (const usage of byModule.values()) {
    for (const { target, request } of usage.edges) {
      const { kind, provided } = usage.node.facts.requests[request];
      if (kind !== "import" && !(provided && usage.node.isEsm)) continue;
      if (!importers.get(target)?.push(usage)) importers.set(target, [usage]);
    }
  }
  for (let usage = found.pop(); usage; usage = found.pop()) {
    if (usage.async) continue;
    usage.async = true;
    for (const importer of importers.get(usage.module) ?? []) found.push(importer);
  }
}

/** Fills in the edges of the modules that shaking kept, and gives them by module, in the order of `nodes`. */
export function connectUsages(usages: ReadonlyMap<LinkNode, Usage>, nodes: Iterable<LinkNode>): Map<Module, Usage> {
  const byModule = new Map<Module, Usage>();
  for (const node of nodes) {
    const usage = usages.get(node);
    if (usage) byModule.set(node.module, usage);
  }
  byModule.forEach((usage) => {
    connect(usage);
    if (usage.weakTargets.length === 0) return;
    for (const reached of usage.weakTargets.map((target) => byModule.get(target)))
      if (reached) reached.reachedById = reached.isRequired = true;
  });
  spreadAsync(byModule);
  return byModule;
}
