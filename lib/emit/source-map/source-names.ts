import path from "node:path";
import type { Id } from "../../chunk/types";

/** Until a map is finished, its sources are this and a module's name, which is the same on every machine. */
export const SOURCE_PREFIX = "webpack://";

export function portableSource(source: string, context: string): string {
  if (!path.isAbsolute(source)) return source;
  const relative = path.relative(context, source).replaceAll(path.sep, "/");
  return SOURCE_PREFIX + (relative.startsWith("../") || path.isAbsolute(relative) ? relative : `./${relative}`);
}

/** What `devtoolModuleFilenameTemplate` is filled from, and what a function in its place is given. */
export interface SourceInfo {
  readonly identifier: string;
  readonly shortIdentifier: string;
  readonly resource: string;
  readonly resourcePath: string;
  readonly absoluteResourcePath: string;
  readonly loaders: string;
  readonly allLoaders: string;
  readonly query: string;
  readonly moduleId: Id;
  readonly hash: string;
  readonly namespace: string;
}

export type SourceTemplate = string | ((info: SourceInfo) => string);

export interface Naming {
  readonly context: string;
  readonly namespace: string;
  moduleId?(name: string): Id | undefined;
}

const PLACEHOLDERS = new Map<string, keyof SourceInfo>([
  ["identifier", "identifier"],
  ["shortidentifier", "shortIdentifier"],
  ["resource", "resource"],
  ["resourcepath", "resourcePath"],
  ["absoluteresourcepath", "absoluteResourcePath"],
  ["loaders", "loaders"],
  ["allloaders", "allLoaders"],
  ["query", "query"],
  ["id", "moduleId"],
  ["hash", "hash"],
  ["namespace", "namespace"],
]);

function describeSource(name: string, naming: Naming): SourceInfo {
  // A folder's name may hold a `!` too, but then no relative path follows.
  const cut = Math.max(name.lastIndexOf("!./"), name.lastIndexOf("!../"));
  const resource = name.slice(cut + 1);
  const queryAt = resource.indexOf("?");
  const resourcePath = queryAt === -1 ? resource : resource.slice(0, queryAt);
  const loaders = name.slice(0, Math.max(cut, 0));
  return {
    identifier: name,
    shortIdentifier: name,
    resource,
    resourcePath,
    loaders,
    allLoaders: loaders,
    query: resource.slice(resourcePath.length),
    namespace: naming.namespace,
    get absoluteResourcePath() {
      const relative = resourcePath.replace(/^\([^)]*\)\/(?=\.)/, "");
      return /^\.\.?\//.test(relative) ? path.resolve(naming.context, relative) : resourcePath;
    },
    get moduleId() {
      return naming.moduleId?.(name) ?? "";
    },
    get hash() {
      return (require("../../chunk/ids/text") as typeof import("../../chunk/ids/text")).shortHash(name).slice(0, 4);
    },
  };
}

/** The name that a debugger shows for a source. An address that a loader's map brought along stays as it is. */
export function nameSource(source: string, template: SourceTemplate, naming: Naming): string {
  const portable = portableSource(source, naming.context);
  const isOurs = portable.startsWith(SOURCE_PREFIX);
  if (!isOurs && /^(?:https?|data):/.test(portable)) return portable;
  const info = describeSource(isOurs ? portable.slice(SOURCE_PREFIX.length) : portable, naming);
  if (typeof template === "function") return template(info);
  // `[loaders][resource]` is the whole request, with the `!` between them.
  return template
    .replace(/\[(?:all-?)?loaders\]\[resource\]/gi, "[identifier]")
    .replace(/\[(\\*)([\w-]+?)(\\*)\]/g, (whole, before: string, key: string, after: string) => {
      if (before && after) return `[${before.slice(1)}${key}${after.slice(1)}]`;
      const member = PLACEHOLDERS.get(key.toLowerCase().replaceAll("-", ""));
      return member && !before && !after ? String(info[member]) : whole;
    });
}

/** Names that are all different: the fallback takes over where the template repeats itself, and then stars do. */
export function nameSources(
  sources: readonly string[],
  template: SourceTemplate,
  fallback: SourceTemplate,
  naming: Naming,
): string[] {
  const taken = new Set<string>();
  return sources.map((source) => {
    let name = nameSource(source ?? "", template, naming);
    if (taken.has(name)) name = nameSource(source ?? "", fallback, naming);
    while (taken.has(name)) name += "*";
    taken.add(name);
    return name;
  });
}
