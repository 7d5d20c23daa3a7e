import type { Entry, Features } from "../config/features";
import type { Options, WatchOptions } from "../config/options";

import type { Engine } from "../engine";
import type { Files } from "../input/types";
import type { BuildListener, Bundler, Callback, HostInput, HostResult, InputSource } from "./bundler";
import { settle } from "./callback";
import type { Compilation } from "./compilation";
import { Delivery } from "./delivery";
import { awaited } from "./hooks/hook-set";
import { createCompilerHooks } from "./hooks/tables";
import { compile, runBuild } from "./pipeline";
import type { CacheFacade, PluginCache } from "./services/cache";
import type { Logger } from "./services/logger";
import type { RequestShortener } from "./services/request-shortener";
import type { ResolverFactory } from "./services/resolver-factory";
import type { Stats } from "./stats";
import type { Chunk } from "./views/chunk";
import type { NormalModule } from "./views/module";
import type { WatchFileSystem } from "./watch/file-system";
import type { Watching } from "./watch/watching";

export const alreadyRunning = (): Error =>
  (require("../diagnostics/catalogue/compat") as typeof import("../diagnostics/catalogue/compat")).alreadyRunning();

/** webpack's `run`, for one configuration or several. */
export function runOnce<S>(
  bundler: { running: boolean; build(input: HostInput): Promise<HostResult<S>> },
  callback: Callback<S> | undefined,
): void {
  if (bundler.running) return callback?.(alreadyRunning());
  bundler.running = true;
  const built = bundler.build({ write: true }).finally(() => (bundler.running = false));
  settle(
    built.then(({ stats }) => stats),
    callback,
  );
}

const refusedTapable = (name: string): object =>
  (require("./members/internals") as typeof import("./members/internals")).refusedTapable(name);

/** webpack's `Compiler`: one configuration, its plugins, and the engine that lives across its builds. */
export class Compiler implements Bundler {
  readonly hooks = createCompilerHooks();
  name: string | undefined;
  outputPath = "";
  root: Compiler = this;
  /** Weak: html-webpack-plugin's taps keep the last child's chunks, which would chain every build to the one before. */
  parent: WeakRef<Compilation> | undefined;
  /** Tells the caches of child compilers apart. */
  compilerPath = "";
  running = false;
  watchMode = false;
  watching: Watching | undefined;
  modifiedFiles: Set<string> | undefined;
  removedFiles: Set<string> | undefined;
  fileTimestamps: Map<string, { safeTime: number; timestamp: number } | null> | undefined;
  contextTimestamps: Map<string, unknown> | undefined;
  fsStartTime: number | undefined;
  /** Node's own, unless somebody replaces it with an object that has its callback methods. */
  outputFileSystem: any = require("node:fs");
  intermediateFileSystem: any = require("node:fs");
  /** Entries that plugins add to every build. */
  readonly extraEntries: Entry[] = [];
  readonly progressListeners: ((fraction: number, step: string) => void)[] = [];

  /** A tap of `entryOption` has taken `entry` upon itself. */
  ignoresEntryOption = false;

  /** By identifier. Loaders keep state on them from build to build. */
  readonly moduleViews = new Map<string, NormalModule>();
  readonly delivery = new Delivery(this);
  /** The one that is being built, or else the last. */
  compilation: Compilation | undefined;
  private readonly opened: {
    engine?: Engine;
    files?: Files;
    inputFileSystem?: any;
    watchFileSystem?: Pick<WatchFileSystem, "watch">;
    resolverFactory?: ResolverFactory;
    cache?: PluginCache;
  } = {};
  private undoAlias: (() => void) | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    public context: string,
    public options: Options,
    readonly features: Features,
  ) {
    this.name = options.name;
  }

  get webpack(): typeof import("./webpack") {
    return require("./webpack");
  }

  get platform(): ReturnType<typeof import("../config/platform").platformOf> {
    return (require("../config/platform") as typeof import("../config/platform")).platformOf(this.options);
  }

  /** Made as late as possible, because plugins change the options until the first build starts. */
  get engine(): Engine {
    if (!this.opened.engine) {
      this.opened.resolverFactory?.applyTaps();
      const { Engine } = require("../engine") as typeof import("../engine");
      this.opened.engine = new Engine(this.options, this.features, this.files);
    }
    return this.opened.engine;
  }

  get files(): Files {
    const { createFiles } = require("../input/files") as typeof import("../input/files");
    return (this.opened.files ??= createFiles(this.opened.inputFileSystem));
  }

  /** The file system that a plugin put in place of the disk, if any. */
  get replacedInputFileSystem(): any {
    return this.opened.inputFileSystem;
  }

  get inputFileSystem(): any {
    return this.opened.inputFileSystem ?? this.files.fileSystem;
  }

  set inputFileSystem(fileSystem: any) {
    if (fileSystem === (this.opened.inputFileSystem ?? this.opened.files?.fileSystem)) return;
    // The replacement may wrap the view that it replaces, which must then not answer from what it remembers.
    const replaced = this.opened.files;
    if (replaced) this.hooks.compile.tap("inputFileSystem", () => replaced.forget());
    void this.opened.engine?.close();
    Object.assign(this.opened, { inputFileSystem: fileSystem, files: undefined, engine: undefined });
  }

  get watchFileSystem(): Pick<WatchFileSystem, "watch"> {
    const { WatchFileSystem } = require("./watch/file-system") as typeof import("./watch/file-system");
    return (this.opened.watchFileSystem ??= new WatchFileSystem(this));
  }

  set watchFileSystem(fileSystem: Pick<WatchFileSystem, "watch">) {
    this.opened.watchFileSystem = fileSystem;
  }

  get resolverFactory(): ResolverFactory {
    const { ResolverFactory } = require("./services/resolver-factory") as typeof import("./services/resolver-factory");
    return (this.opened.resolverFactory ??= new ResolverFactory(this));
  }

  get requestShortener(): RequestShortener {
    const shortener = require("./services/request-shortener") as typeof import("./services/request-shortener");
    return new shortener.RequestShortener(this.context);
  }

  get cache(): PluginCache {
    const { PluginCache } = require("./services/cache") as typeof import("./services/cache");
    return this.root === this ? (this.opened.cache ??= new PluginCache(this)) : this.root.cache;
  }

  getCache(name: string): CacheFacade {
    return this.cache.facade(this.compilerPath + name);
  }

  getInfrastructureLogger(name: string | (() => string)): Logger {
    return (require("./services/logger") as typeof import("./services/logger")).infrastructureLogger(this, name);
  }

  /** Checks a plugin's options against its schema. `check` is a quick test that spares loading the validator. */
  validate(schema: object | (() => object), value: any, options?: object, check?: (value: any) => boolean): void {
    if (check?.(value)) return;
    require("schema-utils").validate(typeof schema === "function" ? schema() : schema, value, options);
  }

  isChild(): boolean {
    return this.parent !== undefined;
  }

  get parentCompilation(): Compilation | undefined {
    return this.parent?.deref();
  }

  plugin(names: string | string[], listener: (...args: any[]) => any): void {
    this.features.translations.set('compiler.plugin("emit", fn)', 'compiler.hooks.emit.tapAsync("Name", fn)');
    (require("./hooks/legacy") as typeof import("./hooks/legacy")).tapByOldName(this, "compiler", names, listener);
  }

  apply(...plugins: unknown[]): void {
    const { adoptPlugin } = require("../plugins/adopt") as typeof import("../plugins/adopt");
    for (const given of plugins.filter(Boolean)) {
      const plugin: any = adoptPlugin(given as never);
      if (typeof plugin === "function") plugin.call(this, this);
      else plugin.apply(this);
    }
  }

  /** Other people's code is about to run: until `releaseAlias`, its `require("webpack")` gives ours. */
  holdAlias(): void {
    this.root.undoAlias ??= (require("./alias") as typeof import("./alias")).aliasWebpack();
  }

  releaseAlias(): void {
    this.undoAlias?.();
    this.undoAlias = undefined;
  }

  get parser(): object {
    return refusedTapable("compiler.parser");
  }

  get resolvers(): object {
    return Object.fromEntries(
      ["normal", "context", "loader"].map((type) => [type, refusedTapable(`compiler.resolvers.${type}`)]),
    );
  }

  purgeInputFileSystem(): void {
    this.opened.inputFileSystem?.purge?.();
    this.opened.files?.forget();
  }

  build(input: HostInput = {}): Promise<HostResult<Stats>> {
    if (this.watching) return Promise.reject(alreadyRunning());
    const result = this.queue.then(() => runBuild(this, input));
    this.queue = result.then(ignore, ignore);
    return result;
  }

  run(callback?: Callback<Stats>): void {
    runOnce(this, callback);
  }

  /** Builds, and neither emits nor tells `done`. */
  compile(callback: Callback<Compilation>): void {
    if (!this.isChild()) this.holdAlias();
    const compiled = compile(this, { piped: this.parentCompilation?.input.piped });
    settle(
      compiled.finally(() => this.releaseAlias()),
      callback,
    );
  }

  runAsChild(callback: (error: Error | null, entries?: Chunk[], compilation?: Compilation) => void): void {
    const { runAsChild } = require("./child-compiler") as typeof import("./child-compiler");
    settle(runAsChild(this), (error, result) => callback(error, result?.entries, result?.compilation));
  }

  watchBuilds(input: InputSource, onBuild: BuildListener<Stats>, watchOptions = this.options.watchOptions): Watching {
    if (this.running) throw alreadyRunning();
    const { Watching } = require("./watch/watching") as typeof import("./watch/watching");
    return new Watching(this, watchOptions ?? {}, input, onBuild, this.queue);
  }

  watch(watchOptions: WatchOptions | undefined, handler: Callback<Stats>): Watching {
    if (this.running) return handler(alreadyRunning()) as never;
    const report: BuildListener<Stats> = (error, result) => handler(error, result?.stats);
    return this.watchBuilds(() => ({ write: true }), report, watchOptions);
  }

  close(callback?: (error?: Error | null) => void): void {
    settle(this.shutDown(), callback);
  }

  /** Ends the engine's threads. A later build starts a new engine. */
  async closeEngine(): Promise<void> {
    const { engine } = this.opened;
    this.opened.engine = undefined;
    await engine?.close();
  }

  private async shutDown(): Promise<void> {
    // A plugin may close the compiler from inside a build, so this does not wait for one.
    const { watching } = this;
    if (watching) await new Promise<void>((resolve) => watching.close(resolve));
    try {
      await awaited(this.hooks, "shutdown")?.promise();
    } finally {
      await this.closeEngine();
    }
  }
}

function ignore(): void {}
