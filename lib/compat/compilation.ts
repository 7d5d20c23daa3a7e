import type { Source } from "webpack-sources";
import type { Build } from "../build";
import type { ChunkGraph } from "../chunk/types";
import type { Entry } from "../config/features";
import type { Options, OutputOptions } from "../config/options";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Output, OutputFile } from "../emit/types";
import type { Graph } from "../graph/types";
import type { Linkage } from "../link/types";
import type { Asset, AssetInfo, AssetTable } from "./assets";
import type { Callback, HostInput } from "./bundler";
import { CompilationServices } from "./compilation-services";
import type { Compiler } from "./compiler";
import type { WebpackError } from "./errors";
import { tapped } from "./hooks/hook-set";
import { createCompilationHooks } from "./hooks/tables";
import type { JavascriptHooks } from "./members/javascript";
import type { CompilationParams } from "./services/params";
import { Stats } from "./stats";
import type { Views } from "./views/index";
import type { NormalModuleHooks } from "./views/module";

type Phases = Partial<Pick<Build, "graph" | "linkage" | "chunkGraph">>;

const keyOf = ({ code, moduleName, file, line, column, message }: Diagnostic): string =>
  JSON.stringify([code, moduleName ?? file, line, column, message]);

/** One build as plugins see it. Everything costly is a view of the engine's data, made when it is first read. */
export class Compilation extends CompilationServices {
  readonly hooks = createCompilationHooks();
  readonly options: Options;
  readonly outputOptions: OutputOptions;
  name: string | undefined;
  /** What plugins add to the hashes. */
  hashSalt: string | undefined;
  startTime = Date.now();
  endTime: number | undefined;
  errors: WebpackError[] = [];
  warnings: WebpackError[] = [];
  readonly children: Compilation[] = [];
  /** The names of the files that this build wrote or handed to its host, and of those already on disk. */
  readonly emittedAssets = new Set<string>();
  readonly comparedForEmitAssets = new Set<string>();
  /** Every entry so far, and those of them that the engine has yet to get. */
  readonly engineEntries: Entry[] = [];
  readonly pendingEntries: Entry[] = [];
  /** Set by the first `getCompilationHooks` of `NormalModule` and `JavascriptModulesPlugin`. */
  moduleHooks: NormalModuleHooks | undefined;
  javascriptHooks: JavascriptHooks | undefined;
  build: Build | undefined;
  private readonly phases: Phases = {};
  private output: Pick<Output, "files"> & Partial<Output> = { files: new Map() };
  private openTable: AssetTable | undefined;
  private openViews: Views | undefined;
  private readonly reported = new Map<string, WebpackError>();

  constructor(
    readonly compiler: Compiler,
    readonly params: CompilationParams,
    readonly input: HostInput = {},
  ) {
    super();
    this.options = compiler.options;
    this.outputOptions = compiler.options.output;
    this.name = compiler.name;
  }

  get engineGraph(): Graph | undefined {
    return this.phases.graph ?? this.build?.graph;
  }

  get engineLinkage(): Linkage | undefined {
    return this.phases.linkage ?? this.build?.linkage;
  }

  get engineChunkGraph(): ChunkGraph | undefined {
    return this.phases.chunkGraph ?? this.build?.chunkGraph;
  }

  progressed(phases: Phases): void {
    Object.assign(this.phases, phases);
  }

  finish(build: Build): void {
    this.build = build;
    this.adoptOutput(build.output);
    this.report(build.diagnostics);
  }

  /** The graph's diagnostics come twice: early for plugins, and at the end with their import chains. */
  report(diagnostics: readonly Diagnostic[]): void {
    if (diagnostics.length === 0) return;
    const { errorFor } = require("./errors") as typeof import("./errors");
    const earlier = new Map(this.reported);
    const listed = new Set([...this.errors, ...this.warnings]);
    const replaced = new Set<WebpackError>();
    const added: Record<Diagnostic["severity"], WebpackError[]> = { error: [], warning: [] };
    for (const diagnostic of diagnostics) {
      const early = earlier.get(keyOf(diagnostic));
      // A plugin has taken it out.
      if (early && !listed.has(early)) continue;
      if (early) replaced.add(early);
      const error = errorFor(diagnostic, this);
      this.reported.set(keyOf(diagnostic), error);
      added[diagnostic.severity].push(error);
    }
    // In place, because a plugin may hold on to a list.
    for (const [list, fresh] of [
      [this.errors, added.error],
      [this.warnings, added.warning],
    ]) {
      for (const error of [...fresh, ...list.splice(0)]) if (!replaced.has(error)) list.push(error);
    }
  }

  getErrors(): WebpackError[] {
    return tapped(this.hooks, "processErrors")?.call(this.errors) ?? this.errors;
  }

  /** Less those that `ignoreWarnings` matches. */
  getWarnings(): WebpackError[] {
    const filters = this.options.ignoreWarnings ?? [];
    const kept = this.warnings.filter((warning) => !filters.some((ignores) => ignores(warning, this)));
    return tapped(this.hooks, "processWarnings")?.call(kept) ?? kept;
  }

  getStats(): Stats {
    return new Stats(this);
  }

  addEngineEntry(entry: Entry): void {
    this.engineEntries.push(entry);
    this.pendingEntries.push(entry);
    for (const request of entry.import) tapped(this.hooks, "addEntry")?.call({ request }, entry);
  }

  /** The callback does not wait for the module, which is built together with the other entries. */
  addEntry(context: string, dependency: { request: string }, options: string | object, callback: Callback): void {
    const settings = typeof options === "object" ? options : { name: options };
    this.addEngineEntry({ name: undefined, ...settings, context, import: [dependency.request] });
    process.nextTick(callback, null);
  }

  createChildCompiler(name: string, outputOptions?: object, plugins?: readonly unknown[]): Compiler {
    const { createChildCompiler } = require("./child-compiler") as typeof import("./child-compiler");
    return createChildCompiler(this, name, outputOptions, plugins);
  }

  adoptOutput(output: Pick<Output, "files" | "hash">): void {
    this.output = output;
    this.openTable?.load(output.files);
  }

  /** Known from `afterHash` on. */
  get hash(): string | undefined {
    return this.output.hash;
  }

  get fullHash(): string | undefined {
    return this.hash;
  }

  /** The output as it stands, with all that plugins have done to it. */
  outputFiles(): ReadonlyMap<string, OutputFile> {
    return this.openTable?.toFiles() ?? this.output.files;
  }

  get hasOpenAssets(): boolean {
    return this.openTable !== undefined;
  }

  get assetTable(): AssetTable {
    if (!this.openTable) {
      const { AssetTable } = require("./assets") as typeof import("./assets");
      this.openTable = new AssetTable((problem) => this.report([problem]));
      this.openTable.load(this.output.files);
    }
    return this.openTable;
  }

  get assets(): Record<string, Source> {
    return this.assetTable.sources;
  }

  set assets(sources: Record<string, Source>) {
    this.assetTable.sources = sources;
  }

  get assetsInfo(): Map<string, AssetInfo> {
    return this.assetTable.infos;
  }

  getAsset(name: string): Asset | undefined {
    return this.assetTable.get(name);
  }

  getAssets(): Asset[] {
    return Object.keys(this.assets).map((name) => this.getAsset(name)!);
  }

  emitAsset(name: string, source: Source, info: AssetInfo = {}): void {
    this.assetTable.emit(name, source, info);
  }

  updateAsset(...args: Parameters<AssetTable["update"]>): void {
    this.assetTable.update(...args);
  }

  renameAsset(name: string, newName: string): void {
    this.assetTable.rename(name, newName);
  }

  deleteAsset(name: string): void {
    this.assetTable.delete(name);
  }

  get views(): Views {
    return (this.openViews ??= new (require("./views/index") as typeof import("./views/index")).Views(this));
  }

  get modules(): Views["modules"] {
    return this.views.modules;
  }

  get chunks(): Views["chunks"] {
    return this.views.chunks;
  }

  get chunkGroups(): Views["chunkGroups"] {
    return this.views.chunkGroups;
  }

  get entrypoints(): Views["entrypoints"] {
    return this.views.entrypoints;
  }

  get namedChunks(): Views["namedChunks"] {
    return this.views.namedChunks;
  }

  get namedChunkGroups(): Views["namedChunkGroups"] {
    return this.views.namedChunkGroups;
  }

  get moduleGraph(): Views["moduleGraph"] {
    return this.views.moduleGraph;
  }

  get chunkGraph(): Views["chunkGraph"] {
    return this.views.chunkGraph;
  }

  get entries(): Views["entries"] {
    return this.views.entries;
  }

  get globalEntry(): Views["globalEntry"] {
    return this.views.globalEntry;
  }

  findModule(identifier: string): ReturnType<Views["findModule"]> {
    return this.views.findModule(identifier);
  }
}
