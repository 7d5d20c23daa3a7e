import type { Options } from "../../config/options";
import type { Folders } from "../../resolve/folders";
import { spareCores } from "../../threads/pool";
import type { Thread } from "../../threads/thread";
import { chainOf } from "../inline-request";
import type { LoaderContext } from "../loader-context";
import type { LoaderRecord } from "../loader-record";
import type { Contents } from "../run-loaders";
import type { Recipe } from "../types";
import { hasKin } from "./kin";
import { canRunOnThread, isPlainData } from "./safety";
import { Scheduler, WORTH_A_THREAD, type Chain } from "./scheduler";
import type { LogEntry, Surroundings, ThreadAnswer, ThreadJob } from "./task";

/** One module's loaders, ready to run on the main thread. */
export interface Run {
  readonly recipe: Recipe;
  readonly context: LoaderContext;
  /** The context before plugins had their turn at it. */
  readonly pristine: Readonly<Record<string, unknown>>;
  /** The members of the context that are plain settings. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly record: LoaderRecord;
  read(): Contents;
  /** Called when a thread has done some of the build's work. */
  onThreadWork?(): void;
  runHere(): Promise<Contents<unknown> | undefined>;
}

const TASK = { file: require.resolve("./task"), name: "runJob" };
/** The thread has stand-ins for these, or gives up when they are used. */
const REPLACED = new Set(["_compiler", "_compilation", "_module", "getLogger", "emitFile", "options"]);
/** A loader that fails on threads alone, for want of a `require` hook perhaps, would have all its work done twice. */
const MOST_FAILURES = 3;

let lastId = 0;

/** Runs loaders on worker threads where that is safe and pays. It serves one build: the threads remember the disk. */
export class LoaderThreads {
  private readonly scheduler = new Scheduler<Contents<unknown>>();
  private readonly chains = new Map<string, Chain & { failures: number }>();
  private readonly informed = new WeakSet<Thread>();
  private readonly surroundings: Surroundings | undefined;

  constructor(
    options: Options,
    private readonly folders: Folders,
  ) {
    const { environment, hashFunction, hashDigest, hashDigestLength, hashSalt } = options.output;
    const output = { environment, hashFunction, hashDigest, hashDigestLength, hashSalt };
    const known = { experiments: options.experiments, devtool: options.devtool, output };
    const surroundings = { id: ++lastId, resolve: options.resolve, env: { ...process.env }, options: known };
    const isAllowed = spareCores > 0 && folders.files.isNativeDisk && process.env.VINYL_PACK_LOADER_THREADS !== "0";
    if (isAllowed && isPlainData(surroundings)) this.surroundings = surroundings;
  }

  run(run: Run): Promise<Contents<unknown> | undefined> {
    const { recipe } = run;
    if (!this.surroundings || recipe.path === undefined || recipe.extractSourceMap) return run.runHere();
    const key = chainOf(recipe.loaders);
    let chain = this.chains.get(key);
    const isFirst = this.chains.size === 0;
    if (!chain) {
      chain = { isUnsafe: !recipe.loaders.every(canRunOnThread), here: "unused", warm: new WeakSet(), failures: 0 };
      this.chains.set(key, chain);
    }
    const settings = !chain.isUnsafe && settingsOf(run);
    if (!settings || !isPlainData(recipe.resolve)) return run.runHere();
    if (isFirst && this.expectsMuch(recipe)) {
      this.scheduler.warmUp(chain, (thread, done) => {
        // The result is dropped, so the options need not be checked there.
        this.send(thread, run, { chain: key, settings, isProven: true }, ({ kind }) => done(kind === "done"));
        if (thread.load > 0) thread.dispenseWithLastCall();
      });
    }
    return this.scheduler.run({
      chain,
      runHere: run.runHere,
      awaitsOthers: () => run.record.waiting > 0,
      runOn: (thread, done) =>
        this.send(thread, run, { chain: key, settings, isProven: chain.here === "proven" }, (answer) => {
          if (answer.kind === "done" && !this.missedPipedFile(answer, recipe)) return done(() => adopt(answer, run));
          if (answer.kind !== "failed" || ++chain.failures >= MOST_FAILURES) chain.isUnsafe = true;
          done();
        }),
    });
  }

  /** Only the first module shows what else there is, and by then the main thread has spent long on loading its loaders. */
  private expectsMuch({ path, loaders }: Recipe): boolean {
    const areLoaded = loaders.every(({ loader }) => loader in require.cache);
    return !areLoaded && hasKin(path!, WORTH_A_THREAD.modules, this.folders.files);
  }

  private send(
    thread: Thread,
    run: Run,
    parts: Pick<ThreadJob, "chain" | "settings" | "isProven">,
    done: (answer: ThreadAnswer) => void,
  ): void {
    const { type, resource, path, matchResource, loaders, resolve } = run.recipe;
    const surroundings = this.informed.has(thread) ? this.surroundings!.id : this.surroundings!;
    try {
      const { contents, map } = run.read();
      // A small Buffer is a view of a shared block, all of which would be copied.
      const own = typeof contents === "string" ? contents : new Uint8Array(contents);
      const job: ThreadJob = {
        ...parts,
        surroundings,
        recipe: { type, resource, path, matchResource, loaders, resolve },
        contents: own,
        map,
      };
      thread.call<ThreadAnswer>(TASK, job, (error, answer) => {
        run.onThreadWork?.();
        done(error ? { kind: "failed" } : answer);
      });
      this.informed.add(thread);
    } catch {
      // The main thread meets the same fault, and reports it.
      done({ kind: "failed" });
    }
  }

  /** A thread sees the disk alone. */
  private missedPipedFile({ trace }: ThreadAnswer & { kind: "done" }, { path }: Recipe): boolean {
    for (const file of trace.files) if (file !== path && this.folders.files.piped(file)) return true;
    return [...trace.missing].some((file) => this.folders.kindOf(file) !== undefined);
  }
}

/** The settings with what plugins added to the context, or false when they added behaviour. */
function settingsOf({ context, pristine, settings }: Run): ThreadJob["settings"] | false {
  const added = Object.entries(context).filter(([name, value]) => value !== pristine[name] && !REPLACED.has(name));
  const all = { ...settings, options: undefined, ...Object.fromEntries(added) };
  return isPlainData(all) && all;
}

function replay(log: readonly LogEntry[], { context, recipe }: Run): void {
  const loaders = recipe.loaders.map(({ loader }) => ({ path: loader }));
  const getLogger = context.getLogger as (name?: string) => Record<string, (text: string) => void>;
  let logger: ReturnType<typeof getLogger>;
  log.forEach(({ loaderIndex, name, method, text }, index) => {
    if (index === 0 || loaderIndex !== log[index - 1].loaderIndex || name !== log[index - 1].name) {
      Object.assign(context, { loaders, loaderIndex });
      logger = getLogger(name);
    }
    logger[method](text);
  });
}

function adopt(answer: ThreadAnswer & { kind: "done" }, run: Run): Contents<unknown> {
  const { record } = run;
  record.addTrace(answer.trace);
  record.diagnostics.push(...answer.diagnostics);
  for (const file of answer.buildDependencies) record.buildDependencies.add(file);
  record.cacheable &&= answer.cacheable;
  // loader-runner would have added this, and plugins ask it once the loaders have finished.
  run.context.getDependencies = () => [...answer.trace.files];
  replay(answer.log, run);
  return {
    contents: typeof answer.contents === "string" ? answer.contents : Buffer.from(answer.contents),
    map: answer.map,
  };
}
