import path from "node:path";
import { Duplex } from "node:stream";
import type Vinyl from "vinyl";
import type { HostInput, HostResult } from "../lib/compat/bundler";
import { nothingPiped, notVinyl } from "../lib/diagnostics/catalogue/hosts";
import { DiagnosticError } from "../lib/diagnostics/diagnostic";
import { Builder } from "../lib/hosts/shared/builder";
import { type HostConfiguration, listOf, loadHostConfiguration, mapConfigs } from "../lib/hosts/shared/configuration";
import { lacksEntry, type PipedName, withPipedEntries } from "../lib/hosts/shared/piped-entries";
import { readPiped } from "../lib/input/piped";
import type { PipedFile } from "../lib/input/types";
import { Delivery } from "./delivery";
import { ErrorHandlers } from "./failure";
import { JointWrite, readsOutput } from "./joint-write";
import { type BuildCallback, type PackOptions, type PackSettings, SETTING_NAMES } from "./options";
import type { Origin } from "./piped-inputs";
import { Reporter } from "./reporter";

/** With neither a source nor an `entry`, files may still be written by hand. They are awaited for this long. */
const PATIENCE_FOR_INPUT_MS = 1000;

interface Input extends PipedName {
  readonly file: PipedFile;
  readonly origin: Origin;
}

/**
 * Collects the piped files, builds when they end, and gives the output. It is a Duplex and not a Transform, because
 * its writable side must have finished before an error is emitted: gulp 5 destroys a source whose destination fails
 * sooner, and then no handler can rescue the task.
 *
 * Events beside a stream's: `build` (stats) after each build, and `compilation-error` (error) after a failed one.
 */
export class PackStream extends Duplex {
  readonly #configuration: Promise<HostConfiguration<PackSettings>>;
  readonly #reporter: Reporter;
  readonly #handlers = new ErrorHandlers(this);
  readonly #delivery = new Delivery(this);
  readonly #inputs: Input[] = [];
  readonly #cleaners: (() => Promise<unknown>)[] = [];
  #inputError: unknown;
  #hasSource = false;
  #isRead = false;
  #isOver = false;
  #attachMaps = false;
  #builder: Builder | undefined;
  #jointWrite: JointWrite | undefined;

  constructor(options: PackOptions | undefined, callback: BuildCallback | undefined) {
    super({ objectMode: true });
    this.#reporter = new Reporter(callback);
    this.#configuration = loadHostConfiguration<PackSettings>(options, SETTING_NAMES);
    // A bad configuration is reported when the input has ended.
    this.#configuration.catch(() => {});
    this.once("pipe", () => (this.#hasSource = true));
    this.once("finish", () => void this.#run().catch((error: unknown) => this.#fail(this.#reporter.crashed(error))));
  }

  /** Stops watching and ends the stream, and so the task. */
  async close(): Promise<void> {
    const wasOver = this.#isOver;
    this.#isOver = true;
    await this.#builder?.close();
    if (!wasOver) this.push(null);
  }

  override _write(file: Vinyl, _encoding: string, done: () => void): void {
    this.#hasSource = true;
    this.#take(file)
      .catch((error: unknown) => (this.#inputError ??= error))
      .then(() => done());
  }

  override _read(): void {
    if (this.#isRead) return;
    this.#isRead = true;
    setImmediate(() => void this.#endIfSourceless());
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#isOver = true;
    if (this.#builder) this.#builder.close().then(() => done(error), done);
    else done(error);
  }

  async #take(file: Vinyl): Promise<void> {
    if (typeof file?.isNull !== "function") {
      throw new DiagnosticError([notVinyl(Buffer.isBuffer(file) ? "bytes" : `a value of type ${typeof file}`)]);
    }
    const piped = await readPiped(file);
    if (!piped) return;
    if (file.sourceMap) this.#attachMaps = true;
    const origin = { path: path.resolve(file.cwd, file.history[0]), modifiedAt: file.stat?.mtimeMs };
    this.#inputs.push({
      path: piped.path,
      relative: file.relative,
      named: file.named?.toString(),
      file: piped,
      origin,
    });
  }

  /** With nothing piped in, this is a source stream. */
  async #endIfSourceless(): Promise<void> {
    // `stream.pipeline` feeds a stream from an iterable with no `pipe` event, but it listens for `drain`.
    const isSourceless = (): boolean =>
      !this.#hasSource && this.listenerCount("drain") === 0 && !this.writableEnded && !this.destroyed;
    if (!isSourceless()) return;
    const needsInput = await this.#configuration.then(
      ({ configs }) => listOf(configs).every(lacksEntry),
      () => false,
    );
    if (needsInput) await new Promise((resolve) => setTimeout(resolve, PATIENCE_FOR_INPUT_MS));
    if (isSourceless()) this.end();
  }

  async #run(): Promise<void> {
    const { configs, settings } = await this.#configuration;
    this.#reporter.settings = settings;
    if (this.#isOver) return;
    if (this.#inputError) throw this.#inputError;
    const builder = new Builder(
      mapConfigs(configs, (config) => withPipedEntries(config, this.#inputs)),
      settings.progress ?? (this.#reporter.isQuiet ? false : undefined),
    );
    this.#builder = builder;
    if (this.#inputs.length === 0 && listOf(configs).every(lacksEntry)) {
      this.#reporter.notice(nothingPiped());
      return this.close();
    }
    for (const [index, compiler] of builder.compilers.entries()) {
      if (!compiler.options.output.clean) continue;
      const { addCleaning } = require("./clean") as typeof import("./clean");
      this.#cleaners.push(addCleaning(compiler, listOf(configs)[index]));
    }
    if (builder.compilers.length > 1 && builder.compilers.some(readsOutput)) {
      this.#jointWrite = new JointWrite(builder.compilers, (files) => this.#cleanAndPass(files, true));
    }
    if (listOf(configs).some(({ watch }) => watch)) return this.#watch(builder);
    const piped = this.#inputs.map(({ file }) => file);
    const result = await builder.buildAndClose(this.#inputFor(builder, piped));
    const error = await this.#publish(builder, result);
    if (error) this.#fail(error);
    else await this.close();
  }

  #watch(builder: Builder): void {
    const { PipedInputs } = require("./piped-inputs") as typeof import("./piped-inputs");
    const piped = new PipedInputs((notice) => this.#reporter.notice(notice));
    for (const { file, origin } of this.#inputs) piped.add(file, origin);
    const input = (): HostInput => this.#inputFor(builder, piped.current());
    const watcher = builder.watch(input, async (cause, result) => {
      try {
        // An `error` event would tear the pipeline down, so a failed build is only reported.
        const error = result ? await this.#publish(builder, result) : this.#reporter.crashed(cause);
        if (!error) return;
        if (!result) this.emit("compilation-error", error);
        if (!this.#reporter.isQuiet || this.listenerCount("compilation-error") === 0) this.#reporter.printError(error);
      } catch (error) {
        this.#fail(this.#reporter.crashed(error));
      }
    });
    builder.own(piped.watch(builder.compilers[0].options.watchOptions, () => watcher.invalidate()));
  }

  #inputFor({ compilers }: Builder, piped: readonly PipedFile[]): HostInput {
    // Plugins that read the output from the disk wait for `dest`. Several configurations must all be good first.
    const joint = this.#jointWrite;
    const deliver = (files: Vinyl[]): Promise<void> => joint?.deliver(files) ?? this.#cleanAndPass(files, true);
    return { piped, attachMaps: this.#attachMaps, deliver: joint || compilers.length === 1 ? deliver : undefined };
  }

  async #cleanAndPass(files: readonly Vinyl[], untilWritten: boolean): Promise<void> {
    if (this.#isOver) return;
    for (const clean of this.#cleaners) await clean();
    await this.#pass(files, untilWritten);
  }

  async #pass(files: readonly Vinyl[], untilWritten: boolean): Promise<void> {
    if (this.#isOver) return;
    const written = untilWritten ? this.#delivery.of(files) : undefined;
    for (const file of files) this.push(file);
    await written;
  }

  /** Reports a build and passes its files on. Gives its error, if it failed. */
  async #publish({ compilers }: Builder, result: HostResult): Promise<Error | undefined> {
    if (this.#isOver) return undefined;
    const { stats } = result;
    const files = (): Vinyl[] => [...(this.#jointWrite?.takeKept() ?? []), ...result.changedFiles()];
    if (!stats.hasErrors()) {
      const isAwaited = this.listenerCount("build") > 0 || (this.#reporter.hasCallback && compilers[0].watchMode);
      await this.#cleanAndPass(files(), isAwaited);
    } else if (compilers.some(({ options }) => options.optimization.emitOnErrors)) {
      // These files must be written before the error stops `dest`.
      await this.#pass(files(), true);
    }
    const error = this.#reporter.built(stats);
    if (error) this.emit("compilation-error", error);
    this.emit("build", stats);
    return error;
  }

  #fail(error: Error): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#builder?.close().catch(() => {});
    // Outside any promise, so that an error which nobody handles is thrown where gulp catches it.
    process.nextTick(() => {
      const handlers = this.#handlers.list();
      if (handlers.length === 0) return this.#handlers.failDownstream(error);
      // `function () { this.emit("end"); }` takes no error, and so cannot show it.
      if (handlers.every(({ length }) => length === 0)) this.#reporter.printError(error);
      let hasEnded = false;
      this.once("end", () => (hasEnded = true));
      this.emit("error", error);
      if (!hasEnded) this.push(null);
    });
  }
}
