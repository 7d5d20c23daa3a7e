import type { Environment } from "../../config/options";

/** What a minifier is asked. Plain data, so that it can go to another thread. */
export interface Job {
  readonly module: boolean;
  /** The newest syntax that may be added. */
  readonly target: "es5" | "es2015" | "es2017" | "es2020" | "es2021";
  /** False only removes white space and shortens names. */
  readonly compress: boolean;
  readonly sourceMap: boolean;
}

export type Outcome =
  | {
      readonly text: string;
      readonly licences: readonly string[];
      readonly map: { readonly mappings: Uint8Array; readonly names: readonly string[] } | undefined;
    }
  /** `excerpt` is the code from where it went wrong. */
  | { readonly failure: string; readonly excerpt?: string };

export function targetFor(environment: Environment): Job["target"] {
  const { arrowFunction, destructuring, methodShorthand, spread, templateLiteral } = environment;
  if ([arrowFunction, environment.const, destructuring, methodShorthand, spread, templateLiteral].includes(false)) {
    return "es5";
  }
  if (environment.asyncFunction === false) return "es2015";
  if (!environment.optionalChaining || environment.bigIntLiteral === false) return "es2017";
  return environment.logicalAssignment ? "es2021" : "es2020";
}
