import { isBuiltin } from "node:module";
import * as say from "../diagnostics/catalogue/resolve";
import type { Problem } from "../diagnostics/diagnostic";
import { isAbsolute, isRelative, relativeRequest, schemeOf } from "../resolve/request-text";
import type { Resolver } from "../resolve/resolver";
import type { Resolvers } from "../resolve/resolvers";
import { aliasMatches } from "../resolve/settings";
import { suggestFor } from "../resolve/suggest";
import type { Outcome } from "../resolve/types";

function isInstalled(name: string, directory: string, { folders }: Resolver): boolean {
  for (let at = folders.at(directory); at.parent; at = at.parent)
    if (at.child("node_modules").walk(name).listing) return true;
  return false;
}

function remedyFor(request: string, directory: string, resolver: Resolver, resolvers: Resolvers): string {
  const lenient = resolvers.with({ ...resolver.options, fullySpecified: false });
  const suggestion = suggestFor(directory, request, resolver, lenient);
  const suggested = suggestion && say.SUGGESTIONS[suggestion.kind](suggestion.request);
  if (suggested && suggestion.kind !== "nearest") return suggested;
  const alias = resolver.settings.alias.find((rule) => aliasMatches(rule, request));
  if (alias) return suggested ?? say.checkTheAlias(alias.name, alias.targets);
  // Where a bare request is a file first, it is a URL: in `url()`, `@import` or `new URL()`.
  const isUrl = resolver.settings.preferRelative;
  if (isUrl && request.startsWith("/")) return say.SERVER_ROOT;
  if (isRelative(request) || isAbsolute(request)) return suggested ?? say.CHECK_THE_PATH;
  const name = say.packageNameOf(request);
  if (isInstalled(name, directory, resolver)) return suggested ?? say.lookInsidePackage(name);
  if (/^(?:~|@)(?:\/|$)/.test(request)) return say.addAlias(request[0]);
  if (isUrl) return suggested ?? say.CHECK_THE_URL;
  // A package with a similar name is a weak hint: the wanted one may just not be installed.
  return [suggested, say.installPackage(name, resolver === resolvers.loader)].filter(Boolean).join(" Otherwise: ");
}

/** Why a request leads nowhere, and what to do about it. */
export function moduleFailure(
  request: string,
  directory: string,
  reason: string | undefined,
  where: { readonly resolver: Resolver; readonly resolvers: Resolvers; readonly context: string },
): Problem {
  const place = relativeRequest(where.context, directory).replace(/\/\.$/, "");
  const scheme = schemeOf(request);
  if (isBuiltin(request) && !where.resolver.settings.fallback.some((rule) => aliasMatches(rule, request))) {
    return say.moduleNotFound(request, place, say.replaceNodeModule(request.replace(/^node:/, "")), reason);
  }
  if (scheme === "file") return say.moduleNotFound(request, place, say.CHECK_THE_PATH, reason);
  if (scheme) return say.unknownScheme(request, scheme);
  if (reason) return say.moduleNotFound(request, place, say.CHECK_THE_PACKAGE, reason);
  const remedy = request.startsWith("#")
    ? say.CHECK_THE_IMPORTS
    : remedyFor(request, directory, where.resolver, where.resolvers);
  return say.moduleNotFound(request, place, remedy);
}

export function loaderFailure(name: string, directory: string, outcome: Outcome, resolvers: Resolvers): Problem {
  const reason = outcome.kind === "missing" ? outcome.reason : "An alias in resolveLoader turns it off.";
  return say.loaderNotFound(name, directory, remedyFor(name, directory, resolvers.loader, resolvers), reason);
}
