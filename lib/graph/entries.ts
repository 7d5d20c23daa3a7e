import type { ModuleRequest } from "../load/types";
import type { RootEntry } from "./workshop";

export interface NamedEntry {
  readonly name: string;
  readonly options: RootEntry;
  readonly requests: readonly ModuleRequest[];
}

const withoutUndefined = (entry: RootEntry): Partial<RootEntry> =>
  Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined));

/** Joins the entries that share a name, and puts the nameless ones in front of each. */
export function mergeEntries(entries: readonly RootEntry[], context: string): NamedEntry[] {
  const shared = entries.filter(({ name }) => name === undefined);
  const byName = new Map<string, RootEntry[]>();
  for (const entry of entries) {
    if (entry.name !== undefined) byName.set(entry.name, [...(byName.get(entry.name) ?? []), entry]);
  }
  return [...byName].map(([name, own]) => {
    const options: RootEntry = Object.assign({}, ...own.map(withoutUndefined).reverse());
    const requests = [...shared, ...own].flatMap((entry) => {
      const layer = (entry.name === undefined ? entry.layer : options.layer) ?? undefined;
      const directory = entry.context ?? context;
      return entry.import.map((request) => ({
        request,
        directory,
        dependencyType: "esm",
        layer,
        issuer: entry.issuer,
      }));
    });
    return { name, options: { ...options, import: requests.map(({ request }) => request) }, requests };
  });
}
