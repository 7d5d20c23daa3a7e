import { checkShape, sameShape, type Shape } from "../config/shape";
import { type Diagnostic, DiagnosticError } from "../diagnostics/diagnostic";

type Catalogue = typeof import("../diagnostics/catalogue/plugins");

export const catalogue = (): Catalogue => require("../diagnostics/catalogue/plugins") as Catalogue;

/** Throws for a plugin's argument of the wrong shape, and gives the warnings about one that will do. */
export function checkArgument(place: string, value: unknown, shape: Shape): Diagnostic[] {
  const problems = checkShape(value, shape, place).filter(({ code }) => code !== "older-spelling");
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DiagnosticError(errors);
  return problems;
}

export type Pattern = string | RegExp | ((name: string) => unknown) | readonly Pattern[];

export interface Filter {
  test?: Pattern;
  include?: Pattern;
  exclude?: Pattern;
}

export const FILTER = sameShape("test include exclude", { items: "string regexp function", orOne: true });

/** A string matches the start of a name. `search` ignores the `lastIndex` that a global expression keeps. */
export function matches(pattern: Pattern, name: string): boolean {
  if (typeof pattern === "string") return name.startsWith(pattern);
  if (typeof pattern === "function") return Boolean(pattern(name));
  return Array.isArray(pattern) ? pattern.some((each) => matches(each, name)) : name.search(pattern as RegExp) >= 0;
}

export const passes = ({ test, include, exclude }: Filter, name: string): boolean =>
  (!test || matches(test, name)) && (!include || matches(include, name)) && !(exclude && matches(exclude, name));
