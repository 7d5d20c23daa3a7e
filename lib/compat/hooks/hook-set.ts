import type * as Tapable from "tapable";

type Kind =
  | "SyncHook"
  | "SyncBailHook"
  | "SyncWaterfallHook"
  | "AsyncSeriesHook"
  | "AsyncSeriesBailHook"
  | "AsyncSeriesWaterfallHook"
  | "AsyncParallelHook";

/** How to make a hook. `H` is the type of the result. */
export interface Spec<H> {
  readonly kind: Kind;
  readonly parameters: string[];
  readonly made?: H;
}

export type HooksOf<Table> = { readonly [Name in keyof Table]: Table[Name] extends Spec<infer H> ? H : never };

const spec =
  (kind: Kind) =>
  (...parameters: string[]): Spec<any> => ({ kind, parameters });

type Names = string[];
export const sync: <A extends unknown[] = []>(...names: Names) => Spec<Tapable.SyncHook<A>> = spec("SyncHook");
export const bail: <A extends unknown[] = []>(...names: Names) => Spec<Tapable.SyncBailHook<A, any>> =
  spec("SyncBailHook");
export const waterfall: <A extends unknown[]>(...names: Names) => Spec<Tapable.SyncWaterfallHook<A, any>> =
  spec("SyncWaterfallHook");
export const series: <A extends unknown[] = []>(...names: Names) => Spec<Tapable.AsyncSeriesHook<A>> =
  spec("AsyncSeriesHook");
export const seriesBail: <A extends unknown[]>(...names: Names) => Spec<Tapable.AsyncSeriesBailHook<A, any>> =
  spec("AsyncSeriesBailHook");
export const seriesWaterfall: <A extends unknown[]>(...names: Names) => Spec<Tapable.AsyncSeriesWaterfallHook<A, any>> =
  spec("AsyncSeriesWaterfallHook");
export const parallel: <A extends unknown[]>(...names: Names) => Spec<Tapable.AsyncParallelHook<A>> =
  spec("AsyncParallelHook");

/** Stands where a hook, or a map of hooks, would be. Reading it is harmless, because plugins probe for hooks. */
export function refusedHook(hook: string): any {
  const refuse = (options?: string | { name?: string }): never => {
    const { unsupportedHook } =
      require("../../diagnostics/catalogue/compat") as typeof import("../../diagnostics/catalogue/compat");
    throw unsupportedHook((typeof options === "string" ? options : options?.name) ?? "(unnamed)", hook);
  };
  const refused = { tap: refuse, tapAsync: refuse, tapPromise: refuse, intercept: refuse, taps: [] };
  return { ...refused, isUsed: () => false, for: () => refusedHook(hook), withOptions: () => refusedHook(hook) };
}

function keep(hooks: object, name: string, value: unknown): void {
  Object.defineProperty(hooks, name, { value, enumerable: true, writable: true, configurable: true });
}

/**
 * Gives a maker of `hooks` objects. A hook comes into being, and tapable is loaded, when somebody first reads it, so
 * an untouched object has no properties of its own. `refused` names, with spaces between, the hooks that never run.
 */
export function defineHooks<Table extends Record<string, Spec<unknown>>>(
  owner: string,
  table: Table,
  refused = "",
): () => HooksOf<Table> {
  const prototype = {};
  for (const [name, { kind, parameters }] of Object.entries(table)) {
    Object.defineProperty(prototype, name, {
      enumerable: true,
      get() {
        keep(this, name, new (require("tapable")[kind])(parameters, `${owner}.${name}`));
        return this[name];
      },
      set(value) {
        keep(this, name, value);
      },
    });
  }
  for (const name of refused.match(/\w+/g) ?? []) {
    Object.defineProperty(prototype, name, { get: () => refusedHook(`${owner}.${name}`) });
  }
  return () => Object.create(prototype);
}

/** The hook, if anything taps it. Asking does not create it. */
export function tapped<Hooks extends object, Name extends keyof Hooks>(
  hooks: Hooks | undefined,
  name: Name,
): Hooks[Name] | undefined {
  return hooks && Object.hasOwn(hooks, name) && (hooks[name] as any).isUsed() ? hooks[name] : undefined;
}

/** Like `tapped`, for an asynchronous hook whose taps must answer. */
export function awaited<Hooks extends object, Name extends keyof Hooks>(
  hooks: Hooks,
  name: Name,
): Pick<Hooks[Name], "promise" & keyof Hooks[Name]> | undefined {
  const hook: any = tapped(hooks, name);
  if (!hook) return undefined;
  const { answerOf } = require("./unanswered") as typeof import("./unanswered");
  return { promise: (...args: unknown[]) => answerOf(hook.promise(...args), hook.name, hook.taps) } as never;
}

/** Calls a function as a tap of this type, for a hook whose taps we run one by one. Gives its answer, or a promise. */
export function callTap({ type }: { readonly type: string }, fn: (...args: any[]) => unknown, value: unknown): unknown {
  if (type !== "async") return fn(value);
  return new Promise((resolve, reject) => {
    fn(value, (error?: Error, answer?: unknown) => (error ? reject(error) : resolve(answer)));
  });
}
