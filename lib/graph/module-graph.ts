import { isDeepStrictEqual } from "node:util";
import { haveSameItems } from "../cache/same-items";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { createTrace } from "../input/trace";
import type { Files, Trace } from "../input/types";
import type { ModuleRequest } from "../load/types";
import { mergeEntries, type NamedEntry } from "./entries";
import { pruneSnapshot, reconcileInputs, recordInputs } from "./inputs";
import { NONE, setContent, type Content, type Node } from "./node";
import { diagnosticsOf } from "./report";
import { Snapshot } from "./snapshot";
import { nothingStale, staleAfter } from "./stale";
import { addTrace } from "./traces";
import type { EntryPoint, Graph } from "./types";
import { Update, type Draft, type Links } from "./update";
import type { RootEntry, Workshop } from "./workshop";

/** Where an entry's request led. */
export interface Root {
  readonly directory: string;
  readonly node: Node;
}

const rootKey = ({ directory, layer, request }: ModuleRequest): string => `${directory}\0${layer ?? ""}\0${request}`;

const sizeOf = ({ files, directories, missing }: Trace): number => files.size + directories.size + missing.size;

function sameOutput(a: Content, b: Content): boolean {
  const shown = ({ source, facts, stylesheet, asset, loaded }: Content): unknown[] => {
    return [source, facts, stylesheet, asset, loaded?.map, loaded?.emitted ?? NONE, loaded?.sideEffects];
  };
  return a === b || (a.source === b.source && isDeepStrictEqual(shown(a), shown(b)));
}

/** Breadth first, in the order of the requests. */
function reachableFrom(entries: readonly EntryPoint[]): Set<Node> {
  const reached = new Set(entries.flatMap(({ modules }) => modules as Node[]));
  reached.forEach(({ targets }) => {
    for (let index = 0; index < targets.length; index++) if (targets[index]) reached.add(targets[index]!);
  });
  return reached;
}

/** The modules of a project, kept from one build to the next. */
export class ModuleGraph {
  readonly nodes = new Map<string, Node>();
  /** What resolving looked at, for each folder that requests are made from. */
  readonly folders = new Map<string, Trace>();
  readonly roots = new Map<string, Root>();
  /** The modules that depend on more than their own file. */
  readonly traced = new Set<Node>();
  /** Grows with every change that would be worth saving. */
  revision = 0;
  private readonly byPath = new Map<string, Node[]>();
  private readonly troubled = new Set<Node>();
  private stale = nothingStale();
  /** Paths whose stamps were taken for an update that has not been committed yet. */
  private readonly renewed = new Set<string>();
  private changed = new Set<Node>();
  private entries: readonly EntryPoint[] = NONE;
  /** Their traces matter even when no request from them resolved. */
  private entryFolders: readonly string[] = NONE;
  private reached = new Set<Node>();
  private modules: readonly Node[] = NONE;
  private structureVersion = 0;
  private wholeTrace: Trace | undefined;
  /** Nothing keeps the stamp of a former input up to date, so it would mislead if the path came back into use. */
  private hasSpareStamps = false;

  constructor(readonly snapshot = new Snapshot()) {}

  /** Everything that was read or looked for. It stays the same object for as long as it holds the same paths. */
  get trace(): Trace {
    if (this.wholeTrace) return this.wholeTrace;
    const trace = { ...createTrace(), files: new Set(this.byPath.keys()) };
    for (const node of this.traced) addTrace(trace, node.content.trace!);
    for (const folder of this.folders.values()) addTrace(trace, folder);
    return (this.wholeTrace = trace);
  }

  /** Whether the next update has work to do even if no file changes. */
  get isVolatile(): boolean {
    return [...this.traced].some(({ content }) => content.volatile);
  }

  nodesAt(file: string): readonly Node[] {
    return this.byPath.get(file) ?? NONE;
  }

  /** Notes, for the next update, what changes to these paths make stale. */
  invalidate(changed: ReadonlySet<string>, files: Files): void {
    const { contents, folders } = staleAfter(changed, this, files);
    for (const node of contents) this.stale.contents.add(node);
    for (const folder of folders) this.stale.folders.add(folder);
    for (const file of changed) {
      this.snapshot.renew(file, files);
      this.renewed.add(file);
    }
  }

  /** Notes what is done again in every build: uncacheable loaders, failures, and all that `also` picks. */
  expire(also?: (node: Node) => boolean): void {
    for (const node of this.traced) if (node.content.volatile || also?.(node)) this.stale.contents.add(node);
    for (const node of this.troubled) {
      if (node.diagnostics.some(({ severity }) => severity === "error")) this.stale.links.add(node);
    }
  }

  /** Makes the next update follow every request again. */
  distrustRequests(): void {
    for (const folder of this.folders.keys()) this.stale.folders.add(folder);
  }

  /** Brings the graph up to date for these entries. If it rejects, the graph is as it was. */
  async update(entries: readonly RootEntry[], workshop: Workshop): Promise<Graph> {
    const since = Date.now();
    const { stale } = this;
    if (stale.folders.size > 0) {
      for (const node of this.nodes.values()) if (stale.folders.has(node.directory)) stale.links.add(node);
    }
    const before = this.folders.size > 0 ? this.trace : undefined;
    const sizes = new Map([...this.folders].map(([folder, trace]) => [folder, sizeOf(trace)]));
    const update = new Update(this, stale, workshop);
    const named = mergeEntries(entries, workshop.options.context);
    const links = named.map((entry) => this.followEntry(entry, update));
    await update.finish();

    let rewired = false;
    update.drafts.forEach((draft) => (rewired = this.commit(draft) || rewired));
    for (const folder of stale.folders) this.folders.delete(folder);
    for (const [folder, trace] of update.folders) {
      if (stale.folders.has(folder) || sizes.get(folder) !== sizeOf(trace)) this.wholeTrace = undefined;
      this.folders.set(folder, trace);
    }
    for (const [key, root] of this.roots) if (stale.folders.has(root.directory)) this.roots.delete(key);
    if (stale.folders.size > 0) this.hasSpareStamps = true;
    if (this.renewed.size > 0) this.revision++;
    this.stale = nothingStale();

    for (const file of this.renewed) this.snapshot.confirm(file, workshop.files, this.byPath.has(file));
    this.renewed.clear();
    if (before) reconcileInputs(this, update, before, workshop.files);
    recordInputs(this, update, since, workshop);
    return this.view(named, links, rewired);
  }

  /** Fills an empty graph with the modules that the disk cache held. */
  restore(nodes: readonly Node[], entries: readonly EntryPoint[]): Graph {
    for (const node of nodes) {
      this.index(node);
      this.changed.add(node);
    }
    return this.show(entries, NONE, true);
  }

  /** Ends a build: the later phases have seen the changes, and what no entry reaches is dropped. */
  sweep(): void {
    this.changed = new Set();
    if (this.reached.size < this.nodes.size) this.dropUnreached();
    if (this.hasSpareStamps) pruneSnapshot(this);
    this.hasSpareStamps = false;
  }

  private dropUnreached(): void {
    for (const [identifier, node] of this.nodes) {
      if (this.reached.has(node)) continue;
      this.nodes.delete(identifier);
      this.traced.delete(node);
      this.troubled.delete(node);
      const others = this.nodesAt(node.recipe.path!).filter((other) => other !== node);
      if (others.length > 0) this.byPath.set(node.recipe.path!, others);
      else this.byPath.delete(node.recipe.path!);
    }
    for (const [key, { node }] of this.roots) if (!this.reached.has(node)) this.roots.delete(key);
    const inUse = new Set([...this.nodes.values(), ...this.roots.values()].map(({ directory }) => directory));
    for (const folder of this.entryFolders) inUse.add(folder);
    for (const folder of this.folders.keys()) if (!inUse.has(folder)) this.folders.delete(folder);
    this.wholeTrace = undefined;
    this.hasSpareStamps = true;
  }

  private followEntry({ requests }: NamedEntry, update: Update): Links {
    const links: Links = { targets: requests.map(() => undefined) };
    requests.forEach((request, index) => {
      const known = this.stale.folders.has(request.directory) ? undefined : this.roots.get(rootKey(request));
      if (known) links.targets[index] = known.node;
      else update.follow(links, index, request, undefined, update.traceOf(request.directory));
    });
    return links;
  }

  /** Tells whether the module's targets have changed. */
  private commit({ node, blueprint, content, targets, failures }: Draft): boolean {
    const isNew = node.version === 0;
    const rewired = isNew || !haveSameItems(node.targets, targets);
    const retraced = !isNew && !isDeepStrictEqual(node.content.trace, content.trace);
    if (isNew || retraced) this.wholeTrace = undefined;
    if (retraced) this.hasSpareStamps = true;
    if (rewired || blueprint !== node.blueprint || !sameOutput(node.content, content)) {
      node.version++;
      this.revision++;
      this.changed.add(node);
      setContent(node, blueprint, content);
    } else node.content = content;
    if (rewired) node.targets = targets;
    node.diagnostics = diagnosticsOf(node, failures);
    this.index(node);
    return rewired;
  }

  private index(node: Node): void {
    const { identifier, path } = node.recipe;
    const isNew = this.nodes.size < this.nodes.set(identifier, node).size;
    if (isNew && path) this.byPath.set(path, this.byPath.get(path)?.concat(node) ?? [node]);
    if (node.content.trace) this.traced.add(node);
    else if (!isNew) this.traced.delete(node);
    if (node.diagnostics.length > 0) this.troubled.add(node);
    else if (!isNew) this.troubled.delete(node);
  }

  private view(named: readonly NamedEntry[], links: readonly Links[], rewired: boolean): Graph {
    const failures = new Map<string, Diagnostic>();
    const entries = named.map(({ name, options, requests }, at): EntryPoint => {
      const { targets } = links[at];
      requests.forEach((request, index) => {
        const node = targets[index];
        const failure = links[at].failures?.get(index);
        if (node) this.roots.set(rootKey(request), { directory: request.directory, node });
        if (failure) failures.set(rootKey(request), failure);
      });
      const modules = [...new Set(targets.filter((target) => target !== undefined))];
      const before = this.entries[at] as EntryPoint | undefined;
      const isSame = before && haveSameItems(before.modules, modules) && isDeepStrictEqual(before.options, options);
      return isSame ? before : { name, options, modules };
    });
    this.entryFolders = named.flatMap(({ requests }) => requests.map(({ directory }) => directory));
    return this.show(entries, [...failures.values()], rewired);
  }

  private show(entries: readonly EntryPoint[], failures: readonly Diagnostic[], rewired: boolean): Graph {
    if (rewired || !haveSameItems(entries, this.entries)) {
      this.entries = entries;
      this.reached = reachableFrom(entries);
      this.modules = [...this.reached];
      this.structureVersion++;
      this.revision++;
    }
    const isReached = (node: Node): boolean => this.reached.has(node);
    return {
      entries: this.entries,
      modules: this.modules,
      changed:
        this.reached.size === this.nodes.size ? new Set(this.changed) : new Set([...this.changed].filter(isReached)),
      structureVersion: this.structureVersion,
      diagnostics: [...failures, ...[...this.troubled].filter(isReached).flatMap((node) => node.diagnostics)],
    };
  }
}
