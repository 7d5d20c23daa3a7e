import type { Entry } from "../config/features";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { SourceMap } from "../input/types";
import type { EmittedFile, Recipe } from "../load/types";
import type { Asset } from "../scan/asset/types";
import type { Stylesheet } from "../scan/css/types";
import type { Facts } from "../scan/facts";

/** A module that the bundle leaves to its surroundings. */
export interface External {
  /** An `externalsType`, with `module-import` and the like already decided. */
  readonly type: string;
  /** As configured: a name, a name with a property path, or one of those for each format. */
  readonly request: string | readonly string[] | Readonly<Record<string, string | readonly string[]>>;
  /**
   * For the types that the chunk's wrapper must supply (`amd`, `umd`, `system`, `module` and their kin): the free
   * variable that the module's source reads. For `module` it is the namespace object.
   */
  readonly variable?: string;
  readonly attributes?: Readonly<Record<string, string>>;
  /** `module.exports` is a promise of the exports, which importers await. */
  readonly async: boolean;
  /** Every importer guards it with `try`. */
  readonly optional: boolean;
}

/**
 * One module. Its identity lasts for as long as it stays in the graph. Only the graph changes it, when it
 * commits an update, and then `version` grows.
 *
 * Every module has a script. For contexts, externals, assets and stylesheets it is generated text, scanned like
 * any other, so that linking and rendering know scripts and JSON alone.
 */
export interface Module {
  readonly kind: "file" | "context" | "external" | "empty";
  /** Made up for the kinds that have no file. */
  readonly recipe: Recipe;
  readonly version: number;
  /** The text that the offsets in `facts` point into. */
  readonly source: string;
  /** From the loaders' result (`source`, or the stylesheet's text) to the original files. */
  readonly map: SourceMap | undefined;
  readonly facts: Facts;
  /** One for each of `facts.requests`. Undefined where it failed to resolve, or was ignored. */
  readonly targets: readonly (Module | undefined)[];
  /** What the rules, package.json or a loader declare. Undefined when none does. */
  readonly sideEffects: boolean | undefined;
  readonly stylesheet: Stylesheet | undefined;
  readonly asset: Asset | undefined;
  readonly external: External | undefined;
  /** Files from `emitFile`. */
  readonly emitted: readonly EmittedFile[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface EntryPoint {
  readonly name: string;
  readonly options: Entry;
  /** In the order that they run. The last one's exports are the entry's. */
  readonly modules: readonly Module[];
}

/** The graph as one build sees it. */
export interface Graph {
  readonly entries: readonly EntryPoint[];
  /** Every module reachable from the entries, in an order that does not depend on timing. */
  readonly modules: readonly Module[];
  /** The modules that are new, or whose `version` grew, since the last build. */
  readonly changed: ReadonlySet<Module>;
  /** Grows when the entries, the set of modules or any module's `targets` change. */
  readonly structureVersion: number;
  /** Those of the entries and of every module. */
  readonly diagnostics: readonly Diagnostic[];
}
