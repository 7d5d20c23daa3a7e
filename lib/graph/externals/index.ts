import { isBuiltin } from "node:module";
import type { ExternalRequest, ExternalValue, ResolveOptions } from "../../config/options";
import { externalFunctionFailed } from "../../diagnostics/catalogue/graph";
import type { Trace } from "../../input/types";
import type { ModuleRequest } from "../../load/types";
import type { Request } from "../../scan/requests";
import type { Outcome } from "../node";
import type { MaybePromise } from "../planner";
import type { Workshop } from "../workshop";
import { describeExternal } from "./describe";
import { presetRules } from "./presets";

/** A value of `false` says that the request is not external, whatever the later items of its list say. */
export interface Match {
  readonly value: ExternalValue;
  readonly type?: string;
}

export type Rule = (request: ModuleRequest, trace: Trace) => MaybePromise<Match | undefined>;

type Table = Readonly<Record<string, unknown>>;
type Done = (error?: Error | null, value?: ExternalValue, type?: string) => void;
type ExternalFunction = (...parameters: unknown[]) => unknown;

const AS_REQUESTED: Match = { value: true };

/** The first answer that any of the rules gives. */
function firstOf(rules: readonly Rule[]): Rule {
  const from = (start: number, request: ModuleRequest, trace: Trace): ReturnType<Rule> => {
    for (let index = start; index < rules.length; index++) {
      const match = rules[index](request, trace);
      if (match instanceof Promise) return match.then((found) => found ?? from(index + 1, request, trace));
      if (match) return match;
    }
    return undefined;
  };
  return rules.length === 1 ? rules[0] : (request, trace) => from(0, request, trace);
}

const layerOf = (request: ModuleRequest): string | undefined => request.layer ?? request.issuer?.layer;

/** `fs` and `node:fs` are one module. Any other request has only its own spelling. */
function otherSpelling(request: string): string {
  const bare = request.startsWith("node:") ? request.slice("node:".length) : request;
  return !isBuiltin(bare) ? request : bare === request ? `node:${bare}` : bare;
}

function tableRule({ byLayer, ...table }: Table): Rule {
  const lookUp = (where: Table | undefined, key: string): unknown =>
    where && Object.hasOwn(where, key) ? where[key] : undefined;
  const tableOf = (layer: string | undefined): unknown =>
    typeof byLayer === "function"
      ? byLayer(layer ?? null)
      : (lookUp(byLayer as Table, layer ?? "") ?? lookUp(byLayer as Table, "default"));
  return (request) => {
    const layered = byLayer ? lookUp(tableOf(layerOf(request)) as Table, request.request) : undefined;
    const value = layered ?? lookUp(table, request.request) ?? lookUp(table, otherSpelling(request.request));
    return value === undefined ? undefined : { value: value as ExternalValue };
  };
}

/** A function answers through its callback or a promise. One that never does is an error, not a hang. */
function ask(decide: ExternalFunction, data: ExternalRequest): Promise<Match | undefined> {
  let isAnswered = false;
  let stopWatching: (() => void) | undefined;
  return new Promise<Match | undefined>((resolve, reject) => {
    const done: Done = (error, value, type) => {
      isAnswered = true;
      stopWatching?.();
      if (error) reject(error);
      else resolve(value === undefined || value === null ? undefined : { value, type });
    };
    // webpack 4 and older passed the folder and the request on their own.
    const result = decide.length === 3 ? decide(data.context, data.request, done) : decide(data, done);
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === "function") {
      (result as PromiseLike<ExternalValue | undefined>).then(
        (value) => (value !== undefined || decide.length < 2 ? done(null, value) : undefined),
        (error) => done(error ?? new Error("it rejected")),
      );
    } else if (decide.length === 1) done(null, result as ExternalValue | undefined);
    if (isAnswered) return;
    const { watchLoaders } = require("../../load/watchdog") as typeof import("../../load/watchdog");
    stopWatching = watchLoaders({ isWaiting: () => false, giveUp: () => done(new Error("it never called back")) });
  });
}

function functionRule(decide: ExternalFunction, { factory, options }: Workshop): Rule {
  return (request, trace) => {
    const { directory, dependencyType, issuer } = request;
    const data: ExternalRequest = {
      context: directory,
      request: request.request,
      dependencyType,
      contextInfo: { issuer: issuer?.path ?? "", issuerLayer: layerOf(request) ?? null, compiler: options.name },
      getResolve: (extra?: ResolveOptions) => {
        const { resolveFunction } = require("./resolve") as typeof import("./resolve");
        return resolveFunction(factory, dependencyType, extra, trace);
      },
    };
    return ask(decide, data);
  };
}

function compile(item: unknown, workshop: Workshop): Rule {
  if (typeof item === "string") {
    const other = otherSpelling(item);
    return ({ request }) => (request === item || request === other ? AS_REQUESTED : undefined);
  }
  // Unlike `test`, `search` keeps no state in a global expression.
  if (item instanceof RegExp) return ({ request }) => (request.search(item) === -1 ? undefined : AS_REQUESTED);
  if (Array.isArray(item)) return firstOf(item.filter(Boolean).map((inner) => compile(inner, workshop)));
  return typeof item === "function" ? functionRule(item as ExternalFunction, workshop) : tableRule(item as Table);
}

/** One `externals` list: it has a default type, and its `false` does not bind the lists after it. */
function listRule(type: unknown, items: unknown, workshop: Workshop): Rule {
  const rule = compile(items, workshop);
  const finish = (match: Match | undefined): Match | undefined =>
    match && match.value !== false ? { value: match.value, type: match.type ?? (type as string) } : undefined;
  return (request, trace) => {
    const match = rule(request, trace);
    return match instanceof Promise ? match.then(finish) : finish(match);
  };
}

const holdsFunction = (item: unknown): boolean =>
  Array.isArray(item) ? item.some(holdsFunction) : typeof item === "function";

/** The `externals` option, then `ExternalsPlugin`'s lists, then the presets. */
export class Externals {
  /** A function is told who makes each request. */
  readonly asksFunction: boolean;
  private readonly rule: Rule;

  constructor(private readonly workshop: Workshop) {
    const { options, features } = workshop;
    const lists = [{ type: options.externalsType, externals: options.externals }, ...features.externals];
    this.asksFunction = lists.some(({ externals }) => holdsFunction(externals));
    this.rule = firstOf([
      ...lists.filter((list) => list.externals).map((list) => listRule(list.type, list.externals, workshop)),
      ...presetRules(options),
    ]);
  }

  match(request: ModuleRequest, origin: Request | undefined, trace: Trace): MaybePromise<Outcome | undefined> {
    const match = this.rule(request, trace);
    if (match === undefined) return undefined;
    const { options } = this.workshop;
    if (!(match instanceof Promise)) return describeExternal(match, request, origin, options);
    return match.then(
      (found) => found && describeExternal(found, request, origin, options),
      (cause): Outcome => ({ kind: "failed", diagnostic: externalFunctionFailed(request.request, cause) }),
    );
  }
}
