import type { Features } from "../config/features";
import type { Options } from "../config/options";
import { DiagnosticError, type Problem } from "../diagnostics/diagnostic";
import type { Trace } from "../input/types";
import { allOf, andThen, type Eventually } from "../resolve/eventually";
import type { Package } from "../resolve/folder";
import { Lookups } from "../resolve/lookups";
import {
  absolutify,
  contextify,
  isAbsolute,
  joinResource,
  relativeRequest,
  splitResource,
  type ResourceParts,
} from "../resolve/request-text";
import type { Resolvers } from "../resolve/resolvers";
import { LoaderFinder } from "./find-loader";
import { chainOf, type InlineRequest } from "./inline-request";
import { emptyVerdict, ModuleRules, type Verdict } from "./module-rules";
import {
  isUrlFromLoader,
  MODULE_TYPES,
  needsTranspiling,
  TRANSPILE_LOADER,
  typeOf,
  type TypeQuestion,
} from "./module-type";
import { declaredSideEffects } from "./side-effects";
import type { LoaderUse, ModuleRequest, Plan, Recipe } from "./types";

/** A file, a `data:` URI (which is then the `path`), or nothing but perhaps a query, as in `loader!?x`. */
export interface Subject extends ResourceParts {
  readonly mimetype?: string;
}

/** The inline part of a request, with its loaders found. */
export interface Inline extends Pick<InlineRequest, "matchResource" | "prefix"> {
  readonly loaders: readonly LoaderUse[];
}

interface Known {
  readonly plan: Plan;
  readonly lookups: Lookups;
}

/** All that goes into one recipe. */
interface Draft {
  readonly subject: Subject;
  readonly resource: string;
  readonly request: ModuleRequest;
  readonly inline: Inline;
  readonly owner: Package | undefined;
  readonly matchResource: string | undefined;
  /** The path that the rules saw. */
  readonly matched: string;
  readonly verdict: Verdict;
}

export const NOT_INLINE: Inline = { prefix: "", loaders: [] };
const NO_LOADERS: readonly LoaderUse[] = [];
const FORCED_TYPE = /\.webpack\[([^\]]+)\]$/;

const extractsStyles = ({ loader }: LoaderUse): boolean =>
  /(?:mini-css-extract|extract-text-webpack)-plugin/.test(loader);

const messages = (): typeof import("../diagnostics/catalogue/load") => require("../diagnostics/catalogue/load");
const refuse = (problem: Problem): DiagnosticError => new DiagnosticError([problem]);

/** Applies the rules to resolved requests, and remembers the results. */
export class Recipes {
  readonly loaderFinder: LoaderFinder;
  private readonly rules: ModuleRules;
  /** By the circumstances of a request, then by its resource. */
  private readonly known = new Map<string, Map<string, Known>>();
  private readonly byIdentifier = new Map<string, Known>();

  constructor(
    private readonly options: Options,
    features: Features,
    private readonly resolvers: Resolvers,
  ) {
    this.rules = new ModuleRules(options.module);
    this.loaderFinder = new LoaderFinder(resolvers, features.loaderSuffixes, this.rules.references);
  }

  get dependOnIssuer(): boolean {
    return this.rules.dependOnIssuer;
  }

  /** Throws, or rejects with, a `DiagnosticError`. */
  planFor(subject: Subject, request: ModuleRequest, inline: Inline, trace: Trace): Eventually<Plan> {
    const circumstances = this.circumstancesOf(request, inline);
    let byResource = this.known.get(circumstances);
    if (!byResource) this.known.set(circumstances, (byResource = new Map()));
    const key = subject.query || subject.fragment ? joinResource(subject) : subject.path;
    const known = byResource.get(key);
    if (known) {
      known.lookups.recordIn(trace);
      return known.plan;
    }
    const lookups = new Lookups();
    const remember = (recipe: Recipe): Plan => {
      const first = this.byIdentifier.get(recipe.identifier);
      const plan: Plan = first?.plan ?? { kind: "module", recipe };
      if (first) lookups.include(first.lookups);
      else this.byIdentifier.set(recipe.identifier, { plan, lookups });
      byResource.set(key, { plan, lookups });
      return plan;
    };
    try {
      const plan = andThen(this.make(subject, request, inline, lookups), remember);
      return plan instanceof Promise ? plan.finally(() => lookups.recordIn(trace)) : plan;
    } finally {
      lookups.recordIn(trace);
    }
  }

  forget(): void {
    this.known.clear();
    this.byIdentifier.clear();
  }

  private circumstancesOf(request: ModuleRequest, inline: Inline): string {
    const { dependencyType, issuer, attributes } = request;
    const layer = request.layer ?? issuer?.layer;
    const importer = this.rules.dependOnIssuer ? issuerOf(request) : undefined;
    if (inline === NOT_INLINE && !layer && !attributes && importer === undefined) return dependencyType;
    const match = inline.matchResource && [request.directory, inline.matchResource];
    return JSON.stringify([dependencyType, layer, attributes, importer, match, inline.prefix, chainOf(inline.loaders)]);
  }

  private make(subject: Subject, request: ModuleRequest, inline: Inline, lookups: Lookups): Eventually<Recipe> {
    const isData = subject.mimetype !== undefined;
    const scope = !isData && isAbsolute(subject.path) ? this.resolvers.folders.around(subject.path).scope : undefined;
    lookups.include(scope?.lookups);
    const owner = scope?.package;
    if (owner?.fault !== undefined) {
      const { brokenPackage } =
        require("../diagnostics/catalogue/resolve") as typeof import("../diagnostics/catalogue/resolve");
      throw refuse(brokenPackage(owner.path, owner.fault));
    }

    const forcedType = inline.matchResource && FORCED_TYPE.exec(inline.matchResource)?.[1];
    const matchResource =
      inline.matchResource && absolutify(request.directory, inline.matchResource.replace(FORCED_TYPE, ""));
    const seen = matchResource === undefined ? subject : splitResource(matchResource);
    const verdict = forcedType
      ? { ...emptyVerdict(), type: forcedType, typeIsChosen: true }
      : this.judge(seen, subject, request, owner);
    // With `!!` the inline loaders have the last word, and what they give is a script.
    if (inline.prefix === "!!" && inline.loaders.length > 0 && !matchResource) verdict.type = undefined;

    const resource = isData ? subject.path : joinResource(subject);
    const draft = { subject, resource, request, inline, owner, matchResource, matched: seen.path, verdict };
    if (verdict.pre.length + verdict.normal.length + verdict.post.length === 0)
      return this.assemble(draft, NO_LOADERS, NO_LOADERS, NO_LOADERS);
    return this.withLoaders(draft, lookups);
  }

  private withLoaders(draft: Draft, lookups: Lookups): Eventually<Recipe> {
    const { verdict } = draft;
    const { prefix } = draft.inline;
    const groups = [
      prefix === "!!" ? [] : verdict.post,
      prefix ? [] : verdict.normal,
      prefix.length > 1 ? [] : verdict.pre,
    ];
    const found = groups.map((group) =>
      allOf(group.map((use) => this.loaderFinder.find(use, this.options.context, lookups))),
    );
    return andThen(allOf(found), ([post, normal, pre]) => this.assemble(draft, post, normal, pre));
  }

  private judge(seen: ResourceParts, subject: Subject, request: ModuleRequest, owner: Package | undefined): Verdict {
    const isMatched = seen !== subject;
    return this.rules.judge({
      resource: seen.path,
      realResource: subject.path,
      resourceQuery: seen.query,
      resourceFragment: seen.fragment,
      scheme: subject.mimetype === undefined ? undefined : "data",
      mimetype: isMatched ? "" : (subject.mimetype ?? ""),
      dependency: request.dependencyType,
      attributes: request.dependencyType.startsWith("css-") ? undefined : request.attributes,
      descriptionData: isMatched ? undefined : owner?.data,
      issuer: this.rules.dependOnIssuer ? issuerOf(request) : "",
      issuerLayer: request.layer ?? request.issuer?.layer ?? "",
      compiler: this.options.name,
      root: this.options.context,
    });
  }

  private assemble(
    draft: Draft,
    post: readonly LoaderUse[],
    normal: readonly LoaderUse[],
    pre: readonly LoaderUse[],
  ): Recipe {
    const { subject, resource, request, inline, matchResource, verdict } = draft;
    const { dependencyType } = request;
    // Under `!=!` the inline loaders make the file that the rules' loaders were chosen for.
    let main = normal;
    if (inline.loaders.length > 0)
      main = matchResource === undefined ? inline.loaders.concat(normal) : normal.concat(inline.loaders);
    const question: TypeQuestion = {
      path: draft.matched,
      mimetype: matchResource === undefined ? subject.mimetype : undefined,
      dependencyType,
      verdict,
      loaders: matchResource === undefined ? main : normal,
      experiments: this.options.experiments,
    };
    const type = typeOf(question);
    if (!MODULE_TYPES.includes(type)) throw refuse(messages().unknownType(type, MODULE_TYPES));
    if (isUrlFromLoader(question)) main = [withPlainExport(main[0]), ...main.slice(1)];
    const transpile = needsTranspiling(question, type);
    // `post` loaders expect JavaScript, so then the built-in step takes its place in the chain.
    if (transpile && post.length > 0) main = [TRANSPILE_LOADER, ...main];
    const loaders = post.length + main.length + pre.length === 0 ? NO_LOADERS : [...post, ...main, ...pre];

    const layer = verdict.layer ?? request.layer ?? request.issuer?.layer;
    const attributes = dependencyType.startsWith("css-import") ? request.attributes : undefined;
    const conditions = attributes ? `|${JSON.stringify(attributes)}` : "";
    const whole = loaders.length > 0 ? chainOf(loaders) + resource : resource;
    const before = type === "javascript/auto" ? "" : `${type}|`;
    const after = conditions + this.variantOf(draft, type) + (layer ? `|${layer}` : "");
    const shortResource = this.shorten(subject, resource);
    const match = matchResource === undefined ? "" : `${matchResource}!=!`;
    const name = `${layer ? `(${layer})/` : ""}${this.shortChain(match, inline.loaders)}${shortResource}${conditions}`;
    const qualifiedName = before + this.shortChain(match, loaders) + shortResource + after;
    const isFile = subject.mimetype === undefined && subject.path !== "";

    const recipe: Recipe = {
      identifier: before + match + whole + after,
      name,
      qualifiedName: qualifiedName === name ? undefined : qualifiedName,
      type,
      layer,
      resource,
      path: isFile ? subject.path : undefined,
      query: subject.query,
      fragment: subject.fragment,
      matchResource,
      loaders,
      parser: this.rules.settingsFor("parser", type, verdict.parser),
      generator: this.rules.settingsFor("generator", type, verdict.generator),
      resolve: verdict.resolve as Recipe["resolve"],
      sideEffects: verdict.sideEffects ?? declaredSideEffects(draft.owner, subject.path),
      noParse: this.rules.skipsParsing(whole),
      transpile: transpile && post.length === 0,
      extractSourceMap: verdict.extractSourceMap,
      attributes,
    };
    if (!loaders.some(extractsStyles)) return recipe;
    return (require("./extraction") as typeof import("./extraction")).adaptForExtraction(recipe, this.options);
  }

  /**
   * An asset or a stylesheet has no state, so each way to read it is a module of its own: one importer may want a file
   * inlined, or a sheet as an object, and the next may not. A script must stay one module.
   */
  private variantOf({ request, verdict: { parser, generator } }: Draft, type: string): string {
    const mayVary = (parser || generator) && (this.rules.dependOnRequest || request.attributes?.type);
    if (!mayVary || !/^(?:asset|css)/.test(type)) return "";
    const text = JSON.stringify([parser, generator], (_key, value: unknown) =>
      typeof value === "object" ? value : String(value).replaceAll(this.options.context, ""),
    );
    return `|${(require("node:crypto") as typeof import("node:crypto")).hash("sha1", text).slice(0, 8)}`;
  }

  private shortChain(match: string, uses: readonly LoaderUse[]): string {
    return match || uses.length > 0 ? contextify(this.options.context, match + chainOf(uses)) : "";
  }

  private shorten(subject: Subject, resource: string): string {
    if (subject.mimetype !== undefined || !isAbsolute(subject.path)) return resource;
    return relativeRequest(this.options.context, subject.path) + subject.query + subject.fragment;
  }
}

function issuerOf({ issuer }: ModuleRequest): string {
  return issuer?.matchResource === undefined ? (issuer?.path ?? "") : splitResource(issuer.matchResource).path;
}

/** `new URL()` needs the address itself, not a namespace with the address as its default. */
function withPlainExport(use: LoaderUse): LoaderUse {
  const { options, ident } = use;
  if (typeof options === "object")
    return { ...use, options: { ...options, esModule: false }, ident: ident && `${ident}~url` };
  if (options?.startsWith("{"))
    return { ...use, options: options.replace(/,?\s*}\s*$/, ',"esModule":false}').replace("{,", "{") };
  return { ...use, options: `${options ? `${options}&` : ""}esModule=false` };
}
