import type { Build, BuildRequest } from "./build";
import type { DiskCache } from "./cache/disk-cache";
import { putOnShelf, takeFromShelf } from "./cache/shelf";
import type { Store } from "./cache/store";
import { surroundingsOf, type Surroundings } from "./cache/surroundings";
import { isTiedToCompiler, type Order, type Start, type Work } from "./cache/work";
import type { Features } from "./config/features";
import type { Options } from "./config/options";
import { explained } from "./diagnostics/catalogue/graph";
import { DiagnosticError, type Diagnostic } from "./diagnostics/diagnostic";
import { compareDiagnostics } from "./diagnostics/format";
import type { Output } from "./emit/types";
import { findChanges } from "./graph/inputs";
import { ModuleGraph } from "./graph/module-graph";
import { withChains } from "./graph/report";
import type { Graph } from "./graph/types";
import type { EarlierWork, Workshop } from "./graph/workshop";
import { createFiles } from "./input/files";
import type { Files, Trace } from "./input/types";
import type { ModuleFactory } from "./load/factory";
import type { LaterPhases } from "./phases";
import type { Load } from "./threads/v8-tuning";

const inOrder = (diagnostics: readonly Diagnostic[], graph: Graph): readonly Diagnostic[] =>
  withChains([...diagnostics].sort(compareDiagnostics), graph);

/** Builds one configuration, again and again. Each build redoes only what its changes make stale. */
export class Engine {
  private readonly disk: DiskCache | undefined;
  private knownFactory: ModuleFactory | undefined;
  private start: Start | undefined;
  /** As they were when the first build began. */
  private surroundings!: Surroundings;
  private knownWork: Work | undefined;
  private lastOrder: Order | undefined;
  /** Absent while a build runs, and after one that was cut short. */
  private lastOutput: Output | undefined;
  private pipedPaths: readonly string[] = [];
  /** What the running build has changed about V8. */
  private tuning: { load?: Load; undo?(): void } = {};
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly options: Options,
    private readonly features: Features,
    readonly files: Files = createFiles(),
  ) {
    if (options.cache && options.cache.type === "filesystem") {
      const { DiskCache } = require("./cache/disk-cache") as typeof import("./cache/disk-cache");
      this.disk = new DiskCache(options.cache, options, features, files);
    }
  }

  get factory(): ModuleFactory {
    const { ModuleFactory } = require("./load/factory") as typeof import("./load/factory");
    return (this.knownFactory ??= new ModuleFactory(this.options, this.features, this.files));
  }

  get store(): Store | undefined {
    return this.disk?.store;
  }

  /** Everything that the builds so far depend on. */
  get trace(): Trace {
    return this.work.modules.trace;
  }

  /** Builds run one after another, in the order that they are asked for. */
  build(request: BuildRequest): Promise<Build> {
    return this.inTurn(async () => {
      try {
        return await this.run(request);
      } catch (cause) {
        throw explained(cause);
      } finally {
        this.tuning.undo?.();
        this.tuning = {};
      }
    });
  }

  /** The inputs that really differ from what the last build saw, among these paths and in these folders. */
  changesAmong(suspects: Iterable<string>): Set<string> {
    this.files.forget();
    return findChanges(this.work.modules, suspects, this.files);
  }

  /** The paths that the last build took from the pipe, whatever the disk holds there. */
  get pipedInputs(): readonly string[] {
    return this.pipedPaths.filter((file) => this.trace.files.has(file));
  }

  isOwnOutput(file: string): boolean {
    const { isOwnOutput } = require("./watch/own-output") as typeof import("./watch/own-output");
    return this.lastOutput !== undefined && isOwnOutput(file, this.lastOutput, this.options.output.path);
  }

  /** Saves the disk cache, and leaves the work for the next engine that can use it. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      this.disk?.flush();
      if (this.knownWork && this.lastOutput)
        putOnShelf(this.knownWork, this.lastOrder!, this.options, this.features, this.surroundings);
      this.start = this.knownWork = this.lastOrder = this.lastOutput = undefined;
    });
  }

  private async run(request: BuildRequest): Promise<Build> {
    const { hooks = {}, attachMaps = false } = request;
    const isFirst = this.start === undefined;
    this.lastOutput = undefined;
    this.disk?.hold();
    const piped = this.readInput(request);
    if (isFirst) this.start = this.findStart(request);
    const stored = isFirst ? this.start!.build?.(() => this.phases) : undefined;
    if (stored) {
      this.lastOrder = { entries: request.entries, attachMaps };
      this.lastOutput = stored.output;
      return stored;
    }

    const { modules } = this.work;
    this.findStaleWork(request, piped, isFirst);
    this.lastOrder = { entries: request.entries, attachMaps };
    const graph = await this.buildGraph(request, isFirst ? this.start!.earlier : undefined);
    hooks.progress?.(0.7, "linking");
    const linkage = this.phases.link(graph);
    hooks.progress?.(0.75, "chunking");
    const chunkGraph = this.phases.chunk(graph, linkage);
    await hooks.afterChunks?.(linkage, chunkGraph);
    hooks.progress?.(0.8, "emitting");
    const output = await this.phases.emit(graph, linkage, chunkGraph, { hooks, attachMaps, store: this.store });
    modules.sweep();

    const diagnostics = inOrder(
      [graph, linkage, chunkGraph, output].flatMap((phase) => phase.diagnostics),
      graph,
    );
    this.start = {};
    this.lastOutput = output;
    this.disk?.keep({ modules, graph, output, diagnostics, request });
    return {
      graph,
      linkage,
      chunkGraph,
      output,
      diagnostics: [...(this.disk?.takeNotices() ?? []), ...diagnostics],
      get trace() {
        return modules.trace;
      },
    };
  }

  /** Lays the piped files over a fresh view of the disk, and tells which of them differ from the last build's. */
  private readInput({ piped = [] }: BuildRequest): Set<string> {
    this.pipedPaths = piped.map(({ path }) => path);
    const differing = this.files.layOver(piped);
    // Only the paths that builds have used are watched, so nothing else that was seen can be trusted.
    this.files.forget();
    this.knownFactory?.forget();
    return differing;
  }

  private findStart(request: BuildRequest): Start {
    const surroundings = (this.surroundings = surroundingsOf(this.options, this.files));
    const shelved = takeFromShelf(request, this.options, this.features, surroundings, this.files);
    return this.disk?.open(request, surroundings, shelved) ?? shelved;
  }

  private findStaleWork(
    { changed, hooks, attachMaps = false }: BuildRequest,
    piped: ReadonlySet<string>,
    isFirst: boolean,
  ): void {
    const { modules } = this.work;
    if (modules.folders.size === 0) return;
    const isWatched = changed !== undefined && !isFirst;
    const changes = findChanges(modules, isWatched ? [...changed, ...piped] : undefined, this.files);
    // A plugin may name a file that is unchanged, to have its loaders run again.
    for (const file of changed ?? [])
      if (modules.nodesAt(file).some(({ content }) => content.loaded)) changes.add(file);
    modules.invalidate(changes, this.files);
    // Loaders make maps only when asked to.
    const mapsDiffer = this.lastOrder !== undefined && this.lastOrder.attachMaps !== attachMaps;
    if (mapsDiffer || (this.features.forbidsReuse && !isWatched)) modules.expire(() => true);
    else modules.expire(this.start!.work ? isTiedToCompiler : undefined);
    // Other people's functions may answer differently now, and no watcher says so.
    const asksFunctions = hooks?.beforeResolve || hooks?.afterResolve || this.start!.hasCode;
    if (!isWatched && (asksFunctions || this.features.forbidsReuse)) modules.distrustRequests();
  }

  private async buildGraph(request: BuildRequest, earlier: EarlierWork | undefined): Promise<Graph> {
    const { hooks = {}, attachMaps = false } = request;
    let { entries } = request;
    const { options, features, files, factory } = this;
    const execute: Workshop["execute"] = (...parameters) =>
      (require("./execute") as typeof import("./execute")).execute(...parameters);
    const { tuning } = this;
    const onLargeBuild = (load: Load): void => {
      // A thread may answer after its build has ended. Where there are loaders, they take most of the time.
      if (tuning !== this.tuning || tuning.load === load || tuning.load === "loaders") return;
      const { undo } = tuning;
      tuning.undo = (require("./threads/v8-tuning") as typeof import("./threads/v8-tuning")).tuneV8(load);
      undo?.();
      tuning.load = load;
    };
    const workshop: Workshop = {
      options,
      features,
      files,
      factory,
      hooks,
      attachMaps,
      earlier,
      waiting: [],
      execute,
      onLargeBuild,
      whileThreadStarts: () => this.loadAhead(),
    };
    hooks.progress?.(0.1, "building");
    for (;;) {
      const graph = await this.work.modules.update(entries, workshop);
      const errors = options.bail ? graph.diagnostics.filter(({ severity }) => severity === "error") : [];
      if (errors.length > 0) throw new DiagnosticError(inOrder(errors, graph).slice(0, 1));
      const more = await hooks.afterGraph?.(graph);
      if (!more?.length) return graph;
      entries = [...entries, ...more];
    }
  }

  private loadAhead(): void {
    void this.phases;
    for (const name of ["node:crypto", "./emit/bytes", "./emit/vinyl"]) require(name);
  }

  private get work(): Work {
    return (this.knownWork ??= this.start?.work?.() ?? { modules: new ModuleGraph() });
  }

  /** Loaded late: a build that comes whole from the disk cache needs none of them. */
  private get phases(): LaterPhases {
    const { LaterPhases } = require("./phases") as typeof import("./phases");
    return (this.work.phases ??= new LaterPhases(this.options, this.features));
  }

  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(action);
    this.turn = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}
