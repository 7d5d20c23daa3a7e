import path from "node:path";
import { EXTENSIONS } from "../config/defaults/resolve";
import type { Options } from "../config/options";
import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Trace } from "../input/types";
import { andThen, type Eventually } from "../resolve/eventually";
import { escapePath, isAbsolute, isRelative, schemeOf } from "../resolve/request-text";
import type { Resolver } from "../resolve/resolver";
import type { Resolvers } from "../resolve/resolvers";
import { aliasMayMatch } from "../resolve/settings";
import type { Outcome } from "../resolve/types";
import { TRANSPILE_LOADER } from "./module-type";
import type { Tsconfigs } from "./tsconfig";
import type { ModuleRequest, Recipe } from "./types";

/** What the scanner writes for `__filename` in a request, so that facts hold no path. */
const OWN_FILE = "\0self";
const HOT_CLIENTS = path.join(__dirname, "../runtime/hot-clients");
/** The helpers that the built-in TypeScript step imports are a dependency of ours, not of the project. */
const TRANSPILER_HELPERS = "@oxc-project/runtime/helpers/";
const SOURCE_EXTENSIONS = new Map([
  [".js", [".ts", ".tsx", ".jsx"]],
  [".jsx", [".tsx"]],
  [".mjs", [".mts"]],
  [".cjs", [".cts"]],
]);

const isTypeScript = (recipe: Recipe): boolean => /\.(?:[cm]?ts|tsx)$/i.test(recipe.path ?? "");
export const usesTranspiler = ({ transpile, loaders }: Recipe): boolean =>
  transpile || loaders.some(({ loader }) => loader === TRANSPILE_LOADER.loader);

function requestOfFileUrl(text: string): string {
  try {
    const url = new URL(text);
    return escapePath((require("node:url") as typeof import("node:url")).fileURLToPath(url)) + url.search + url.hash;
  } catch (error) {
    const { invalidUri } =
      require("../diagnostics/catalogue/resolve") as typeof import("../diagnostics/catalogue/resolve");
    throw new DiagnosticError([invalidUri(text, (error as Error).message)]);
  }
}

/** Resolves the resource of a request: `resolve`, and what the bundler itself adds to it. */
export class ResourceFinder {
  /** Grows whenever an answer may depend on the very file that makes the request. */
  personalAnswers = 0;
  private readonly reordered = new Map<Resolver, Resolver>();

  constructor(
    private readonly options: Options,
    private readonly resolvers: Resolvers,
    private readonly tsconfigs: () => Tsconfigs,
  ) {}

  resolverFor({ dependencyType, issuer }: ModuleRequest): Resolver {
    const type = dependencyType.startsWith("css-import") ? "css-import" : dependencyType;
    return this.resolvers.normal(type, issuer?.resolve);
  }

  find(resource: string, request: ModuleRequest, trace: Trace): Eventually<Outcome> {
    const first = request.issuer?.transpile ? this.throughPaths(resource, request, trace) : undefined;
    if (first) return andThen(first, (outcome) => outcome ?? this.findDirectly(resource, request, trace));
    return this.findDirectly(resource, request, trace);
  }

  private findDirectly(resource: string, request: ModuleRequest, trace: Trace): Eventually<Outcome> {
    const outcome = this.resolve(resource[0] === "." ? resource : this.rewrite(resource, request), request, trace);
    if (!(outcome instanceof Promise) && outcome.kind !== "missing") return outcome;
    return andThen(outcome, (settled) =>
      settled.kind === "missing"
        ? andThen(this.lastResort(resource, request, trace), (other) => other ?? settled)
        : settled,
    );
  }

  private rewrite(resource: string, { issuer }: ModuleRequest): string {
    if (resource.startsWith(OWN_FILE) && issuer?.path) {
      this.personalAnswers++;
      return escapePath(issuer.path) + resource.slice(OWN_FILE.length);
    }
    if (resource.startsWith("webpack/hot/")) {
      const [, name, query] = /^webpack\/hot\/([^?]*?)(?:\.js)?(\?.*)?$/s.exec(resource)!;
      return escapePath(path.join(HOT_CLIENTS, `${name}.js`)) + (query ?? "");
    }
    return resource[4] === ":" && schemeOf(resource) === "file" ? requestOfFileUrl(resource) : resource;
  }

  private resolve(resource: string, request: ModuleRequest, trace: Trace): Eventually<Outcome> {
    const { issuer } = request;
    const isOwnSource = issuer?.transpile && (isRelative(resource) || isAbsolute(resource)) && isTypeScript(issuer);
    const resolver = isOwnSource ? this.typeScriptFirst(this.resolverFor(request)) : this.resolverFor(request);
    const isHelper = resource.startsWith(TRANSPILER_HELPERS) && issuer && usesTranspiler(issuer);
    const directory = isHelper ? __dirname : request.directory;
    const asker = resolver.hasPlugins
      ? { issuer: issuer?.path ?? "", issuerLayer: request.layer ?? issuer?.layer ?? null, compiler: this.options.name }
      : undefined;
    if (asker) this.personalAnswers++;
    const resolution = resolver.resolve(directory, resource, asker);
    if (resolution instanceof Promise)
      return resolution.then(({ outcome, lookups }) => (lookups.recordIn(trace), outcome));
    resolution.lookups.recordIn(trace);
    return resolution.outcome;
  }

  /** Beside a.ts, an a.js is what tsc once made of it. An order of the user's own is kept. */
  private typeScriptFirst(resolver: Resolver): Resolver {
    let reordered = this.reordered.get(resolver);
    if (!reordered) {
      const isDefault = String(resolver.settings.extensions) === String(EXTENSIONS);
      const extensions = [...new Set([".ts", ".tsx", ...EXTENSIONS])];
      reordered = isDefault ? this.resolvers.with({ ...resolver.options, extensions }) : resolver;
      this.reordered.set(resolver, reordered);
    }
    return reordered;
  }

  private firstOf(
    [candidate, ...others]: readonly string[],
    request: ModuleRequest,
    trace: Trace,
  ): Eventually<Outcome | undefined> {
    if (candidate === undefined) return undefined;
    return andThen(this.resolve(candidate, request, trace), (outcome) =>
      outcome.kind === "missing" ? this.firstOf(others, request, trace) : outcome,
    );
  }

  /** `paths` and `baseUrl` of the importer's tsconfig.json. An alias comes first. */
  private throughPaths(resource: string, request: ModuleRequest, trace: Trace): Eventually<Outcome | undefined> {
    const importer = request.issuer?.path;
    if (!importer || this.options.resolve.tsconfig === false || isRelative(resource) || isAbsolute(resource))
      return undefined;
    if (this.resolverFor(request).settings.alias.some((rule) => aliasMayMatch(rule, resource))) return undefined;
    const [, name, query] = /^([^?]*)(.*)$/s.exec(resource)!;
    const candidates = this.tsconfigs().for(importer, trace)?.candidatesFor(name) ?? [];
    const spellings = candidates.flatMap((candidate) => [escapePath(candidate), ...sourcesOf(escapePath(candidate))]);
    return this.firstOf(
      spellings.map((spelling) => spelling + query),
      request,
      trace,
    );
  }

  /** What a request that leads nowhere may still mean. Builds in which all requests resolve pay nothing for it. */
  private lastResort(resource: string, request: ModuleRequest, trace: Trace): Eventually<Outcome | undefined> {
    this.personalAnswers++;
    if (resource.startsWith("node:")) {
      const name = resource.slice("node:".length);
      const { alias, fallback } = this.resolverFor(request).settings;
      return this.firstOf([...alias, ...fallback].some((rule) => rule.name === name) ? [name] : [], request, trace);
    }
    const { issuer } = request;
    if (this.options.experiments.typescript === false || !issuer?.type.startsWith("javascript/")) return undefined;
    const sources = isTypeScript(issuer) ? sourcesOf(resource) : [];
    return andThen(this.firstOf(sources, request, trace), (outcome) =>
      outcome || issuer.transpile ? outcome : this.throughPaths(resource, request, trace),
    );
  }
}

/** TypeScript writes `./a.js` to mean a.ts. */
function sourcesOf(resource: string): string[] {
  const [, stem, extension, query = ""] = /^([^?]*)(\.\w+)(\?.*)?$/s.exec(resource) ?? [];
  return SOURCE_EXTENSIONS.get(extension)?.map((replacement) => stem + replacement + query) ?? [];
}
