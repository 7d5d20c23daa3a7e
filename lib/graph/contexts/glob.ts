import path from "node:path";
import picomatch from "picomatch";
import type { Trace } from "../../input/types";
import { escapePath, relativeRequest } from "../../resolve/request-text";
import type { Workshop } from "../workshop";
import type { Elements } from "./elements";
import type { Context } from "./plan";
import { filesBelow } from "./walk";

/** A pattern, split into the folder that it starts from and a test of paths relative to that. */
interface Pattern {
  readonly folder: string;
  readonly depth: number;
  readonly fromRoot: boolean;
  matches(relative: string): boolean;
}

/** The files of an `import.meta.glob`. Its keys are relative, or start at the project's folder, as the patterns do. */
export function listGlob(context: Context, { options, files }: Workshop, trace: Trace): Elements {
  const { patterns, base, query = "", exhaustive = false, caseSensitive } = context.glob!;
  const [importer] = context.directories;
  const from = (start: string, text: string): string => path.join(text.startsWith("/") ? options.context : start, text);
  const origin = base ? from(importer, base) : importer;

  const parse = (text: string, dot: boolean): Pattern => {
    const scanned = picomatch.scan(text, { unescape: true });
    const folder = scanned.glob ? scanned.base : path.posix.dirname(scanned.base);
    const glob = scanned.glob || path.posix.basename(scanned.base);
    const fromRoot = text.startsWith("/");
    return {
      folder: from(origin, fromRoot ? `/${folder}` : folder),
      depth: glob.includes("**") ? Infinity : glob.split("/").length,
      fromRoot,
      matches: picomatch(glob, { dot, nocase: caseSensitive === false }),
    };
  };
  const refusals = patterns.filter((text) => text.startsWith("!")).map((text) => text.slice(1));
  const anywhere = refusals.filter((text) => text.startsWith("**")).map((text) => picomatch(text, { dot: true }));
  const anchored = refusals.filter((text) => !text.startsWith("**")).map((text) => parse(text, true));
  const inside = (folder: string, file: string): string => path.relative(folder, file).replaceAll(path.sep, "/");
  const isRefused = (file: string): boolean =>
    anywhere.some((matches) => matches(inside(options.context, file).replace(/^(\.\.\/)+/, ""))) ||
    anchored.some(({ folder, matches }) => matches(inside(folder, file)));

  const suffix = query && !query.startsWith("?") ? `?${query}` : query;
  const elements: Elements = new Map();
  for (const text of patterns) {
    if (text.startsWith("!")) continue;
    const { folder, depth, fromRoot, matches } = parse(text, exhaustive);
    const enters = (relative: string, name: string): boolean =>
      relative.split("/").length < depth &&
      (exhaustive || text.includes(`/${name}/`) || (!name.startsWith(".") && name !== "node_modules"));
    for (const relative of filesBelow(folder, enters, files, trace)) {
      const file = path.join(folder, relative);
      if (!matches(relative) || isRefused(file)) continue;
      const key = fromRoot && !base ? `/${inside(options.context, file)}` : relativeRequest(origin, file);
      elements.set(key, escapePath(relativeRequest(importer, file)) + suffix);
    }
  }
  return elements;
}
