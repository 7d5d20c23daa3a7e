import type { ResolveOptions } from "../config/shapes/module";
import type { Trace } from "../input/types";
import { joinResource } from "../resolve/request-text";
import type { Resolver } from "../resolve/resolver";

export type Callback = (error: Error | null, ...results: unknown[]) => void;
export type LoaderResolveOptions = ResolveOptions & { readonly dependencyType?: string };
export type LoaderResolve = (directory: string, request: string, callback?: Callback) => Promise<unknown> | undefined;

/** Serves both of the styles that loaders use. What a callback throws must not vanish into the promise. */
export function promiseOrCallback(
  results: Promise<unknown[]>,
  callback: Callback | undefined,
): Promise<unknown> | undefined {
  if (!callback) return results.then(([first]) => first);
  results.then(
    (values) => process.nextTick(callback, null, ...values),
    (error: Error) => process.nextTick(callback, error),
  );
  return undefined;
}

/** `this.resolve`, and what `this.getResolve()` gives. */
export function resolveWith(resolver: () => Resolver, trace: Trace): LoaderResolve {
  const resolve = async (directory: string, request: string): Promise<unknown[]> => {
    const { outcome, lookups } = await resolver().resolve(directory, request);
    lookups.recordIn(trace);
    if (outcome.kind === "missing") throw new Error(outcome.reason ?? `Can't resolve '${request}' in '${directory}'`);
    if (outcome.kind === "empty") return [false, { path: false }];
    const { path, query, fragment } = outcome;
    const owner = resolver().folders.around(path).scope.package;
    const description = {
      descriptionFilePath: owner?.path,
      descriptionFileRoot: owner?.folder.path,
      descriptionFileData: owner?.data,
    };
    // Loaders read files by this text, and know no escape but that of `#`.
    return [joinResource(outcome).replace(/\0([?!])/g, "$1"), { path, query, fragment, ...description }];
  };
  return (directory, request, callback) => promiseOrCallback(resolve(directory, request), callback);
}
