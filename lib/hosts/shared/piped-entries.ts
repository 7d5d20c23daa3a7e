import path from "node:path";
import type { Configuration, StaticEntry } from "../../config/options";
import { isPlain } from "../../config/plain";
import { sameEntryName } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { contextOf } from "./configuration";
import { requestFor, withoutExtension, withSlashes } from "./requests";

/** What naming needs of a Vinyl file. */
export interface PipedName {
  readonly path: string;
  readonly relative: string;
  /** From vinyl-named. */
  readonly named: string | undefined;
}

const STYLESHEET = /\.(css|less|s[ac]ss|styl|pcss)$/i;
/** `[fullhash]` is the same for every entry, so it does not tell them apart. */
const PLACEHOLDER_OF_A_CHUNK = /\[(name|id|chunkhash|contenthash)(:[^\]]*)?\]/;

/** `entry: {}` leaves the entries to the piped files, as no `entry` does. */
export const lacksEntry = ({ entry }: Configuration): boolean =>
  entry === undefined || (isPlain(entry) && Object.keys(entry).length === 0);

/** Two sources may give one file. */
const requestsFor = (files: readonly PipedName[], context: string): string[] => [
  ...new Set(files.map((file) => requestFor(file.path, context))),
];

/** A script and a stylesheet of one name make one entry. Two of a kind would be joined by accident. */
function checkUnnamed(name: string, files: readonly PipedName[], context: string): void {
  for (const isStylesheet of [false, true]) {
    const paths = files
      .filter((file) => file.named === undefined && STYLESHEET.test(file.path) === isStylesheet)
      .map((file) => withSlashes(path.relative(context, file.path)));
    const [first, second] = [...new Set(paths)].sort();
    if (second !== undefined) throw new DiagnosticError([sameEntryName(name, first, second)]);
  }
}

function entriesByName(files: readonly PipedName[], context: string): Record<string, string[]> {
  const groups = new Map<string, PipedName[]>();
  for (const file of files) {
    const name = withSlashes(file.named ?? withoutExtension(file.relative));
    if (groups.has(name)) groups.get(name)!.push(file);
    else groups.set(name, [file]);
  }
  const entries = [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
  for (const [name, group] of entries) {
    checkUnnamed(name, group, context);
    // Only a group that the user made has an order of the user's.
    if (group.every((file) => file.named === undefined)) group.sort((a, b) => (a.path < b.path ? -1 : 1));
  }
  return Object.fromEntries(entries.map(([name, group]) => [name, requestsFor(group, context)]));
}

function addEntries(entry: StaticEntry, added: Record<string, string[]>): StaticEntry {
  const all = new Map(Object.entries(typeof entry === "string" || Array.isArray(entry) ? { main: entry } : entry));
  for (const [name, requests] of Object.entries(added)) {
    const old = all.get(name) ?? [];
    const description = typeof old === "string" || Array.isArray(old) ? { import: old } : old;
    all.set(name, { ...description, import: [...new Set([description.import, requests].flat())] });
  }
  return Object.fromEntries(all);
}

/** Makes entries of piped files: of all of them when there is no `entry`, else of those that have a name. */
export function withPipedEntries(config: Configuration, files: readonly PipedName[]): Configuration {
  const context = contextOf(config);
  const { entry } = config;
  if (entry === undefined || lacksEntry(config)) {
    const filename = config.output?.filename;
    if (typeof filename !== "string" || PLACEHOLDER_OF_A_CHUNK.test(filename)) {
      return { ...config, entry: entriesByName(files, context) };
    }
    const names = new Set(files.map((file) => file.named));
    const name = (names.size === 1 && files[0].named) || "main";
    return { ...config, entry: { [name]: requestsFor(files, context) } };
  }
  const named = files.filter((file) => file.named !== undefined);
  if (named.length === 0) return config;
  const added = entriesByName(named, context);
  return {
    ...config,
    entry: typeof entry === "function" ? async () => addEntries(await entry(), added) : addEntries(entry, added),
  };
}
