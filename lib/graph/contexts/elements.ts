import path from "node:path";
import type { Options } from "../../config/options";
import type { Trace } from "../../input/types";
import { contextify, escapePath, relativeRequest } from "../../resolve/request-text";
import type { Workshop } from "../workshop";
import type { Context } from "./plan";
import { filesBelow } from "./walk";

/** The keys of a context, and the request that each stands for. */
export type Elements = Map<string, string>;

/** A setting of `resolve` as it is for `require`. */
function setting({ resolve }: Options, name: "extensions" | "mainFiles" | "modules"): string[] {
  const base = (resolve[name] ?? []) as string[];
  const special = resolve.byDependency?.commonjs?.[name] as string[] | undefined;
  return special ? special.flatMap((item) => (item === "..." ? base : item)) : base;
}

/** Gives every way to ask for a file: `./a/index.js`, `./a/index`, `./a/` and `./a`. */
function speller(context: Context, options: Options): (key: string) => string[] {
  // A strict ES module must name the whole file.
  if (context.namespace === "strict") return (key) => [key];
  const extensions = setting(options, "extensions").filter(Boolean);
  const mainFiles = setting(options, "mainFiles");
  const packageFolders = setting(options, "modules").map((name) => `./${name}/`);
  return (key) => {
    const short = extensions.filter((extension) => key.endsWith(extension)).map(({ length }) => key.slice(0, -length));
    const spellings = options.resolve.enforceExtension ? short : [key, ...short];
    for (const spelling of [...spellings]) {
      const name = mainFiles.find((main) => spelling.endsWith(`/${main}`));
      if (name) spellings.push(spelling.slice(0, -name.length), spelling.slice(0, -name.length - 1));
    }
    const folder = packageFolders.find((name) => key.startsWith(name));
    return folder ? [...spellings, ...spellings.map((each) => each.slice(folder.length)).filter(Boolean)] : spellings;
  };
}

const matches = (text: string, pattern: RegExp): boolean => text.search(pattern) !== -1;
const isHidden = (name: string): boolean => name.startsWith(".");

export function listElements(context: Context, { options, files }: Workshop, trace: Trace): Elements {
  const { directories, regExp, include, exclude, recursive, map, suffix } = context;
  const elements: Elements = new Map();
  if (directories.length === 0) return elements;
  const prefix = contextify(directories[0], context.prefix);
  if (map) return new Map(Object.entries(map).map(([key, request]) => [key, prefix + request + suffix]));
  if (!regExp) return elements;

  const spell = speller(context, options);
  for (const directory of directories) {
    const isExcluded = (relative: string): boolean => !!exclude && matches(path.join(directory, relative), exclude);
    const enters = (relative: string, name: string): boolean => recursive && !isHidden(name) && !isExcluded(relative);
    const base = directory === directories[0] ? "" : `${relativeRequest(directories[0], directory)}/`;
    for (const relative of filesBelow(directory, enters, files, trace)) {
      if (isHidden(path.posix.basename(relative)) || isExcluded(relative)) continue;
      if (include && !matches(path.join(directory, relative), include)) continue;
      for (const key of spell(`./${relative}`)) {
        if (!elements.has(key) && matches(key, regExp)) elements.set(key, prefix + escapePath(base + key) + suffix);
      }
    }
  }
  return elements;
}
