import fs from "node:fs";
import path from "node:path";
import { watch } from "chokidar";
import picomatch from "picomatch";
import type { WatchOptions } from "../../config/options";
import { isInside, withSlashes } from "../shared/requests";
import { type MochaOptions, patternsOf } from "./installed-mocha";

export interface OutsideListener {
  /** A file came or went where specs are looked for. */
  onSpecsMayDiffer(): void;
  /** A file of `--require` or `--watch-files` changed. */
  onChange(): void;
}

/** The nearest existing path above all that a pattern can match. */
function rootOf(pattern: string): string {
  let root = path.resolve(fs.existsSync(pattern) ? pattern : picomatch.scan(withSlashes(pattern)).base);
  while (!fs.existsSync(root)) root = path.dirname(root);
  return root;
}

/** As in Mocha, a pattern that names a folder covers all that is in it. */
function matcherOf(patterns: readonly string[]): (file: string) => boolean {
  const relative = (file: string): string => withSlashes(path.relative("", file));
  const globs = patterns.map(relative).flatMap((pattern) => [pattern || "**", `${pattern}/**`]);
  const matches = picomatch(globs, { dot: true });
  return (file) => relative(file) !== "" && matches(relative(file));
}

/** Watches what bears on a run without being in the bundle. Resolves once it is ready. */
export async function watchOutsideBundle(
  options: MochaOptions,
  { poll }: WatchOptions,
  listener: OutsideListener,
): Promise<{ close(): Promise<void> }> {
  const required = (options.require ?? [])
    .flatMap((name) => [name, `${name}.js`])
    .filter((file) => fs.existsSync(file));
  const watched = [...required, ...(options["watch-files"] ?? [])];
  const isWatched = matcherOf(watched);
  const isIgnored = matcherOf(["**/node_modules", "**/.git", ...(options["watch-ignore"] ?? [])]);
  const specRoots = patternsOf(options).map(rootOf);
  const watcher = watch([...new Set([...specRoots, ...watched.map(rootOf)])], {
    ignoreInitial: true,
    ignored: isIgnored,
    usePolling: Boolean(poll),
    ...(typeof poll === "number" && { interval: poll }),
  });
  watcher.on("error", (error) => console.error(`vinyl-pack: new specs may go unnoticed: ${String(error)}`));
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  watcher.on("all", (event, file) => {
    if (isWatched(file)) listener.onChange();
    else if (event !== "change" && specRoots.some((root) => isInside(root, file))) listener.onSpecsMayDiffer();
  });
  return watcher;
}
