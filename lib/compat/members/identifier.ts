import path from "node:path";

// `webpack/lib/util/identifier`.

const isAbsolute = (request: string): boolean => /^(\/|[a-z]:[\\/]|\\\\)/i.test(request);

function relativeRequest(context: string, request: string): string {
  // `/x/` is how a context module's identifier spells its pattern.
  if (!isAbsolute(request) || (request.length > 1 && request.endsWith("/"))) return request;
  const [, file, query] = /^([^?]*)(.*)$/s.exec(request)!;
  const paths = file.startsWith("/") ? path.posix : path.win32;
  const relative = paths.relative(context, file);
  if (paths.isAbsolute(relative)) return request;
  const slashed = relative.replaceAll(paths.sep, "/");
  return (/^\.\.(\/|$)/.test(slashed) ? slashed : `./${slashed}`) + query;
}

function absoluteRequest(context: string, request: string): string {
  const [, file, query] = /^([^?]*)(.*)$/s.exec(request)!;
  return /^\.\.?\//.test(file) ? path.join(context, file) + query : request;
}

/** Makes each absolute part of `a!b!c` relative. */
export const contextify = (context: string, request: string): string =>
  request.replace(/[^!]+/g, (part) => relativeRequest(context, part));

export const absolutify = (context: string, request: string): string =>
  request.replace(/[^!]+/g, (part) => absoluteRequest(context, part));

export const makePathsRelative = (context: string, identifier: string): string =>
  identifier.replace(/[^!|]+/g, (part) => relativeRequest(context, part));

export const makePathsAbsolute = (context: string, identifier: string): string =>
  identifier.replace(/[^!|]+/g, (part) => absoluteRequest(context, part));

/** A `?` or `#` that belongs to the path has a NUL before it. */
export function parseResource(resource: string): { resource: string; path: string; query: string; fragment: string } {
  const [, file, query = "", fragment = ""] = /^((?:\0.|[^?#])*)(\?(?:\0.|[^#])*)?(#.*)?$/s.exec(resource)!;
  return { resource, path: file.replaceAll("\0", ""), query: query.replaceAll("\0", ""), fragment };
}

/** The way from an output file's folder back to the output folder. */
export function getUndoPath(filename: string, outputPath: string, enforceRelative: boolean): string {
  const back = path.relative(path.dirname(path.resolve(outputPath, filename)), outputPath).replaceAll(path.sep, "/");
  return back ? `${back}/` : enforceRelative ? "./" : "";
}
