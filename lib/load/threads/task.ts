// What runs on a worker thread: one module's loaders, with a context that notices when they need more than it has.
import fs from "node:fs";
import { format } from "node:util";
import type { ResolveOptions } from "../../config/shapes/module";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { createFiles } from "../../input/files";
import type { SourceMap, Trace } from "../../input/types";
import { Resolvers } from "../../resolve/resolvers";
import { createLoaderContext, currentLoaderOf, type LoaderContext } from "../loader-context";
import { loaderName } from "../loader-name";
import { optionsOf } from "../loader-options";
import { LoaderRecord } from "../loader-record";
import { runLoaders } from "../run-loaders";
import type { Recipe } from "../types";
import { Rounds } from "./rounds";

/** What all the jobs of one build have in common. */
export interface Surroundings {
  /** Changes whenever the disk may have. */
  readonly id: number;
  readonly resolve: ResolveOptions;
  readonly env: NodeJS.ProcessEnv;
  /** The parts of `compiler.options` that the safe loaders read. */
  readonly options: { readonly output: object };
}

export interface ThreadJob {
  /** Left out once the thread has been sent them. */
  readonly surroundings: Surroundings | number;
  /** Equal for equal loaders and options. */
  readonly chain: string;
  /** The options have passed their schemas on the main thread, so this one need not load the validator. */
  readonly isProven: boolean;
  readonly recipe: Pick<Recipe, "type" | "resource" | "path" | "matchResource" | "loaders" | "resolve">;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly contents: string | Uint8Array;
  readonly map: SourceMap | undefined;
}

export interface LogEntry {
  readonly loaderIndex: number;
  readonly name: string | undefined;
  readonly method: string;
  readonly text: string;
}

export type ThreadAnswer =
  /** The main thread must do it over. `unsafe` when the loaders reached for something that only it has. */
  | { readonly kind: "failed" | "unsafe" }
  | {
      readonly kind: "done";
      readonly contents: string | Uint8Array;
      readonly map: unknown;
      readonly diagnostics: readonly Diagnostic[];
      readonly trace: Trace;
      readonly buildDependencies: readonly string[];
      readonly cacheable: boolean;
      readonly log: readonly LogEntry[];
    };

interface Session {
  readonly surroundings: Surroundings;
  readonly resolvers: Resolvers;
  /** Babel keeps its work by the identity of its options, which each crossing would change. */
  readonly chains: Map<string, Recipe["loaders"]>;
}

/** Parallel builds share the threads. A job of an older build than these fails, and so runs on the main thread. */
const MOST_SESSIONS = 8;
const LOG_METHODS = ["error", "warn", "info", "log", "debug"];
const sessions = new Map<number, Session>();
const rounds = new Rounds();

function sessionOf(surroundings: ThreadJob["surroundings"]): Session | undefined {
  if (typeof surroundings === "number") return sessions.get(surroundings);
  const resolvers = new Resolvers({ resolve: surroundings.resolve, resolveLoader: {} }, createFiles());
  sessions.set(surroundings.id, { surroundings, resolvers, chains: new Map() });
  if (sessions.size > MOST_SESSIONS) sessions.delete(sessions.keys().next().value!);
  // A thread has a copy of the environment from when it started, and tasks set NODE_ENV between builds.
  for (const name of Object.keys(process.env)) if (!(name in surroundings.env)) delete process.env[name];
  Object.assign(process.env, surroundings.env);
  return sessions.get(surroundings.id);
}

function getFileTimestamp(file: string, callback: (error: Error | null, entry?: object | null) => void): void {
  fs.stat(file, (error, stats) => callback(null, error ? null : { safeTime: +stats.mtime, timestamp: +stats.mtime }));
}

/** Gives the context stand-ins for the compiler's objects. Any other member of them calls `refuse`. */
function addStandIns(context: LoaderContext, job: ThreadJob, { options }: Surroundings, refuse: () => never): void {
  const only = <T extends object>(members: T): T =>
    new Proxy(members, { get: (target, key) => (key in target ? target[key as keyof T] : refuse()), set: refuse });
  const outputOptions = only(options.output);
  const known = only({ ...options, output: outputOptions });
  context._compilation = only({ options: known, outputOptions, fileSystemInfo: only({ getFileTimestamp }) });
  context._module = only({ type: job.recipe.type, matchResource: job.recipe.matchResource });
  context.emitFile = refuse;
  context.options = only({});
  // sass-loader starts a process as soon as it sees a compiler, and counts on that compiler's hooks to end it.
  const isSass = (): boolean => loaderName(currentLoaderOf(context)!.path) === "sass-loader";
  Object.defineProperty(context, "_compiler", { get: () => (isSass() ? refuse() : only({ options: known })) });
}

export async function runJob(job: ThreadJob): Promise<ThreadAnswer> {
  const session = sessionOf(job.surroundings);
  if (!session) return { kind: "failed" };
  if (!session.chains.has(job.chain)) session.chains.set(job.chain, job.recipe.loaders);
  const recipe = { ...job.recipe, loaders: session.chains.get(job.chain) } as Recipe;

  let isUnsafe = false;
  const refuse = (): never => {
    isUnsafe = true;
    throw new Error("Only the main thread has this.");
  };
  const record = new LoaderRecord();
  const services = { loadModule: refuse, importModule: refuse };
  const context = createLoaderContext({
    recipe,
    settings: job.settings,
    resolvers: session.resolvers,
    services,
    record,
  });
  addStandIns(context, job, session.surroundings, refuse);
  if (job.isProven) context.getOptions = () => optionsOf(currentLoaderOf(context)?.options);
  const log: LogEntry[] = [];
  context.getLogger = (name?: string) => {
    const { loaderIndex } = context;
    const write = (method: string, ...values: unknown[]): void =>
      void log.push({ loaderIndex, name, method, text: format(...values) });
    return Object.fromEntries(LOG_METHODS.map((method) => [method, write.bind(null, method)]));
  };

  const contents = typeof job.contents === "string" ? job.contents : Buffer.from(job.contents);
  const result = await rounds.run(() => runLoaders(recipe, context, record, () => ({ contents, map: job.map })));
  if (isUnsafe) return { kind: "unsafe" };
  if (!result || record.diagnostics.some(({ severity }) => severity === "error")) return { kind: "failed" };
  return {
    kind: "done",
    contents: result.contents,
    map: result.map && typeof result.map === "object" ? JSON.stringify(result.map) : result.map,
    diagnostics: record.diagnostics.map(({ cause, ...diagnostic }) => diagnostic),
    trace: record.trace,
    buildDependencies: [...record.buildDependencies],
    cacheable: record.cacheable,
    log,
  };
}
