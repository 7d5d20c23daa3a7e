import type { ResolveOptions } from "../../config/options";
import type { Trace } from "../../input/types";
import type { ModuleFactory } from "../../load/factory";
import { joinResource, splitResource } from "../../resolve/request-text";

type Result = string | false;
type Callback = (error: Error | null, result?: Result, details?: ReturnType<typeof splitResource>) => void;

/** What `getResolve()` gives a function in `externals`. It takes a callback or gives a promise. */
export function resolveFunction(
  factory: ModuleFactory,
  dependencyType: string,
  extra: ResolveOptions | undefined,
  trace: Trace,
): (directory: string, request: string, callback?: Callback) => Promise<string> {
  const resolver = factory.resolvers.layered(dependencyType, extra);
  const resolve = async (directory: string, request: string): Promise<Result> => {
    const { outcome, lookups } = await resolver.resolve(directory, request);
    lookups.recordIn(trace);
    if (outcome.kind === "missing") throw new Error(`Can't resolve '${request}' in '${directory}'`);
    if (outcome.kind === "empty") return false;
    trace.files.add(outcome.path);
    return joinResource(outcome);
  };
  return (directory, request, callback) => {
    const resolving = resolve(directory, request);
    if (!callback) return resolving as Promise<string>;
    resolving.then((result) => callback(null, result, result ? splitResource(result) : undefined), callback);
    return undefined as never;
  };
}
