import { nearestName } from "../diagnostics/nearest";
import { caseVariantIn, type Folder } from "./folder";
import { isAbsolute, isRelative, splitResource } from "./request-text";
import type { Resolver } from "./resolver";
import { aliasMatches } from "./settings";

/** What a request that leads nowhere was probably meant to be. */
export type Suggestion =
  /** The same request in the right letter case. */
  | { readonly kind: "case"; readonly request: string }
  /** With the extension or the index file that a strict ES module has to spell out. */
  | { readonly kind: "fully-specified"; readonly request: string }
  /** With an extension that `resolve.extensions` lacks. */
  | { readonly kind: "extension"; readonly request: string }
  /** With the `./` that a file needs. */
  | { readonly kind: "relative"; readonly request: string }
  | { readonly kind: "nearest"; readonly request: string };

type Kind = Suggestion["kind"];

const stemOf = (name: string): string => name.replace(/(?<=.)\.[^.]*$/, "");

/** The entry of a folder that one step of a request was meant to name. */
function mendStep(folder: Folder, step: string, isLast: boolean, resolver: Resolver): [string, Kind?] | undefined {
  const { listing } = folder;
  if (!listing) return undefined;
  const endings = isLast ? ["", ...resolver.settings.extensions] : [""];
  if (endings.some((ending) => listing.has(step + ending))) return [step];
  for (const ending of endings) {
    const variant = caseVariantIn(listing, step + ending);
    if (variant) return [variant, "case"];
  }
  const names = [...listing.keys()].filter((name) => isLast || folder.kindOf(name) === "directory").sort();
  const longer = isLast ? names.find((name) => stemOf(name) === step) : undefined;
  if (longer) return [longer, "extension"];
  const byStem = new Map(names.map((name) => [stemOf(name), name]));
  const nearest =
    (step.includes(".") && nearestName(step, names)) || byStem.get(nearestName(step, byStem.keys()) ?? "");
  return nearest ? [nearest, "nearest"] : undefined;
}

function mendPath(base: Folder, lead: string, path: string, resolver: Resolver): Suggestion | undefined {
  const steps = path.split("/");
  const kinds = new Set<Kind | undefined>();
  let folder = base;
  for (const [index, step] of steps.entries()) {
    if (!/^\.{0,2}$/.test(step)) {
      const mended = mendStep(folder, step, index === steps.length - 1, resolver);
      if (!mended) return undefined;
      steps[index] = mended[0];
      kinds.add(mended[1]);
    }
    folder = folder.walk(steps[index]);
  }
  const kind = (["nearest", "case", "extension"] as const).find((candidate) => kinds.has(candidate));
  return kind && { kind, request: lead + steps.join("/") };
}

/** The folders that a request is looked for below, each with the part of the request that stands for it. */
function basesOf(origin: Folder, request: string, { folders, settings }: Resolver): [Folder, string][] {
  const rule = settings.alias.find((candidate) => aliasMatches(candidate, request));
  if (rule) {
    const targets = rule.targets.filter((target) => target !== false).filter(isAbsolute);
    return targets.map((target) => [folders.at(target), `${rule.name}/`]);
  }
  if (isRelative(request)) return [[origin, ""]];
  if (isAbsolute(request)) {
    const root = folders.paths.parse(request).root;
    return [...(root === "/" ? settings.roots : []), root || "/"].map((base) => [folders.at(base), root]);
  }
  const above: Folder[] = [];
  for (let at: Folder | undefined = origin; at; at = at.parent) above.push(at);
  const places = settings.modules.flatMap((group) =>
    typeof group === "string" ? [folders.at(group)] : above.flatMap((at) => group.map((name) => at.walk(name))),
  );
  return [...(settings.preferRelative ? [origin] : []), ...places].map((place) => [place, ""]);
}

/** `lenient` is `resolver` without `fullySpecified`. */
export function suggestFor(
  directory: string,
  whole: string,
  resolver: Resolver,
  lenient: Resolver,
): Suggestion | undefined {
  const { folders } = resolver;
  const request = splitResource(whole).path.replaceAll(folders.paths.sep, "/");
  const pathOf = (candidate: string): string | undefined => {
    const answer = lenient.resolve(directory, candidate);
    return !(answer instanceof Promise) && answer.outcome.kind === "file" ? answer.outcome.path : undefined;
  };

  const found = resolver.settings.fullySpecified && pathOf(request);
  if (found) {
    const name = folders.paths.basename(found);
    const last = request.slice(request.lastIndexOf("/") + 1);
    const isLonger = /[^.]/.test(last) && stemOf(name) === last && pathOf(request + name.slice(last.length)) === found;
    return {
      kind: "fully-specified",
      request: isLonger ? request + name.slice(last.length) : `${request.replace(/\/$/, "")}/${name}`,
    };
  }
  if (!isRelative(request) && !isAbsolute(request) && pathOf(`./${request}`)) {
    return { kind: "relative", request: `./${request}` };
  }
  const suggestions = basesOf(folders.at(directory), request, resolver)
    .map(([base, lead]) => mendPath(base, lead, request.slice(lead.length), resolver))
    .filter((suggestion) => suggestion !== undefined);
  return suggestions.find(({ kind }) => kind !== "nearest") ?? suggestions[0];
}
