import type { ResolveOptions } from "../config/shapes/module";
import { isAbsolute, isRelative } from "./request-text";

export interface AliasRule {
  readonly name: string;
  readonly targets: readonly (string | false)[];
  /** Written with `$`: it does not match `name/more`. */
  readonly exact: boolean;
  /** It has a wildcard, names an absolute path or ends in a slash, all of which the fast path leaves alone. */
  readonly intricate: boolean;
}

type Field = string | readonly string[];

/** Resolve options with enhanced-resolve's defaults filled in. */
export interface Settings {
  readonly alias: readonly AliasRule[];
  readonly fallback: readonly AliasRule[];
  readonly aliasFields: readonly Field[];
  readonly exportsFields: readonly Field[];
  readonly mainFields: readonly Field[];
  readonly mainFiles: readonly string[];
  readonly conditions: ReadonlySet<string>;
  readonly extensions: readonly string[];
  readonly extensionAlias: readonly (readonly [string, readonly string[]])[];
  /** An absolute folder, or names that are looked for together in each folder on the way up. */
  readonly modules: readonly (string | readonly string[])[];
  readonly roots: readonly string[];
  readonly restrictions: readonly (string | RegExp)[];
  readonly fullySpecified: boolean;
  readonly preferRelative: boolean;
  readonly preferAbsolute: boolean;
  readonly symlinks: boolean;
  /** Some option bears on every request in a way that only enhanced-resolve knows. */
  readonly needsReference: boolean;
  /** Where a bare request leads does not depend on folders that hold neither a package.json nor packages. */
  readonly sharesBareRequests: boolean;
}

const REFERENCE_ONLY = [
  "enforceExtension",
  "extensionAliasForExports",
  "fileSystem",
  "packageMap",
  "pnpApi",
  "resolver",
  "resolveToContext",
  "tsconfig",
];

function aliasRules(alias: ResolveOptions["alias"]): AliasRule[] {
  const listed = Array.isArray(alias)
    ? alias
    : Object.entries(alias ?? {}).map(([key, target]) => ({
        name: key.replace(/\$$/, ""),
        alias: target,
        onlyModule: key.endsWith("$"),
      }));
  return listed.map(({ name, alias: target, onlyModule }) => ({
    name,
    targets: [target].flat(),
    exact: Boolean(onlyModule),
    intricate: name.includes("*") || isAbsolute(name) || /[\\/]$/.test(name),
  }));
}

function groupModules(modules: readonly string[]): Settings["modules"] {
  const groups: (string | string[])[] = [];
  for (const entry of new Set(modules)) {
    const last = groups.at(-1);
    if (isAbsolute(entry)) groups.push(entry);
    else if (Array.isArray(last)) last.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

export function settingsOf(options: ResolveOptions): Settings {
  const alias = aliasRules(options.alias);
  const fallback = aliasRules(options.fallback);
  const { extensions = [".js", ".json", ".node"], mainFiles = ["index"], roots = [] } = options;
  const modules = [options.modules ?? "node_modules"].flat();
  const mainFields = options.mainFields ?? ["main"];
  const targets = [...alias, ...fallback].flatMap((rule) => rule.targets);
  const needsReference =
    REFERENCE_ONLY.some((name) => (options as Record<string, unknown>)[name]) ||
    Boolean(process.versions.pnp) ||
    Boolean(options.plugins?.some(Boolean)) ||
    String(options.descriptionFiles ?? "package.json") !== "package.json" ||
    [...extensions, ...mainFiles].some((name) => name === "" || /[\\/]/.test(name)) ||
    [...modules, ...roots, ...mainFields.flat()].some((name) => typeof name !== "string") ||
    modules.some((name) => !isAbsolute(name) && name.includes("\\")) ||
    targets.some((target) => target !== false && typeof target !== "string");
  return {
    alias,
    fallback,
    aliasFields: options.aliasFields ?? [],
    exportsFields: options.exportsFields ?? ["exports"],
    mainFields,
    mainFiles,
    conditions: new Set(options.conditionNames),
    extensions,
    extensionAlias: Object.entries(options.extensionAlias ?? {}).map(([from, to]) => [from, [to].flat()]),
    modules: groupModules(modules.map(String)),
    roots,
    restrictions: options.restrictions ?? [],
    fullySpecified: Boolean(options.fullySpecified),
    preferRelative: Boolean(options.preferRelative),
    preferAbsolute: Boolean(options.preferAbsolute),
    symlinks: options.symlinks !== false,
    needsReference,
    sharesBareRequests:
      !needsReference &&
      !options.preferRelative &&
      !targets.some((target) => target !== false && isRelative(target)) &&
      modules.every((name) => isAbsolute(name) || !/\/|^\.\.?$/.test(name)),
  };
}

export function aliasMatches({ name, exact }: AliasRule, request: string): boolean {
  return request === name || (!exact && request.startsWith(name) && request[name.length] === "/");
}

/** Never false for a request or a path that the rule matches. */
export function aliasMayMatch(rule: AliasRule, request: string): boolean {
  if (!rule.intricate) return aliasMatches(rule, request);
  const forward = (text: string): string => text.replaceAll("\\", "/");
  const [start, ...rest] = forward(rule.name).split("*");
  return (
    forward(request).startsWith(start.replace(/\/$/, "")) && request.endsWith(rest.at(-1)?.replace(/.*\//, "") ?? "")
  );
}
