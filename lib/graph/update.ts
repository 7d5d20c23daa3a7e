import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { planningFailed } from "../diagnostics/catalogue/graph";
import { DiagnosticError, type Diagnostic } from "../diagnostics/diagnostic";
import { createTrace } from "../input/trace";
import type { Trace } from "../input/types";
import type { ModuleRequest, Recipe } from "../load/types";
import type { Request } from "../scan/requests";
import { Maker } from "./maker";
import { Neighbours } from "./neighbours";
import { createNode, type Blueprint, type Content, type Node, type Outcome } from "./node";
import { Planner, type MaybePromise } from "./planner";
import { Queue } from "./queue";
import { ScanQueue } from "./scan-queue";
import type { Stale } from "./stale";
import { searchesForSettings, traceSettings } from "./tool-settings";
import type { Workshop } from "./workshop";

/** How long the loop may keep loaders from their callbacks. */
const TURN_MS = 12;
/** Asking the threads for answers costs as much as a step does. */
const FEEDING_STEP = 16;
const PROGRESS_STEP = 64;

/** Requests, and where they have been found to lead. */
export interface Links {
  targets: (Node | undefined)[];
  /** By the index of the request. */
  failures?: Map<number, Diagnostic>;
}

/** The next state of a module. */
export interface Draft extends Links {
  readonly node: Node;
  readonly blueprint: Blueprint;
  content: Content;
}

/** What the graph holds from earlier builds. An update only reads it. */
export interface Committed {
  readonly nodes: ReadonlyMap<string, Node>;
  /** What resolving looked at, for each folder that requests are made from. */
  readonly folders: ReadonlyMap<string, Trace>;
}

/** A package.json can change these without changing the identifier. */
const settingsOf = (recipe: Recipe): unknown[] => [recipe.type, recipe.sideEffects, recipe.parser, recipe.resolve];

const keyOf = ({ request, kind, dependencyType, optional, attributes }: Request): string =>
  `${kind} ${dependencyType} ${optional} ${attributes && JSON.stringify(attributes)} ${request}`;

/** The targets of a module's last version, so that an edit resolves only the requests that it adds. */
function knownTargets({ facts, targets }: Node): Map<string, Node | undefined> {
  const known = new Map<string, Node | undefined>();
  facts.requests.forEach((request, index) => request.context || known.set(keyOf(request), targets[index]));
  return known;
}

/** One change to the graph, worked out on the side: the stale modules, and all that they newly reach. */
export class Update {
  readonly drafts = new Map<string, Draft>();
  /** The traces of the folders that were resolved from. */
  readonly folders = new Map<string, Trace>();
  private readonly toMake = new Queue<Draft>();
  private readonly toLink = new Queue<Draft>();
  private readonly scans = new ScanQueue(
    (error) => (error ? this.fail(error) : this.wake()),
    () => this.workshop.onLargeBuild?.("scanning"),
    () => this.workshop.whileThreadStarts?.(),
  );
  /** The folders whose tool settings are traced. */
  private readonly searched = new Set<string>();
  private readonly neighbours = new Neighbours();
  private readonly planner: Planner;
  private readonly maker: Maker;
  private expected = 0;
  private linked = 0;
  private failure: { error: unknown } | undefined;
  private wake = (): void => {};

  constructor(
    private readonly committed: Committed,
    private readonly stale: Stale,
    private readonly workshop: Workshop,
  ) {
    this.planner = new Planner(workshop);
    this.maker = new Maker(workshop, this.planner, this.scans, (promise, use) => this.expect(promise, use));
    for (const node of stale.contents) this.toMake.push(this.draft(node, node.blueprint));
    for (const node of stale.links) {
      if (!stale.contents.has(node)) this.toLink.push(this.draft(node, node.blueprint));
    }
  }

  /** Finds where one request leads, now or before `finish` ends. */
  follow(links: Links, index: number, request: ModuleRequest, origin: Request | undefined, trace: Trace): void {
    let outcome: MaybePromise<Outcome>;
    try {
      outcome = this.planner.plan(request, origin, trace);
    } catch (error) {
      // Invalid rules are the configuration's fault, not this request's.
      if (error instanceof DiagnosticError) throw error;
      outcome = Promise.reject(error);
    }
    if (!(outcome instanceof Promise)) return this.arrive(links, index, outcome, request.directory);
    const settled = outcome.catch((cause): Outcome => ({
      kind: "failed",
      diagnostic: planningFailed(request.request, cause),
    }));
    this.expect(settled, (found) => this.arrive(links, index, found, request.directory));
  }

  traceOf(directory: string): Trace {
    let trace = this.folders.get(directory);
    if (!trace) {
      // Adding to a committed trace is safe even if this update is dropped: it only makes more paths matter.
      trace = (!this.stale.folders.has(directory) && this.committed.folders.get(directory)) || createTrace();
      this.folders.set(directory, trace);
    }
    return trace;
  }

  async finish(): Promise<void> {
    try {
      for (;;) {
        const interrupted = this.work();
        if (this.failure) throw this.failure.error;
        if (interrupted) await new Promise(setImmediate);
        else if (this.expected === 0 && this.scans.isEmpty) return;
        else await new Promise<void>((resolve) => (this.wake = resolve));
      }
    } finally {
      this.scans.release();
    }
  }

  /** Does all that needs no waiting. Following requests comes first, because it finds work for the threads. */
  private work(): boolean {
    const deadline = performance.now() + TURN_MS;
    for (let step = 0; !this.failure; step++) {
      if (step % FEEDING_STEP === 0 || this.toMake.size + this.toLink.size === 0) this.scans.feed();
      if (this.toMake.size > 0) this.make(this.toMake.take()!);
      else if (this.toLink.size > 0) this.link(this.toLink.take()!);
      else if (!this.scans.scanOne()) break;
      if (this.expected > 0 && performance.now() > deadline) return true;
    }
    return false;
  }

  private make(draft: Draft): void {
    this.maker.make(draft.node, draft.blueprint, (content) => {
      draft.content = content;
      this.toLink.push(draft);
    });
  }

  private link(draft: Draft): void {
    const { node, blueprint } = draft;
    const { directory } = node;
    const { requests } = draft.content.facts;
    if (++this.linked % PROGRESS_STEP === 0) {
      this.workshop.hooks.progress?.(0.1 + (0.55 * this.linked) / Math.max(this.drafts.size, 500), "building");
    }
    if (draft.content.loaded && !this.searched.has(directory) && searchesForSettings(blueprint.recipe)) {
      this.searched.add(directory);
      traceSettings(directory, this.workshop.options.context, this.workshop.files, this.traceOf(directory));
    }
    if (requests.length === 0) return;
    const trace = this.traceOf(directory);
    const issuer = blueprint.recipe;
    const isSettled = node.version > 0 && blueprint === node.blueprint && !this.stale.folders.has(directory);
    const known = isSettled ? knownTargets(node) : undefined;
    const { factory } = this.workshop;
    const leads = this.planner.treatsAsAnyOther(issuer) ? this.neighbours.leadsFrom(directory, issuer) : undefined;
    const targets = (draft.targets = new Array<Node | undefined>(requests.length));
    for (let index = 0; index < requests.length; index++) {
      const origin = requests[index];
      const { request, dependencyType, attributes } = origin;
      const shared = leads?.like(origin);
      targets[index] = (known && !origin.context ? known.get(keyOf(origin)) : undefined) ?? shared?.get(request);
      if (targets[index]) continue;
      const { personalAnswers } = factory;
      this.follow(draft, index, { request, directory, dependencyType, issuer, attributes }, origin, trace);
      if (targets[index]?.kind === "file" && factory.personalAnswers === personalAnswers)
        shared?.set(request, targets[index]!);
    }
  }

  private arrive(links: Links, index: number, outcome: Outcome, from: string): void {
    if (outcome.kind === "failed") (links.failures ??= new Map()).set(index, outcome.diagnostic);
    else if (outcome.kind !== "ignored") links.targets[index] = this.nodeFor(outcome, from);
  }

  private nodeFor(blueprint: Blueprint, from: string): Node {
    const { recipe } = blueprint;
    const draft = this.drafts.get(recipe.identifier);
    if (draft?.node.version === 0) return draft.node;
    let node = this.committed.nodes.get(recipe.identifier);
    if (node) {
      const mayHaveChanged = this.stale.folders.has(from) && (!draft || draft.blueprint === node.blueprint);
      if (!mayHaveChanged || isDeepStrictEqual(settingsOf(recipe), settingsOf(node.recipe))) return node;
    } else {
      const directory =
        blueprint.kind === "context" ? blueprint.context.directories[0] : recipe.path && path.dirname(recipe.path);
      node = createNode(blueprint, directory || this.workshop.options.context);
    }
    this.toMake.push(this.draft(node, blueprint));
    return node;
  }

  private draft(node: Node, blueprint: Blueprint): Draft {
    const draft: Draft = { node, blueprint, content: node.content, targets: [], failures: undefined };
    this.drafts.set(blueprint.recipe.identifier, draft);
    return draft;
  }

  private expect<Value>(promise: Promise<Value>, use: (value: Value) => void): void {
    this.expected++;
    promise
      .then((value) => {
        if (!this.failure) use(value);
        this.expected--;
        this.wake();
      })
      .catch((error) => this.fail(error));
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.wake();
  }
}
