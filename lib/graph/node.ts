import type { Diagnostic } from "../diagnostics/diagnostic";
import type { SourceMap, Trace } from "../input/types";
import type { EmittedFile, Loaded, Plan, Recipe } from "../load/types";
import type { Asset } from "../scan/asset/types";
import type { Stylesheet } from "../scan/css/types";
import type { Facts } from "../scan/facts";
import type { ScanOptions } from "../scan/options";
import type { Context } from "./contexts/plan";
import type { External, Module } from "./types";

export const NONE: readonly never[] = Object.freeze([]);
const NO_SETTINGS = Object.freeze({});

/** What a request leads to, before anything is read. */
export type Blueprint =
  | Extract<Plan, { kind: "module" }>
  | { readonly kind: "empty"; readonly recipe: Recipe }
  | { readonly kind: "external"; readonly recipe: Recipe; readonly external: External }
  | { readonly kind: "context"; readonly recipe: Recipe; readonly context: Context };

export type Outcome = Blueprint | Extract<Plan, { kind: "ignored" | "failed" }>;

export interface LoadResult extends Loaded {
  /** A loader has loaded or run other modules, so all of the configuration had a say in the result. */
  readonly isNested?: boolean;
}

/** What loading and scanning a blueprint gave. */
export interface Content {
  readonly source: string;
  readonly facts: Facts;
  /** Absent for generated scripts. */
  readonly scanOptions?: ScanOptions;
  /** Absent for a plain file, which depends on nothing but itself. */
  readonly loaded?: LoadResult;
  /** Absent for a plain file. For a context, `directories` holds every folder that was listed. */
  readonly trace?: Trace;
  /** It must be made again in every build. */
  readonly volatile?: boolean;
  readonly stylesheet?: Stylesheet;
  readonly asset?: Asset;
  readonly diagnostics?: readonly Diagnostic[];
}

/** The graph's own, writable side of a module. It is plain data, so the disk cache can store it. */
export interface Node extends Module {
  blueprint: Blueprint;
  /** The folder that its requests are resolved from. */
  readonly directory: string;
  /** Undefined until its first commit, as are `source` and `facts`. */
  content: Content;
  recipe: Recipe;
  version: number;
  source: string;
  map: SourceMap | undefined;
  facts: Facts;
  targets: readonly (Node | undefined)[];
  sideEffects: boolean | undefined;
  stylesheet: Stylesheet | undefined;
  asset: Asset | undefined;
  emitted: readonly EmittedFile[];
  diagnostics: readonly Diagnostic[];
}

export function createNode(blueprint: Blueprint, directory: string): Node {
  return {
    kind: blueprint.kind === "module" ? "file" : blueprint.kind,
    blueprint,
    directory,
    content: undefined as never,
    recipe: blueprint.recipe,
    version: 0,
    source: "",
    map: undefined,
    facts: undefined as never,
    targets: NONE,
    sideEffects: undefined,
    stylesheet: undefined,
    asset: undefined,
    external: blueprint.kind === "external" ? blueprint.external : undefined,
    emitted: NONE,
    diagnostics: NONE,
  };
}

export function setContent(node: Node, blueprint: Blueprint, content: Content): void {
  node.blueprint = blueprint;
  node.recipe = blueprint.recipe;
  node.content = content;
  node.source = content.source;
  node.facts = content.facts;
  node.map = content.loaded?.map;
  node.sideEffects = content.loaded?.sideEffects ?? blueprint.recipe.sideEffects;
  node.stylesheet = content.stylesheet;
  node.asset = content.asset;
  node.emitted = content.loaded?.emitted ?? NONE;
}

/** The recipe of a module whose script is generated. */
export function madeUpRecipe(identifier: string, name: string, layer?: string): Recipe {
  return {
    identifier,
    name,
    type: "javascript/dynamic",
    layer,
    resource: "",
    path: undefined,
    query: "",
    fragment: "",
    loaders: NONE,
    parser: NO_SETTINGS,
    generator: NO_SETTINGS,
    noParse: false,
    transpile: false,
  };
}
