import path from "node:path";
import type { Module as EngineModule } from "../../graph/types";
import type { LoaderUse, Recipe } from "../../load/types";
import type { Compilation } from "../compilation";
import { errorFor, type WebpackError } from "../errors";
import { defineHooks, sync } from "../hooks/hook-set";
import { refuse, refuseChanges } from "../members/internals";
import type { Dependency } from "./dependency";
import { ListSet } from "./list-set";

const createModuleHooks = defineHooks(
  "NormalModule.getCompilationHooks(compilation)",
  {
    loader: sync<[any, NormalModule]>("loaderContext", "module"),
  },
  "beforeLoaders runLoaders beforeParse beforeSnapshot readResource readResourceForScheme processResult needBuild",
);

export type NormalModuleHooks = ReturnType<typeof createModuleHooks>;

export function requestOfLoader({ loader, options, ident }: LoaderUse): string {
  if (options === undefined) return loader;
  return typeof options === "string"
    ? `${loader}?${options}`
    : `${loader}?${ident ? `?${ident}` : JSON.stringify(options)}`;
}

/** The request with its inline loaders and none of the rules', in absolute paths. */
export function userRequestOf({ name, layer, resource, path: file }: Recipe, context: string): string {
  if (file === undefined || !name.includes("!")) return resource;
  const { absolutify, contextify } =
    require("../../resolve/request-text") as typeof import("../../resolve/request-text");
  const chain = name.slice(layer ? `(${layer})/`.length : 0, name.lastIndexOf(contextify(context, resource)));
  return chain.endsWith("!") ? absolutify(context, chain) + resource : resource;
}

let viewCount = 0;

/** A module as plugins and loaders see it. One object stands for it in every build of its compiler. */
export class Module {
  /** Plugins tell modules apart by it. */
  readonly debugId = ++viewCount;
  /** Undefined while its loaders run for the first time. */
  built: EngineModule | undefined;
  buildInfo: Record<string, any>;
  buildMeta: Record<string, any> = {};
  factoryMeta: { sideEffectFree?: boolean } | undefined;
  /** Set while its loaders run, so that what they add is part of their result. */
  loaderContext: any;
  private added: Record<"error" | "warning", WebpackError[]> = { error: [], warning: [] };
  private showsDiagnostics = true;

  constructor(
    public recipe: Recipe,
    public compilation: Compilation,
  ) {
    if (!recipe?.identifier) refuse("its own kind of Module");
    this.buildInfo = { fileDependencies: new ListSet(recipe.path === undefined ? [] : [recipe.path]) };
  }

  get type(): string {
    return this.recipe.type;
  }

  get layer(): string | null {
    return this.recipe.layer ?? null;
  }

  get context(): string | null {
    return this.recipe.path === undefined ? null : path.dirname(this.recipe.path);
  }

  get id(): string | number | null {
    return (this.built && this.compilation.engineChunkGraph?.moduleId(this.built)) ?? null;
  }

  /** Where webpack 1 to 3 kept them. What loaders add is known only if they ran for this compiler. */
  get fileDependencies(): ListSet<string> {
    return this.buildInfo.fileDependencies;
  }

  get issuer(): NormalModule | null {
    return this.compilation.moduleGraph.getIssuer(this);
  }

  get dependencies(): Dependency[] {
    return this.compilation.moduleGraph.dependenciesOf(this).filter(({ splitPoint }) => splitPoint === -1);
  }

  /** One for each split point. */
  get blocks(): { dependencies: Dependency[]; blocks: never[]; chunkName: string | undefined }[] {
    const all = this.compilation.moduleGraph.dependenciesOf(this);
    return (this.built?.facts.splitPoints ?? []).map(({ name }, index) => ({
      dependencies: all.filter(({ splitPoint }) => splitPoint === index),
      blocks: [],
      chunkName: name,
    }));
  }

  get error(): WebpackError | undefined {
    return this.built?.facts.format === "broken" ? this.getErrors()?.[0] : undefined;
  }

  identifier(): string {
    return this.recipe.identifier;
  }

  readableIdentifier(): string {
    return this.recipe.name;
  }

  nameForCondition(): string | null {
    return this.recipe.matchResource?.replace(/\?.*/s, "") ?? this.recipe.path ?? null;
  }

  libIdent({ context }: { context: string }): string {
    const { contextify } = require("../members/identifier") as typeof import("../members/identifier");
    return this.recipe.path === undefined
      ? this.recipe.name
      : contextify(context, userRequestOf(this.recipe, this.compilation.compiler.context));
  }

  getSourceTypes(): Set<string> {
    return new Set([this.built?.stylesheet ? "css" : "javascript", ...(this.built?.asset ? ["asset"] : [])]);
  }

  size(): number {
    const { built } = this;
    return built ? (built.asset?.size ?? Buffer.byteLength(built.stylesheet?.text ?? built.source)) : 0;
  }

  originalSource(): import("webpack-sources").Source | null {
    const { sourceOf } = require("../assets") as typeof import("../assets");
    const { built } = this;
    if (!built) return null;
    return sourceOf({ name: this.recipe.identifier, contents: built.stylesheet?.text ?? built.source, map: built.map });
  }

  assetNames(): string[] {
    return this.built?.emitted.map(({ name }) => name) ?? [];
  }

  getChunks(): ReturnType<Compilation["chunkGraph"]["getModuleChunks"]> {
    return this.compilation.chunkGraph.getModuleChunks(this);
  }

  get chunksIterable(): ReturnType<Module["getChunks"]> {
    return this.getChunks();
  }

  addError(error: WebpackError): void {
    if (this.loaderContext) this.loaderContext.emitError(error);
    else this.added.error.push(error);
  }

  addWarning(warning: WebpackError): void {
    if (this.loaderContext) this.loaderContext.emitWarning(warning);
    else this.added.warning.push(warning);
  }

  getErrors(): WebpackError[] | undefined {
    return this.problems("error");
  }

  getWarnings(): WebpackError[] | undefined {
    return this.problems("warning");
  }

  getNumberOfErrors(): number {
    return this.getErrors()?.length ?? 0;
  }

  getNumberOfWarnings(): number {
    return this.getWarnings()?.length ?? 0;
  }

  clearWarningsAndErrors(): void {
    this.added = { error: [], warning: [] };
    this.showsDiagnostics = false;
  }

  /** Its loaders are about to run again. */
  reset(): void {
    this.clearWarningsAndErrors();
    this.showsDiagnostics = true;
    this.buildInfo = { fileDependencies: this.buildInfo.fileDependencies };
    this.buildMeta = {};
    const { sideEffects } = this.recipe;
    this.factoryMeta = sideEffects === undefined ? undefined : { sideEffectFree: !sideEffects };
  }

  private problems(severity: "error" | "warning"): WebpackError[] | undefined {
    const own = (this.showsDiagnostics && this.built?.diagnostics) || [];
    const errors = own.filter((each) => each.severity === severity).map((each) => errorFor(each, this.compilation));
    errors.push(...this.added[severity]);
    return errors.length > 0 ? errors : undefined;
  }
}

refuseChanges(Module, "module", { methods: "addDependency addPresentationalDependency addBlock", properties: "id" });

/** Its file members are undefined for a context, an external or an empty module. */
export class NormalModule extends Module {
  userRequest = userRequestOf(this.recipe, this.compilation.compiler.context);

  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Module && (value.built?.kind ?? "file") === "file";
  }

  static getCompilationHooks(compilation: Compilation): NormalModuleHooks {
    return (compilation.moduleHooks ??= createModuleHooks());
  }

  get resource(): string | undefined {
    return (this.built?.kind ?? "file") === "file" ? this.recipe.resource : undefined;
  }

  get request(): string {
    return [...this.recipe.loaders.map(requestOfLoader), this.recipe.resource].join("!");
  }

  get rawRequest(): string {
    return this.compilation.moduleGraph.getIncomingConnections(this)[0]?.dependency.request ?? this.userRequest;
  }

  get matchResource(): string | undefined {
    return this.recipe.matchResource;
  }

  get loaders(): readonly LoaderUse[] {
    return this.recipe.loaders;
  }

  get resourceResolveData(): { path: string | undefined; query: string; fragment: string } {
    const { path, query, fragment } = this.recipe;
    return { path, query, fragment };
  }

  getResource(): string | null {
    return this.matchResource ?? this.resource ?? null;
  }
}
