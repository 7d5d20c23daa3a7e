import path from "node:path";
import type { ChokidarOptions, FSWatcher } from "chokidar";
import { staticIsUrl, watchFailed } from "../../diagnostics/catalogue/serve";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { ServeOptions, StaticFolder } from "./options/types";

export type Folder = StaticFolder & { readonly directory: string };

/** The static folders, with absolute paths. */
export function staticFoldersOf(options: ServeOptions, context: string): Folder[] {
  const given = options.static ?? true;
  return (typeof given === "boolean" ? (given ? [{}] : []) : [given].flat()).map((item) => {
    const folder: StaticFolder = typeof item === "string" ? { directory: item } : item;
    const { directory = "public" } = folder;
    if (/^https?:\/\//i.test(directory)) throw new DiagnosticError([staticIsUrl(directory)]);
    return { ...folder, directory: path.resolve(context, directory) };
  });
}

export interface PageWatching {
  readonly context: string;
  /** A file that the build reads or writes. Its change is the build's to announce, perhaps with no reload. */
  isBuilt(file: string): boolean;
  onChange(): void;
  log(text: string): void;
}

function watchPattern(pattern: string, given: ChokidarOptions, isStatic: boolean, watching: PageWatching): FSWatcher {
  const picomatch = require("picomatch") as typeof import("picomatch");
  const { base, glob } = isStatic ? { base: pattern, glob: "" } : picomatch.scan(pattern);
  const root = path.resolve(watching.context, base);
  const below = (file: string): string => path.relative(root, file).replaceAll(path.sep, "/");
  const ignored = [given.ignored ?? []]
    .flat()
    .map((item) => (typeof item === "string" ? picomatch(item, { dot: true }) : item));
  const isNoise = (file: string): boolean => /(?:^|\/)(?:node_modules|\.git)(?:\/|$)/.test(below(file));
  const settings = {
    ignoreInitial: true,
    ...given,
    ignored: [isNoise, ...ignored.map((item) => (typeof item === "function" ? (file: string) => item(file) : item))],
  };
  return (require("chokidar") as typeof import("chokidar"))
    .watch(root, settings)
    .on("all", (event, file) => {
      const matters = isStatic ? !watching.isBuilt(file) : !glob || picomatch.isMatch(below(file), glob);
      if (matters && !event.endsWith("Dir")) watching.onChange();
    })
    .on("error", (error) => watching.log(watchFailed(root, error)));
}

/** Watches the static folders and `watchFiles`. */
export function watchPages(folders: readonly Folder[], options: ServeOptions, watching: PageWatching): FSWatcher[] {
  const { existsSync } = require("node:fs") as typeof import("node:fs");
  const watched = folders.filter(({ directory, watch }) => watch !== false && existsSync(directory));
  return [
    ...watched.map(({ directory, watch }) =>
      watchPattern(directory, typeof watch === "object" ? watch : {}, true, watching),
    ),
    ...[options.watchFiles ?? []].flat().flatMap((item) => {
      const { paths, options: given = {} } = typeof item === "string" ? { paths: item } : item;
      return [paths].flat().map((pattern) => watchPattern(pattern, given, false, watching));
    }),
  ];
}
