import path from "node:path";

export interface ResourceParts {
  readonly path: string;
  readonly query: string;
  readonly fragment: string;
}

const WINDOWS_ABSOLUTE = /^(?:[a-z]:[\\/]|\\\\)/i;
const NEEDS_ESCAPE = /[?#!]/;
const RELATIVE = /^\.\.?(?:[\\/]|$)/;
/** A leading `#` is a package's own import, and the `?` of `\\?\C:\` is part of the path. */
const RESOURCE = /^((?:#|\\\\\?\\)?(?:\0.|[^?#])*)(\?(?:\0.|[^#])*)?(#.*)?$/s;

export const isAbsolute = (request: string): boolean => request.startsWith("/") || WINDOWS_ABSOLUTE.test(request);
export const isRelative = (request: string): boolean => RELATIVE.test(request);

/** The lower-case scheme of a URI. One letter is a drive. */
export const schemeOf = (request: string): string | undefined =>
  /^([a-z][a-z\d+-]+):/i.exec(request)?.[1].toLowerCase();

/** Makes `?`, `#` and `!` in a path part of its name, by webpack's convention of a NUL in front. */
export const escapePath = (file: string): string => (NEEDS_ESCAPE.test(file) ? file.replace(/[?#!]/g, "\0$&") : file);

export const unescapePath = (text: string): string => (text.includes("\0") ? text.replace(/\0(.)/gs, "$1") : text);

export function splitResource(resource: string): ResourceParts {
  const [, file, query = "", fragment = ""] = RESOURCE.exec(resource)!;
  return { path: unescapePath(file), query: unescapePath(query), fragment };
}

/** The reverse of `splitResource`. */
export function joinResource({ path: file, query, fragment }: ResourceParts): string {
  return escapePath(file) + (query && query.replaceAll("#", "\0#")) + fragment;
}

/** Splits at each `!` that is not escaped. */
export const splitChain = (request: string): string[] => request.split(/(?<!\0)!/);

/** An absolute path as a relative request with forward slashes. On another drive it stays absolute. */
export function relativeRequest(context: string, file: string): string {
  if (file.startsWith(context) && file[context.length] === "/") return `.${file.slice(context.length)}`;
  const isWindows = WINDOWS_ABSOLUTE.test(file);
  const relative = isWindows ? path.win32.relative(context, file) : path.posix.relative(context, file);
  if (WINDOWS_ABSOLUTE.test(relative)) return relative;
  const forward = isWindows ? relative.replaceAll("\\", "/") : relative;
  if (forward === "" || forward === "..") return `${forward || "."}/.`;
  return forward.startsWith("../") ? forward : `./${forward}`;
}

function mapPaths(request: string, change: (file: string) => string | undefined): string {
  const parts = splitChain(request).map((part) => {
    const [, file, query = "", fragment = ""] = RESOURCE.exec(part)!;
    const changed = change(unescapePath(file));
    return changed === undefined ? part : escapePath(changed) + query + fragment;
  });
  return parts.join("!");
}

/** Makes every absolute path of a request, loaders included, relative to `context`. */
export function contextify(context: string, request: string): string {
  // A loader may hand over a path as it is, with the project's own `#` or `!` in it.
  const guarded = guardFolders(context, request);
  // A slash at both ends is a regular expression, as in the name of a context.
  return mapPaths(guarded, (file) =>
    isAbsolute(file) && !/^\/.*\/$/.test(file) ? relativeRequest(context, file) : undefined,
  );
}

/** Escapes `context` and the folders above it wherever the request spells them out. */
export function guardFolders(context: string, request: string): string {
  let guarded = request;
  for (let folder = context; /[?#!]/.test(folder); folder = folder.replace(/[\\/]*[^\\/]*$/, "")) {
    const escaped = escapePath(folder);
    // loader-runner escapes `#` alone.
    for (const spelling of [folder, folder.replaceAll("#", "\0#")])
      guarded = guarded.replaceAll(spelling, () => escaped);
  }
  return guarded;
}

/** Makes every relative path of a request absolute. */
export function absolutify(context: string, request: string): string {
  const { join } = WINDOWS_ABSOLUTE.test(context) ? path.win32 : path.posix;
  return mapPaths(request, (file) => (isRelative(file) ? join(context, file) : undefined));
}
