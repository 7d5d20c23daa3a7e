type Id = string | number;

interface ContextFunction {
  (key: string): unknown;
  keys(): string[];
  resolve(key: string): unknown;
  id: Id;
}

/** The function that `require.context` gives. `isThere` is for weak contexts, whose modules may not be loaded. */
export function syncContext(
  id: Id,
  ids: Record<string, Id>,
  load: (id: Id) => unknown,
  isThere?: (id: Id) => unknown,
): ContextFunction {
  function notFound(message: string): Error {
    var error: Error & { code?: string } = new Error(message);
    error.code = "MODULE_NOT_FOUND";
    return error;
  }
  function context(key: string): unknown {
    var target = context.resolve(key);
    if (isThere && !isThere(target)) throw notFound("Module '" + key + "' is not available (weak dependency)");
    return load(target);
  }
  context.resolve = function (key: string): Id {
    if (!Object.prototype.hasOwnProperty.call(ids, key)) throw notFound("Cannot find module '" + key + "'");
    return ids[key];
  };
  context.keys = function (): string[] {
    return Object.keys(ids);
  };
  context.id = id;
  return context;
}

/** A context whose answers are promises. Each entry holds a module's id and a function that imports it. */
export function asyncContext(
  id: Id,
  entries: Record<string, [Id, () => Promise<unknown>]>,
  load?: (id: Id) => unknown,
): ContextFunction {
  function withEntry(key: string, use: (entry: [Id, () => Promise<unknown>]) => Promise<unknown>): Promise<unknown> {
    if (Object.prototype.hasOwnProperty.call(entries, key)) return use(entries[key]);
    var error: Error & { code?: string } = new Error("Cannot find module '" + key + "'");
    error.code = "MODULE_NOT_FOUND";
    return Promise.reject(error);
  }
  function context(key: string): Promise<unknown> {
    return withEntry(key, function (entry) {
      return load ? entry[1]().then(load.bind(null, entry[0])) : entry[1]();
    });
  }
  context.resolve = function (key: string): Promise<unknown> {
    return withEntry(key, function (entry) {
      return Promise.resolve(entry[0]);
    });
  };
  context.keys = function (): string[] {
    return Object.keys(entries);
  };
  context.id = id;
  return context;
}
