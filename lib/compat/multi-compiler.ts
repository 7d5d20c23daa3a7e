import type { Options, WatchOptions } from "../config/options";
import { circularDependencies, unknownDependency } from "../diagnostics/catalogue/compat";
import { nearestName } from "../diagnostics/nearest";
import type { BuildListener, Bundler, Callback, HostInput, HostResult, InputSource } from "./bundler";
import { settle } from "./callback";
import { alreadyRunning, type Compiler, runOnce } from "./compiler";
import { MultiStats } from "./multi-stats";
import type { Logger } from "./services/logger";
import type { Stats } from "./stats";
import type { MultiWatching } from "./watch/multi-watching";

/** `done` is its own. The others put each tap on every compiler. */
function createHooks(compilers: readonly Compiler[]) {
  const { MultiHook, SyncHook } = require("tapable") as typeof import("tapable");
  const onEach = (name: keyof Compiler["hooks"]): any =>
    new MultiHook(compilers.map(({ hooks }) => hooks[name] as any));
  const done = new SyncHook<[MultiStats]>(["stats"]);
  const watchClose = new SyncHook<[]>([]);
  const finished = new Map<Compiler, Stats>();
  for (const compiler of compilers) {
    compiler.hooks.invalid.tap("MultiCompiler", () => void finished.delete(compiler));
    compiler.hooks.beforeRun.tap("MultiCompiler", () => {
      if (finished.size === compilers.length) finished.clear();
    });
    compiler.hooks.done.tap("MultiCompiler", (stats) => {
      finished.set(compiler, stats);
      if (finished.size === compilers.length) done.call(new MultiStats(compilers.map((each) => finished.get(each)!)));
    });
  }
  const [invalid, run, watchRun] = [onEach("invalid"), onEach("run"), onEach("watchRun")];
  return { done, watchClose, invalid, run, watchRun, infrastructureLog: onEach("infrastructureLog") };
}

/** Several configurations, built side by side, each after those named in its `dependencies`. */
export class MultiCompiler implements Bundler {
  running = false;
  watching: MultiWatching | undefined;
  readonly parallelism: number;
  private readonly dependencyNames = new Map<Compiler, readonly string[]>();
  /** Results whose files the host has had, as part of an earlier combined result. */
  private readonly taken = new WeakSet<HostResult>();
  openHooks: ReturnType<typeof createHooks> | undefined;

  constructor(
    readonly compilers: Compiler[],
    { parallelism }: { parallelism?: number } = {},
  ) {
    this.parallelism = parallelism || Infinity;
    for (const compiler of compilers) this.setDependencies(compiler, compiler.options.dependencies ?? []);
  }

  get hooks(): ReturnType<typeof createHooks> {
    return (this.openHooks ??= createHooks(this.compilers));
  }

  get options(): Options[] {
    return this.compilers.map(({ options }) => options);
  }

  /** The deepest folder that holds every output. */
  get outputPath(): string {
    const [first = [], ...rest] = this.compilers.map(({ outputPath }) => outputPath.split(/(?=[\\/])/));
    const end = first.findIndex((part, index) => rest.some((parts) => parts[index] !== part));
    return first.slice(0, end === -1 ? undefined : end).join("");
  }

  set inputFileSystem(fileSystem: any) {
    for (const compiler of this.compilers) compiler.inputFileSystem = fileSystem;
  }

  set outputFileSystem(fileSystem: any) {
    for (const compiler of this.compilers) compiler.outputFileSystem = fileSystem;
  }

  set watchFileSystem(fileSystem: any) {
    for (const compiler of this.compilers) compiler.watchFileSystem = fileSystem;
  }

  getInfrastructureLogger(name: string | (() => string)): Logger {
    return this.compilers[0].getInfrastructureLogger(name);
  }

  plugin(names: string | string[], listener: (...args: any[]) => any): void {
    (require("./hooks/legacy") as typeof import("./hooks/legacy")).tapByOldName(this, "compiler", names, listener);
  }

  purgeInputFileSystem(): void {
    for (const compiler of this.compilers) compiler.purgeInputFileSystem();
  }

  setDependencies(compiler: Compiler, names: readonly string[]): void {
    this.dependencyNames.set(compiler, names);
  }

  dependenciesOf(compiler: Compiler): Compiler[] {
    return this.dependencyNames.get(compiler)!.flatMap((name) => {
      const named = this.compilers.filter((other) => other.name === name);
      if (named.length > 0) return named;
      const names = this.compilers.flatMap((other) => other.name ?? []);
      throw unknownDependency(this.labelOf(compiler), name, nearestName(name, names));
    });
  }

  /** The compilers, each after its dependencies. */
  inOrder(): Compiler[] {
    const ordered = new Set<Compiler>();
    for (let left = this.compilers; left.length > 0; left = left.filter((each) => !ordered.has(each))) {
      const ready = left.filter((each) => this.dependenciesOf(each).every((other) => ordered.has(other)));
      if (ready.length === 0) throw circularDependencies(left.map((each) => this.labelOf(each)));
      for (const compiler of ready) ordered.add(compiler);
    }
    return [...ordered];
  }

  private labelOf(compiler: Compiler): string {
    return compiler.name ? `"${compiler.name}"` : `at index ${this.compilers.indexOf(compiler)}`;
  }

  combine(results: readonly HostResult<Stats>[]): HostResult<MultiStats> {
    let fresh: HostResult[] | undefined;
    const take = (): HostResult[] => {
      fresh ??= results.filter((result) => !this.taken.has(result));
      for (const result of fresh) this.taken.add(result);
      return fresh;
    };
    return {
      stats: new MultiStats(results.map(({ stats }) => stats)),
      builds: results.flatMap(({ builds }) => builds),
      files() {
        take();
        return results.flatMap((result) => result.files());
      },
      changedFiles: () => take().flatMap((result) => result.changedFiles()),
    };
  }

  async build(input: HostInput = {}): Promise<HostResult<MultiStats>> {
    const builds = new Map<Compiler, Promise<HostResult<Stats>>>();
    for (const compiler of this.inOrder()) {
      const turn = [...builds.values()][builds.size - this.parallelism];
      const waits = [turn, ...this.dependenciesOf(compiler).map((other) => builds.get(other))];
      builds.set(
        compiler,
        Promise.all(waits).then(() => compiler.build(input)),
      );
    }
    // None may still be running when the caller hears of a failure.
    await Promise.allSettled(builds.values());
    return this.combine(await Promise.all(this.compilers.map((compiler) => builds.get(compiler)!)));
  }

  run(callback?: Callback<MultiStats>): void {
    runOnce(this, callback);
  }

  watchBuilds(
    input: InputSource,
    onBuild: BuildListener<MultiStats>,
    watchOptions?: WatchOptions | WatchOptions[],
  ): MultiWatching {
    if (this.running) throw alreadyRunning();
    const { MultiWatching } = require("./watch/multi-watching") as typeof import("./watch/multi-watching");
    return new MultiWatching(this, watchOptions, input, onBuild);
  }

  watch(watchOptions: WatchOptions | WatchOptions[] | undefined, handler: Callback<MultiStats>): MultiWatching {
    const report: BuildListener<MultiStats> = (error, result) => handler(error, result?.stats);
    try {
      return this.watchBuilds(() => ({ write: true }), report, watchOptions);
    } catch (error) {
      return handler(error as Error) as never;
    }
  }

  close(callback?: (error?: Error | null) => void): void {
    const closeOne = (closable: { close(callback: (error?: Error | null) => void): void }): Promise<void> =>
      new Promise((resolve, reject) => closable.close((error) => (error ? reject(error) : resolve())));
    const closeAll = async (): Promise<void> => {
      if (this.watching) await closeOne(this.watching);
      await Promise.all(this.compilers.map(closeOne));
    };
    settle(closeAll(), callback);
  }
}
