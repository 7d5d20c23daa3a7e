import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Trace } from "../input/types";
import { andThen, type Eventually } from "../resolve/eventually";
import { Lookups } from "../resolve/lookups";
import { isAbsolute, isRelative, splitResource } from "../resolve/request-text";
import type { Resolver } from "../resolve/resolver";
import type { Resolvers } from "../resolve/resolvers";
import type { Outcome } from "../resolve/types";
import { moduleFailure } from "./not-found";

export interface DirectoryQuestion {
  readonly resource: string;
  readonly directory: string;
  readonly resolver: Resolver;
  readonly resolvers: Resolvers;
  readonly context: string;
}

/** Most contexts name a folder next to their importer, which takes no enhanced-resolve. */
function nearbyDirectory({ resource, directory, resolver }: DirectoryQuestion, trace: Trace): Outcome | undefined {
  const { settings, folders } = resolver;
  const isPlain = !settings.needsReference && settings.restrictions.length === 0 && !/[#\\\0]/.test(resource);
  if (!isPlain || !isRelative(resource) || settings.alias.some(({ name }) => /^[.*]/.test(name) || isAbsolute(name)))
    return undefined;
  const { path, query, fragment } = splitResource(resource);
  const origin = folders.at(directory);
  const folder = origin.walk(path);
  const lookups = new Lookups();
  if (!folder.parent?.holds(folder.name, "directory", lookups) || folder.isMiscased(origin)) return undefined;
  lookups.recordIn(trace);
  return { kind: "file", path: folder.path, query, fragment };
}

/** The folders that the request of a context names. Throws, or rejects with, a `DiagnosticError`. */
export function findDirectories(question: DirectoryQuestion, trace: Trace): Eventually<readonly Outcome[]> {
  const nearby = nearbyDirectory(question, trace);
  if (nearby) return [nearby];
  const { resource, directory, resolver, resolvers } = question;
  const toFolders = resolvers.with({ ...resolver.options, ...{ resolveToContext: true } });
  const resolution = toFolders.reference.resolve(resolvers.folders.at(directory), resource, {}, true);
  return andThen(resolution, ({ outcome, outcomes, lookups }) => {
    lookups.recordIn(trace);
    if (outcome.kind !== "missing" || outcomes.length > 0) return outcomes;
    throw new DiagnosticError([moduleFailure(resource, directory, outcome.reason, question)]);
  });
}
