import type { Features } from "../config/features";
import type { Options } from "../config/options";
import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Files, Trace } from "../input/types";
import { allOf, andThen, type Eventually } from "../resolve/eventually";
import { Lookups } from "../resolve/lookups";
import {
  contextify,
  escapePath,
  guardFolders,
  isAbsolute,
  relativeRequest,
  splitResource,
} from "../resolve/request-text";
import { Resolvers } from "../resolve/resolvers";
import type { Outcome } from "../resolve/types";
import { ResourceFinder, usesTranspiler } from "./find-resource";
import { chainOf, parseInlineRequest, withLongerResource, type InlineRequest } from "./inline-request";
import type { ModuleLoader } from "./module-loader";
import { NOT_INLINE, Recipes, type Inline } from "./recipes";
import type { Tsconfigs } from "./tsconfig";
import type { DirectoryPlan, Loaded, LoaderUse, LoadHooks, LoadServices, ModuleRequest, Plan, Recipe } from "./types";

type Failed = Extract<Plan, { kind: "failed" }>;

const IGNORED = { kind: "ignored" } as const;
/** Inline loaders, a `data:` URI, or no file at all. */
const IS_UNUSUAL = /!|^data:|^$|^\?/i;

const messages = (): typeof import("../diagnostics/catalogue/resolve") => require("../diagnostics/catalogue/resolve");

function failed(error: unknown): Failed {
  if (error instanceof DiagnosticError) return { kind: "failed", diagnostic: error.diagnostics[0] };
  throw error;
}

function orFailed<T>(work: () => Eventually<T>): Eventually<T | Failed> {
  try {
    const result = work();
    return result instanceof Promise ? result.catch(failed) : result;
  } catch (error) {
    return failed(error);
  }
}

/** From a request to a recipe, and from a recipe to the module's contents. */
export class ModuleFactory {
  readonly resolvers: Resolvers;
  private readonly finder: ResourceFinder;
  private knownRecipes: Recipes | undefined;
  private knownTsconfigs: Tsconfigs | undefined;
  private knownLoader: ModuleLoader | undefined;

  constructor(
    private readonly options: Options,
    private readonly features: Features,
    private readonly files: Files,
  ) {
    this.resolvers = new Resolvers(options, files);
    this.finder = new ResourceFinder(options, this.resolvers, () => this.tsconfigs);
  }

  /** Synchronous unless a plugin takes part. A remembered answer adds to one trace only once. */
  plan(request: ModuleRequest, trace: Trace, hooks: LoadHooks): Eventually<Plan> {
    if (hooks.beforeResolve || hooks.afterResolve) return this.planWithHooks(request, trace, hooks);
    return this.planAsAsked(request, trace);
  }

  /** Whether a module's requests lead where they would from any other in its folder, but for `personalAnswers`. */
  treatsAsAnyOther(issuer: Recipe): boolean {
    return issuer.layer === undefined && !this.recipes.dependOnIssuer && !usesTranspiler(issuer);
  }

  /** Grows whenever resolving looks at the very file that makes a request. */
  get personalAnswers(): number {
    return this.finder.personalAnswers;
  }

  planDirectory(request: ModuleRequest, trace: Trace): Eventually<DirectoryPlan> {
    if (this.isIgnored(request)) return IGNORED;
    const { findDirectories } = require("./plan-directory") as typeof import("./plan-directory");
    const { directory } = request;
    const inline = parseInlineRequest(guardFolders(directory, request.request));
    const question = { ...this.surroundingsOf(request), resource: inline.resource || ".", directory };
    return orFailed(() =>
      andThen(findDirectories(question, trace), (outcomes) =>
        andThen(this.findLoaders(inline, directory, trace), (loaders): DirectoryPlan => {
          const found = outcomes.filter((outcome) => outcome.kind === "file");
          const directories = [...new Set(found.map(({ path }) => path))];
          const { query = "", fragment = "" } = found[0] ?? {};
          return { kind: "directories", directories, query, fragment, prefix: inline.prefix + chainOf(loaders) };
        }),
      ),
    );
  }

  /** Loading it would be no more than reading and decoding the file. */
  isPlain({ loaders, path, transpile, type, extractSourceMap, parser }: Recipe): boolean {
    if (loaders.length > 0 || path === undefined || transpile || extractSourceMap || parser.parse) return false;
    return !type.startsWith("asset") && this.files.piped(path)?.map === undefined;
  }

  load(recipe: Recipe, services: LoadServices): Eventually<Loaded> {
    if (!this.knownLoader) {
      const { ModuleLoader } = require("./module-loader") as typeof import("./module-loader");
      this.knownLoader = new ModuleLoader(this.options, this.features, this.resolvers, () => this.tsconfigs);
    }
    return this.knownLoader.load(recipe, services);
  }

  /** Drops all that was learnt about the disk. */
  forget(): void {
    this.knownLoader = this.knownTsconfigs = undefined;
    this.resolvers.forget();
    this.knownRecipes?.forget();
  }

  /** Compiled on first use, since plugins such as vue-loader's rewrite the rules. */
  private get recipes(): Recipes {
    return (this.knownRecipes ??= new Recipes(this.options, this.features, this.resolvers));
  }

  private get tsconfigs(): Tsconfigs {
    const { Tsconfigs } = require("./tsconfig") as typeof import("./tsconfig");
    return (this.knownTsconfigs ??= new Tsconfigs(this.resolvers.folders));
  }

  private async planWithHooks(original: ModuleRequest, trace: Trace, hooks: LoadHooks): Promise<Plan> {
    const request = (await hooks.beforeResolve?.(original)) ?? original;
    if (!request) return IGNORED;
    const plan = await this.planAsAsked(request, trace);
    if (plan.kind !== "module") return plan;
    const recipe = (await hooks.afterResolve?.(plan.recipe, request)) ?? plan.recipe;
    if (!recipe) return IGNORED;
    return recipe === plan.recipe ? plan : { kind: "module", recipe };
  }

  private isIgnored({ request, directory }: ModuleRequest): boolean {
    const { ignore } = this.features;
    return ignore.length > 0 && ignore.some((ignores) => ignores(request, directory));
  }

  private planAsAsked(request: ModuleRequest, trace: Trace): Eventually<Plan> {
    if (this.isIgnored(request)) return IGNORED;
    // A fault in the rules is the configuration's, and so is thrown instead of being put on each request.
    const { recipes } = this;
    const text = request.request;
    if (!IS_UNUSUAL.test(text)) return orFailed(() => this.planResource(text, request, NOT_INLINE, recipes, trace));
    const isFile = isAbsolute(text) && !text.includes("\0") && this.resolvers.folders.kindOf(text) === "file";
    return this.planInline(
      parseInlineRequest(isFile ? escapePath(text) : guardFolders(request.directory, text)),
      request,
      trace,
    );
  }

  private planInline(inline: InlineRequest, request: ModuleRequest, trace: Trace): Eventually<Plan> {
    const attempt = orFailed(() =>
      andThen(this.findLoaders(inline, request.directory, trace), (loaders) => {
        const found = { matchResource: inline.matchResource, prefix: inline.prefix, loaders };
        return (
          this.planWithoutFile(inline.resource, request, found, trace) ??
          this.planResource(inline.resource, request, found, this.recipes, trace)
        );
      }),
    );
    return andThen(attempt, (plan) => {
      const longer = plan.kind === "failed" && withLongerResource(inline);
      return longer
        ? andThen(this.planInline(longer, request, trace), (other) => (other.kind === "failed" ? plan : other))
        : plan;
    });
  }

  private findLoaders({ loaders }: InlineRequest, directory: string, trace: Trace): Eventually<LoaderUse[]> {
    const find = (loader: string): Eventually<LoaderUse> => {
      const lookups = new Lookups();
      try {
        const use = this.recipes.loaderFinder.find({ loader }, directory, lookups);
        return use instanceof Promise ? use.finally(() => lookups.recordIn(trace)) : use;
      } finally {
        lookups.recordIn(trace);
      }
    };
    return allOf(loaders.map(find));
  }

  private planWithoutFile(
    resource: string,
    request: ModuleRequest,
    inline: Inline,
    trace: Trace,
  ): Eventually<Plan> | undefined {
    if (/^data:/i.test(resource)) {
      const mimetype = (require("./data-uri") as typeof import("./data-uri")).mimetypeOf(resource);
      if (mimetype === undefined) throw new DiagnosticError([messages().invalidUri(resource, "it has no comma.")]);
      return this.recipes.planFor({ path: resource, query: "", fragment: "", mimetype }, request, inline, trace);
    }
    if (resource !== "" && !resource.startsWith("?")) return undefined;
    if (inline.loaders.length === 0 && !inline.matchResource) throw new DiagnosticError([messages().emptyRequest()]);
    return this.recipes.planFor(splitResource(resource), request, inline, trace);
  }

  private planResource(
    resource: string,
    request: ModuleRequest,
    inline: Inline,
    recipes: Recipes,
    trace: Trace,
  ): Eventually<Plan> {
    return andThen(this.finder.find(resource, request, trace), (outcome) => {
      if (outcome.kind === "file") return recipes.planFor(outcome, request, inline, trace);
      // An empty module is no address.
      if (outcome.kind === "empty" && request.dependencyType === "url")
        return this.planWithoutFile("data:,", request, NOT_INLINE, trace)!;
      return this.planNothing(resource, request, outcome);
    });
  }

  private planNothing(resource: string, request: ModuleRequest, outcome: Outcome): Plan {
    const { directory } = request;
    const { context } = this.options;
    if (outcome.kind === "missing") {
      const { moduleFailure } = require("./not-found") as typeof import("./not-found");
      return {
        kind: "failed",
        diagnostic: moduleFailure(resource, directory, outcome.reason, this.surroundingsOf(request)),
      };
    }
    const name = `${contextify(context, resource)} (ignored in ${relativeRequest(context, directory)})`;
    return { kind: "empty", identifier: `ignored|${directory}|${resource}`, name };
  }

  private surroundingsOf(request: ModuleRequest): Parameters<typeof import("./not-found").moduleFailure>[3] {
    return { resolver: this.finder.resolverFor(request), resolvers: this.resolvers, context: this.options.context };
  }
}
