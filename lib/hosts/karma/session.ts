import path from "node:path";
import type { HostInput, HostResult, HostWatcher } from "../../compat/bundler";
import { Builder } from "../shared/builder";
import { loadHostConfiguration } from "../shared/configuration";
import { describeDiagnostics, describeError, errorsOf, wantsColors } from "../shared/report";
import { requestFor, withSlashes } from "../shared/requests";
import {
  asSpecBundle,
  configForSpecs,
  isGlobalFormat,
  libraryTypeOf,
  SPEC_ENTRY,
  specTable,
  withoutTable,
} from "../shared/spec-bundle";
import type { KarmaFiles, KarmaServices } from "./karma";
import { type Bundle, composeFiles, failedFiles, OUTPUT_FOLDER, standaloneEntry, toBundle } from "./served-files";
import type { Selection, Specs } from "./specs";

/**
 * Stands between Karma's file list and the rest of Karma. A changed list is announced only once the bundle has
 * caught up with it, and only if the page would differ: two watchers see each save, and it must give one run.
 */
class Session {
  private readonly folder: string;
  private readonly isWatching: boolean;
  private readonly colors: boolean;
  /** Karma's changes to its list that are under way. */
  private readonly changes = new Set<Promise<unknown>>();
  private watcher: HostWatcher | undefined;
  private selection: Selection = { included: [], standalone: [], piped: [] };
  /** The last build, or its errors. */
  private outcome: Bundle | string = "";
  private warnings = "";
  private announced = "";
  private refreshes = 0;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly karma: KarmaServices,
    private readonly specs: Specs,
    private readonly builder: Builder,
    private readonly isolate: boolean,
  ) {
    const { config, emitter, fileList } = karma;
    this.folder = `${config.basePath}/${OUTPUT_FOLDER}`;
    this.isWatching = config.autoWatch && !config.singleRun;
    this.colors = config.colors && wantsColors(process.stdout);

    fileList._emitter = { emit: () => this.isWatching && this.refreshes === 0 && this.update() };
    for (const method of ["refresh", "addFile", "changeFile", "removeFile"] as const) {
      const original = fileList[method].bind(fileList) as (...args: unknown[]) => Promise<unknown>;
      // Karma starts browsers, and `karma run` starts a run, as soon as these resolve.
      const mustBuild = method === "refresh" || !this.isWatching;
      fileList[method] = (...args: unknown[]) =>
        mustBuild ? this.thenUpdate(() => original(...args)) : this.follow(original(...args));
    }
    emitter.on(
      "exit",
      (done: () => void) =>
        void builder.close().then(
          () => done(),
          () => done(),
        ),
    );
  }

  private follow(change: Promise<unknown>): Promise<unknown> {
    this.changes.add(change);
    return change.finally(() => this.changes.delete(change));
  }

  private async thenUpdate(changeList: () => Promise<unknown>): Promise<unknown> {
    this.refreshes++;
    try {
      await changeList();
      await this.update();
      this.announce(true);
      return this.karma.fileList.files;
    } finally {
      this.refreshes--;
    }
  }

  /** Brings the bundle up to date, one build at a time. Never rejects. */
  private update(): Promise<void> {
    this.queue = this.queue.then(() => (this.isWatching ? this.rebuild() : this.buildOnce()));
    return this.queue;
  }

  private async buildOnce(): Promise<void> {
    try {
      this.record(null, await this.builder.build(this.input()));
    } catch (error) {
      this.record(error);
    }
    if (typeof this.outcome === "string" && this.karma.config.singleRun) {
      // Karma then exits with 1, having started no browser.
      this.karma.config.browsers = [];
      this.karma.emitter.emit("load_error", "framework", "pack");
    }
  }

  private rebuild(): Promise<void> {
    this.watchSpecPatterns();
    return new Promise((resolve) => {
      if (this.watcher) return this.watcher.invalidate(() => resolve());
      this.watcher = this.builder.watch(
        () => this.input(),
        async (error, result) => {
          this.record(error, result);
          await this.reloadChangedFiles();
          if (this.refreshes === 0) this.announce(false);
          resolve();
        },
      );
    });
  }

  /** karma-webpack's manual asks for `watched: false`, but only Karma's watcher sees new specs. */
  private watchSpecPatterns(): void {
    const { config, fileList } = this.karma;
    for (const pattern of config.files) {
      if (fileList.buckets.get(pattern.pattern)?.some((file) => this.specs.has(file))) pattern.watched = true;
    }
  }

  /** Karma may serve a file that is bundled too. Reading it now keeps its watcher from causing a second run. */
  private async reloadChangedFiles(): Promise<void> {
    const { modifiedFiles = [] } = this.builder.compilers[0];
    const { fileList } = this.karma;
    await Promise.allSettled([...modifiedFiles].map((file) => fileList.changeFile(withSlashes(file))));
    // Karma passes over a file that its watcher has begun to read, and lists the old contents until that ends.
    while (this.changes.size > 0) await Promise.allSettled(this.changes);
  }

  private input(): HostInput {
    const { context } = this.builder.compilers[0];
    this.selection = this.specs.select(this.karma.fileList.files);
    const { included, standalone, piped } = this.selection;
    const table = specTable(included, context, "self.__vinylPack__.specs");
    const others = standalone.map((file, index) => ({
      name: standaloneEntry(index),
      import: [requestFor(file, context)],
    }));
    return { ...table, piped: [...table.piped, ...piped], entries: [...table.entries, ...others], attachMaps: true };
  }

  private record(error: unknown, result?: HostResult): void {
    const { log } = this.karma;
    const diagnostics = withoutTable(result?.stats.diagnostics ?? []);
    const warnings = describeDiagnostics(
      diagnostics.filter(({ severity }) => severity === "warning"),
      this.colors,
    );
    if (warnings && warnings !== this.warnings) log.warn(warnings);
    this.warnings = warnings;
    if (result && !result.stats.hasErrors()) {
      const [compilation] = "compilation" in result.stats ? [result.stats.compilation] : [];
      const entryFiles = compilation?.entrypoints.get(SPEC_ENTRY)?.getFiles() ?? [];
      this.outcome = toBundle(result.files(), entryFiles, this.selection, this.isolate);
      return;
    }
    const errors = result
      ? describeDiagnostics(withoutTable(errorsOf(result.stats)), this.colors)
      : describeError(error, this.colors);
    if (errors !== this.outcome || !this.isWatching) log.error(`The build failed, so no spec runs.\n${errors}`);
    this.outcome = errors;
  }

  private announce(evenIfUnchanged: boolean): void {
    const { fileList, emitter } = this.karma;
    const files: KarmaFiles =
      typeof this.outcome === "string"
        ? failedFiles(fileList.files, this.specs, this.folder, this.outcome)
        : composeFiles(fileList.files, this.specs, this.folder, this.outcome);
    const signature = [...files.served, ...files.included].map((file) => `${file.path} ${file.sha}`).join("\n");
    if (signature === this.announced && !evenIfUnchanged) return;
    this.announced = signature;
    emitter.emit("file_list_modified", files);
  }
}

/** Mocha cuts `urlRoot` off the addresses in a stack, and Karma then no longer maps them to their sources. */
function restoreUrlRoot({ config, emitter }: KarmaServices): void {
  const shortened = new RegExp(`(?<![\\w/])base/${OUTPUT_FOLDER}/`, "g");
  emitter.prependListener("spec_complete", (_browser, result: { log?: unknown[] }) => {
    result.log &&= result.log.map((text) =>
      typeof text === "string" ? text.replace(shortened, (address) => config.urlRoot + address) : text,
    );
  });
}

/** Karma waits for this before it lists its files. A bad configuration rejects, and Karma exits with 1. */
export async function startSession(karma: KarmaServices, specs: Specs): Promise<void> {
  const { pack, webpack, basePath, urlRoot, upstreamProxy, autoWatchBatchDelay } = karma.config;
  try {
    const { configs, settings } = await loadHostConfiguration<{ isolate?: boolean }>(pack ?? webpack, ["isolate"]);
    const project = configForSpecs(configs, "web");
    const format = libraryTypeOf(project);
    const config = asSpecBundle(project, {
      // Only this wrapper reads the `root` of an external.
      library: format.startsWith("umd") ? { type: "umd" } : undefined,
      path: path.resolve(basePath, OUTPUT_FOLDER),
      publicPath: `${upstreamProxy?.path ?? "/"}${urlRoot.slice(1)}base/${OUTPUT_FOLDER}/`,
    });
    if (isGlobalFormat(format)) config.externalsType ??= format;
    // Files that are saved together give one run, as they do unbundled.
    config.watchOptions = { aggregateTimeout: autoWatchBatchDelay, ...config.watchOptions };
    if (urlRoot !== "/") restoreUrlRoot(karma);
    new Session(karma, specs, new Builder(config, false), Boolean(settings.isolate));
  } catch (error) {
    karma.log.error(describeError(error));
    throw new Error("vinyl-pack's configuration is wrong.", { cause: error });
  }
}
