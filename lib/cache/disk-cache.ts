import path from "node:path";
import v8 from "node:v8";
import type { BuildHooks, BuildRequest } from "../build";
import type { Features } from "../config/features";
import type { FileCacheOptions, Options } from "../config/options";
import { cacheDiscarded, cacheNotSaved } from "../diagnostics/catalogue/cache";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Output } from "../emit/types";
import { findChanges } from "../graph/inputs";
import type { ModuleGraph } from "../graph/module-graph";
import { Snapshot, digestOf } from "../graph/snapshot";
import type { Graph } from "../graph/types";
import { createFiles } from "../input/files";
import { createTrace } from "../input/trace";
import type { Files, Trace } from "../input/types";
import { Closures } from "./closures";
import { DiskStore } from "./disk-store";
import { EarlierResults } from "./earlier";
import { readEnvelope, touch, writeEnvelope } from "./envelope";
import { expire } from "./expire";
import { Fingerprinter } from "./fingerprint";
import { Keys } from "./keys";
import { once } from "./once";
import { Relocation, type Stamps } from "./relocation";
import { readBuild, serializeOutput } from "./stored-output";
import type { Surroundings } from "./surroundings";
import { configuredTools, recordTools } from "./tools";
import { isTiedToCompiler, type Start } from "./work";

/** While watching, saving waits for a pause in the edits. */
const WATCH_PAUSE_MS = 5000;

type StoredGraphs = typeof import("./stored-graph");

/** The first section of a pack: enough to tell how much of the rest still holds. */
interface Summary {
  readonly root: string;
  readonly version: string;
  /** Absent when the graph's structure is not stored. */
  readonly config: string | undefined;
  /** Absent when the output is not stored. */
  readonly request: string | undefined;
  readonly inputs: Stamps;
  readonly tools: Stamps;
  readonly trace: Trace;
}

export interface Finished {
  readonly modules: ModuleGraph;
  readonly graph: Graph;
  readonly output: Output;
  readonly diagnostics: readonly Diagnostic[];
  readonly request: BuildRequest;
}

const withUnsavedWork = new Set<DiskCache>();
process.once("exit", () => withUnsavedWork.forEach((cache) => cache.flush()));

const changesRequests = (hooks: BuildHooks = {}): boolean => Boolean(hooks.beforeResolve ?? hooks.afterResolve);

/** `cache: { type: "filesystem" }`: one pack for each set of entries, and a store for single results. */
export class DiskCache {
  readonly store: DiskStore;
  private readonly notices = new Map<string, Diagnostic>();
  private readonly createdAt = Date.now();
  private tools = new Snapshot();
  private keys!: Keys;
  private file!: string;
  /** Whether the pack that the first build started from has all that the build could add. */
  private holdsAlready: ((finished: Finished) => boolean) | undefined;
  private unsaved: Finished | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: FileCacheOptions,
    private readonly options: Options,
    private readonly features: Features,
    private readonly files: Files,
  ) {
    this.store = new DiskStore(settings, (fault) => {
      this.notify(
        fault === "damaged"
          ? cacheDiscarded(settings.cacheLocation, fault)
          : cacheNotSaved(settings.cacheLocation, fault),
      );
    });
  }

  /** Before an engine's first build: the better of the pack and of what the process has at hand. */
  open(request: BuildRequest, surroundings: Surroundings, atHand: Start): Start {
    const { options, settings } = this;
    this.keys = new Keys(options, this.features, request, surroundings, digestOf);
    // Whoever gives a version answers for what the text of a function does not show.
    if (!settings.version) this.keys.closures = new Closures();
    // Entries come and go, so the first stands for all.
    const task = [request.entries.find(({ name }) => name !== undefined)?.import, options.output.path, options.target];
    this.file = path.join(settings.cacheLocation, `${digestOf(new Fingerprinter(options.context).of(task))}.pack`);
    const opened = readEnvelope(this.file);
    if ("fault" in opened) {
      if (opened.fault !== "absent") this.notify(cacheDiscarded(settings.cacheLocation, opened.fault));
      return atHand;
    }
    try {
      return this.startFrom(opened.sections, request, atHand);
    } catch {
      // The checksum was right, so a newer Node has written it.
      this.notify(cacheDiscarded(settings.cacheLocation, "foreign"));
      return atHand;
    }
  }

  /** A build begins: the graph is about to change, and must not be saved until it has ended. */
  hold(): void {
    clearTimeout(this.timer);
    withUnsavedWork.delete(this);
    this.unsaved = undefined;
  }

  /** Saves a build soon, or when the process ends, whichever comes first. */
  keep(finished: Finished): void {
    const isSaved = this.holdsAlready?.(finished);
    this.holdsAlready = undefined;
    if (isSaved || this.settings.readonly) return;
    this.unsaved = finished;
    this.timer = setTimeout(() => this.flush(), finished.request.changed ? WATCH_PAUSE_MS : 0).unref();
    withUnsavedWork.add(this);
  }

  flush(): void {
    const finished = this.unsaved;
    this.hold();
    if (!finished) return;
    try {
      this.save(finished);
      expire(this.settings.cacheLocation, this.settings.maxAge);
    } catch (error) {
      // The build has been reported by now.
      const { message, remedy } = cacheNotSaved(this.settings.cacheLocation, error as Error);
      (this.options.infrastructureLogging.console ?? console).warn(`vinyl-pack: ${message}\n${remedy}`);
    }
  }

  takeNotices(): Diagnostic[] {
    const notices = [...this.notices.values()];
    this.notices.clear();
    return notices;
  }

  private notify(notice: Diagnostic): void {
    this.notices.set(notice.code, notice);
  }

  private startFrom([summaryBytes, graphBytes, outputBytes]: Buffer[], request: BuildRequest, atHand: Start): Start {
    const { options, settings, files, keys } = this;
    const summary = v8.deserialize(summaryBytes) as Summary;
    const move = new Relocation(summary.root, options.context);
    const tools = move.snapshot(summary.tools);
    const isOutdated =
      summary.version !== settings.version ||
      tools.changes(createTrace(), createFiles()).size > 0 ||
      configuredTools(settings, options.context).some(
        (tool) => !tools.stamps.has(tool) && !tools.listings.has(path.resolve(tool)),
      );
    if (isOutdated) return {};
    this.tools = tools;
    if (!settings.readonly) touch(this.file);
    if (atHand.work) return atHand;

    const inputs = move.snapshot(summary.inputs);
    const graphs = (): StoredGraphs => require("./stored-graph") as StoredGraphs;
    if (summary.config !== keys.config || summary.root !== options.context || changesRequests(request.hooks)) {
      const results = graphs()
        .readResults(graphBytes)
        .map((result) => move.result(result));
      const earlier = new EarlierResults(results, inputs, keys, files);
      this.holdsAlready = (finished) => !earlier.hasMissed && !this.canStoreStructure(finished);
      return { earlier };
    }
    const restored = once(() => {
      const result = graphs().readGraph(graphBytes, inputs);
      const { revision } = result.modules;
      this.holdsAlready = (finished) =>
        finished.modules.revision === revision && this.outputKey(finished) === summary.request;
      return result;
    });
    const work: Start["work"] = () => ({ modules: restored().modules });
    const isWhole =
      summary.request !== undefined &&
      summary.request === this.keyOf(request) &&
      inputs.changes(summary.trace, files).size === 0;
    if (!isWhole) return { work };
    return { work, build: (phases) => readBuild(outputBytes, summary.trace, () => restored().graph, phases) };
  }

  /** Undefined when the output depends on more than the configuration and the inputs. */
  private keyOf({ entries, attachMaps = false, hooks = {} }: BuildRequest): string | undefined {
    const { options } = this;
    const hasRecords = this.features.hot || options.recordsInputPath || options.recordsOutputPath;
    if (hasRecords || hooks.afterGraph || hooks.afterChunks || hooks.processAssets) return undefined;
    const prints = new Fingerprinter(options.context, digestOf);
    const key = prints.of([entries, attachMaps]);
    return prints.hasCode ? undefined : key;
  }

  private canStoreStructure({ request }: Finished): boolean {
    return !this.keys.hasCode && !changesRequests(request.hooks);
  }

  /** Undefined when the same inputs might not give the same output again. */
  private outputKey({ modules, diagnostics, request }: Finished): string | undefined {
    const isRepeatable =
      !modules.isVolatile &&
      ![...modules.traced].some(isTiedToCompiler) &&
      !diagnostics.some(({ severity }) => severity === "error");
    return isRepeatable ? this.keyOf(request) : undefined;
  }

  private save(finished: Finished): void {
    const { modules, graph, output, diagnostics } = finished;
    const { serializeGraph, withoutCauses } = require("./stored-graph") as StoredGraphs;
    const { keys, files, settings, options } = this;
    let withStructure = this.canStoreStructure(finished);
    let graphBytes: Buffer;
    try {
      graphBytes = serializeGraph(modules, graph, keys, withStructure);
    } catch {
      // A function has reached a recipe or an entry, as its `filename` for instance.
      graphBytes = serializeGraph(modules, graph, keys, (withStructure = false));
    }
    let requestKey = withStructure ? this.outputKey(finished) : undefined;
    if (withStructure) {
      // This also stamps the plain sources, so that the next start need not read them.
      files.forget();
      if (findChanges(modules, undefined, files).size > 0) requestKey = undefined;
    }
    recordTools(this.tools, modules, configuredTools(settings, options.context), this.createdAt);
    const summary: Summary = {
      root: options.context,
      version: settings.version,
      config: withStructure ? keys.config : undefined,
      request: requestKey,
      inputs: modules.snapshot,
      tools: this.tools,
      trace: modules.trace,
    };
    const outputBytes = requestKey ? serializeOutput(output, withoutCauses(diagnostics)) : Buffer.alloc(0);
    writeEnvelope(this.file, [v8.serialize(summary), graphBytes, outputBytes], settings.compression);
  }
}
