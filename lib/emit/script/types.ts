import type { Id } from "../../chunk/types";
import type { Scope } from "../../link/types";
import type { RuntimeFeature } from "../../runtime/features";
import type { Code } from "../code";

/** The code of one scope. A later build gives the same object for as long as the code is the same. */
export interface RenderedScope {
  readonly scope: Scope;
  /** Statements. In the module table they are the body of a function called with the exports as `this`. */
  readonly body: Code;
  /**
   * The names that `body` has for the module, its exports and the require function, in that order, less any
   * unused ones at the end.
   */
  readonly parameters: readonly string[];
  /** `body` must run in strict mode. It has no directive of its own for that. */
  readonly strict: boolean;
  /** `body` reads the top-level `this`, so it cannot be an arrow function's. */
  readonly usesThis: boolean;
  readonly needs: ReadonlySet<RuntimeFeature>;
  /** What a module table last wrote before it. */
  head: { readonly id: Id; readonly declaresStrict: boolean; readonly text: string } | undefined;
}

/** An entry module's scope, rendered to stand directly in its chunk with no place in the module table. */
export interface InlinedScope extends RenderedScope {
  /**
   * When asked for `"bindings"`: each export's name and a variable that `body` declares, fit for
   * `export { variable as name }`.
   */
  readonly exports: readonly (readonly [name: string, expression: string])[];
  /** Requests of `module` externals to re-export with `export * from`. Only when asked for `"bindings"`. */
  readonly starExports: readonly string[];
  /** `body` awaits at its top level. Only when asked for `"bindings"`, or when the output is an ES module. */
  readonly awaits: boolean;
}

/**
 * How an inlined entry gives its exports: not at all, on a `__webpack_exports__` object that the chunk declares
 * before `body`, or as top-level variables.
 */
export type InlineExports = "none" | "object" | "bindings";
