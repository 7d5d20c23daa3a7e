import type { Build } from "../build";
import type { Trace } from "../input/types";
import type { AssetInfo } from "./assets";
import type { Compilation } from "./compilation";
import type { Compiler } from "./compiler";
import type { CacheFacade } from "./services/cache";
import type { LogEntry, Logger } from "./services/logger";
import type { RequestShortener } from "./services/request-shortener";
import type { FileSystemInfo } from "./services/snapshots";
import { Stages } from "./stages";
import type { ListSet } from "./views/list-set";

type PathTemplate = string | ((data: any, info?: AssetInfo) => string);

const internals = (): typeof import("./members/internals") => require("./members/internals");

/** What a compilation offers beside its modules, chunks and assets: paths, dependencies, caches and loggers. */
export abstract class CompilationServices extends Stages {
  abstract readonly compiler: Compiler;
  abstract readonly hash: string | undefined;
  abstract build: Build | undefined;
  readonly logging = new Map<string, LogEntry[]>();
  private readonly dependencies = new Map<keyof Trace | "build", { paths: ListSet<string>; merged: boolean }>();
  private openFileSystemInfo: FileSystemInfo | undefined;

  get fileDependencies(): ListSet<string> {
    return this.dependenciesOf("files");
  }

  get contextDependencies(): ListSet<string> {
    return this.dependenciesOf("directories");
  }

  get missingDependencies(): ListSet<string> {
    return this.dependenciesOf("missing");
  }

  get buildDependencies(): ListSet<string> {
    return this.dependenciesOf("build");
  }

  /** What the engine and the plugins read. Unless a plugin asked for the sets, they are the engine's own, uncopied. */
  get trace(): Trace {
    const of = (kind: keyof Trace): Set<string> =>
      this.build && !this.dependencies.has(kind) ? this.build.trace[kind] : this.dependenciesOf(kind);
    return { files: of("files"), directories: of("directories"), missing: of("missing") };
  }

  private dependenciesOf(kind: keyof Trace | "build"): ListSet<string> {
    let set = this.dependencies.get(kind);
    if (!set) {
      const { ListSet } = require("./views/list-set") as typeof import("./views/list-set");
      this.dependencies.set(kind, (set = { paths: new ListSet(), merged: false }));
    }
    if (this.build && !set.merged && kind !== "build") {
      set.paths.addAll(this.build.trace[kind]);
      set.merged = true;
    }
    return set.paths;
  }

  get inputFileSystem(): Compiler["inputFileSystem"] {
    return this.compiler.inputFileSystem;
  }

  get resolverFactory(): Compiler["resolverFactory"] {
    return this.compiler.resolverFactory;
  }

  get requestShortener(): RequestShortener {
    return this.compiler.requestShortener;
  }

  get compilerPath(): string {
    return this.compiler.compilerPath;
  }

  get fileSystemInfo(): FileSystemInfo {
    const { FileSystemInfo } = require("./services/snapshots") as typeof import("./services/snapshots");
    return (this.openFileSystemInfo ??= new FileSystemInfo(this.compiler));
  }

  getCache(name: string): CacheFacade {
    return this.compiler.getCache(name);
  }

  getLogger(name: string | (() => string)): Logger {
    const { compilationLogger } = require("./services/logger") as typeof import("./services/logger");
    return compilationLogger(this as unknown as Compilation, name);
  }

  getAssetPathWithInfo(template: PathTemplate, data: any = {}): { path: string; info: AssetInfo } {
    const { fillPathTemplate } = require("../naming/path-template") as typeof import("../naming/path-template");
    const info: AssetInfo = {};
    return { path: fillPathTemplate(template, data, info), info };
  }

  getAssetPath(template: PathTemplate, data?: any): string {
    return this.getAssetPathWithInfo(template, data).path;
  }

  getPathWithInfo(template: PathTemplate, data: any = {}): { path: string; info: AssetInfo } {
    // The hash is costly, and most templates do not ask for it.
    const hash = { get: () => data.hash ?? this.hash, enumerable: true };
    return this.getAssetPathWithInfo(template, Object.defineProperty({ ...data }, "hash", hash));
  }

  getPath(template: PathTemplate, data?: any): string {
    return this.getPathWithInfo(template, data).path;
  }

  createStatsOptions(options?: any, context: { forToString?: boolean } = {}): Record<string, any> {
    const { statsOptionsFor } = require("./stats/options") as typeof import("./stats/options");
    return statsOptionsFor(this as unknown as Compilation, options, context.forToString ?? false);
  }

  plugin(names: string | string[], listener: (...args: any[]) => any): void {
    const { tapByOldName } = require("./hooks/legacy") as typeof import("./hooks/legacy");
    tapByOldName(this as unknown as Compilation, "compilation", names, listener);
  }

  /** How plugins for webpack 1 to 3 announce events of their own. Listening to one is refused, so none has listeners. */
  applyPluginsWaterfall<Value>(_event: string, value: Value): Value {
    return value;
  }

  applyPluginsAsyncWaterfall<Value>(_event: string, value: Value, callback: (error: null, value: Value) => void): void {
    callback(null, value);
  }

  /** webpack 1 to 4 kept these here. */
  get fileTimestamps(): NonNullable<Compiler["fileTimestamps"]> {
    return this.compiler.fileTimestamps ?? new Map();
  }

  get mainTemplate(): any {
    return internals().templateOf(this as unknown as Compilation, "mainTemplate");
  }

  get chunkTemplate(): any {
    return internals().templateOf(this as unknown as Compilation, "chunkTemplate");
  }

  get runtimeTemplate(): any {
    return internals().runtimeTemplateOf(this as unknown as Compilation);
  }

  get dependencyFactories(): any {
    return internals().dependencyFactories();
  }

  get dependencyTemplates(): any {
    return { set: () => internals().refuse("compilation.dependencyTemplates") };
  }
}

const UNSUPPORTED_METHODS = `addModule addModuleChain addModuleTree addInclude addRuntimeModule addChunk
  addChunkInGroup buildModule rebuildModule executeModule handleModuleCreation`;

for (const name of UNSUPPORTED_METHODS.split(/\s+/)) {
  Object.defineProperty(CompilationServices.prototype, name, {
    value: () => internals().refuse(`compilation.${name}`),
  });
}
