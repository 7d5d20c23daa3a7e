import { DiagnosticError } from "../diagnostics/diagnostic";
import { andThen, type Eventually } from "../resolve/eventually";
import type { Lookups } from "../resolve/lookups";
import { escapePath, guardFolders, isAbsolute, schemeOf, unescapePath } from "../resolve/request-text";
import type { Resolvers } from "../resolve/resolvers";
import { aliasMatches } from "../resolve/settings";
import type { FoundFile, Outcome } from "../resolve/types";
import type { References, RuleLoader } from "./rules/types";
import type { LoaderUse } from "./types";

const PACKAGE_NAME_ALONE = /^(?:@[^/]+\/)?[\w-][^/\\]*$/;

/** Turns the names of loaders into files. */
export class LoaderFinder {
  constructor(
    private readonly resolvers: Resolvers,
    private readonly suffixes: readonly string[],
    private readonly references: readonly References[],
  ) {}

  /** Throws, or rejects with, a `DiagnosticError`. */
  find(given: RuleLoader, directory: string, lookups: Lookups): Eventually<LoaderUse> {
    const isFile = isAbsolute(given.loader) && this.resolvers.folders.kindOf(given.loader) === "file";
    const text = isFile ? escapePath(given.loader) : guardFolders(directory, given.loader);
    const [, name, query] = /^((?:\0.|[^?])*)(?:\?(.*))?$/s.exec(text)!;
    return andThen(this.locate(name, directory, lookups), (outcome) => {
      if (outcome.kind !== "file") {
        const { loaderFailure } = require("./not-found") as typeof import("./not-found");
        throw new DiagnosticError([loaderFailure(name, directory, outcome, this.resolvers)]);
      }
      const options = given.options ?? (query ? unescapePath(query) : outcome.query.slice(1) || undefined);
      const use = { loader: outcome.path, ...this.optionsOf(name, options, given.ident) };
      const type = this.formatOf(outcome.path, lookups);
      return type ? { ...use, type } : use;
    });
  }

  private optionsOf(name: string, options: LoaderUse["options"], ident: string | undefined): Omit<LoaderUse, "loader"> {
    if (typeof options !== "string" || !options.startsWith("?")) return { options, ident };
    const named = options.slice(1);
    const referenced = this.references.find((references) => references.has(named))?.get(named);
    if (referenced) return { options: referenced as LoaderUse["options"], ident: named };
    const { unknownIdent } = require("../diagnostics/catalogue/load") as typeof import("../diagnostics/catalogue/load");
    throw new DiagnosticError([unknownIdent(name, named)]);
  }

  private locate(name: string, directory: string, lookups: Lookups): Eventually<Outcome> {
    const resolver = this.resolvers.loader;
    const resolve = (request: string): Eventually<Outcome> =>
      andThen(resolver.resolve(directory, request), (resolution) => {
        lookups.include(resolution.lookups);
        return resolution.outcome;
      });
    if (schemeOf(name) === "file") {
      return resolve(escapePath((require("node:url") as typeof import("node:url")).fileURLToPath(name)));
    }
    const isAliased = resolver.settings.alias.some((rule) => aliasMatches(rule, name));
    if (!PACKAGE_NAME_ALONE.test(name) || name.endsWith("-loader") || isAliased) return resolve(name);

    // webpack 1 let `less` stand for less-loader, which must not end in running Less itself as a loader.
    const firstOf = ([suffix, ...others]: readonly string[], otherwise: Outcome): Eventually<Outcome> =>
      suffix === undefined
        ? otherwise
        : andThen(resolve(name + suffix), (outcome) =>
            outcome.kind === "file" ? outcome : firstOf(others, otherwise),
          );
    return andThen(resolve(name), (plain) => {
      const isMeant = plain.kind === "file" && this.callsItselfLoader(plain, name);
      return firstOf(isMeant ? this.suffixes : [...this.suffixes, "-loader"], plain);
    });
  }

  private callsItselfLoader({ path }: FoundFile, name: string): boolean {
    const data = this.resolvers.folders.around(path).scope.package?.data;
    return (
      data?.name !== name ||
      Boolean(data.loader) ||
      /loader/i.test(JSON.stringify([name, data.description, data.keywords]))
    );
  }

  private formatOf(path: string, lookups: Lookups): LoaderUse["type"] {
    if (/\.[cm]js$/.test(path)) return path.endsWith(".mjs") ? "module" : "commonjs";
    const { scope } = this.resolvers.folders.around(path);
    lookups.include(scope.lookups);
    const type = scope.package?.data.type;
    return type === "module" || type === "commonjs" ? type : undefined;
  }
}
