import type { Callback } from "./output";

/** What `condition && value` leaves in a list. */
export type Falsy = false | 0 | "" | null | undefined;

export type Alias = string | false | string[];

export interface ResolveOptions {
  alias?: Record<string, Alias> | { name: string; alias: Alias; onlyModule?: boolean }[];
  aliasFields?: (string | string[])[];
  /** Merged over the rest for requests of that type. `"..."` in its lists stands for the outer list. */
  byDependency?: Record<string, ResolveOptions>;
  cache?: boolean;
  cachePredicate?: Callback<[request: unknown], boolean>;
  cacheWithContext?: boolean;
  conditionNames?: string[];
  descriptionFiles?: string[];
  enforceExtension?: boolean;
  exportsFields?: string[];
  extensionAlias?: Record<string, string | string[]>;
  extensions?: string[];
  fallback?: ResolveOptions["alias"];
  fileSystem?: unknown;
  fullySpecified?: boolean;
  importsFields?: string[];
  mainFields?: (string | string[])[];
  mainFiles?: string[];
  modules?: string[];
  plugins?: unknown[];
  preferAbsolute?: boolean;
  preferRelative?: boolean;
  resolver?: unknown;
  restrictions?: (string | RegExp)[];
  roots?: string[];
  symlinks?: boolean;
  tsconfig?: boolean | string | Record<string, unknown>;
  unsafeCache?: boolean | Record<string, unknown>;
  useSyncFileSystemCalls?: boolean;
}

export type RuleCondition =
  | string
  | RegExp
  | ((value: string) => unknown)
  | RuleCondition[]
  | { and?: RuleCondition[]; or?: RuleCondition[]; not?: RuleCondition };

export interface RuleUseItem {
  loader?: string;
  options?: string | object;
  ident?: string;
}

export interface RuleUseInfo {
  resource?: string;
  realResource?: string;
  resourceQuery?: string;
  issuer?: string;
  compiler?: string;
}

export type RuleUse = string | RuleUseItem | ((info: RuleUseInfo) => RuleUse | Falsy) | (RuleUse | Falsy)[];

export interface Rule {
  assert?: Record<string, RuleCondition>;
  compiler?: RuleCondition;
  dependency?: RuleCondition;
  descriptionData?: Record<string, RuleCondition>;
  enforce?: "pre" | "post";
  exclude?: RuleCondition;
  extractSourceMap?: boolean;
  generator?: Record<string, unknown>;
  include?: RuleCondition;
  issuer?: RuleCondition;
  issuerLayer?: RuleCondition;
  layer?: string;
  loader?: string;
  mimetype?: RuleCondition;
  oneOf?: (Rule | Falsy)[];
  options?: string | object;
  parser?: Record<string, unknown>;
  phase?: RuleCondition;
  realResource?: RuleCondition;
  resolve?: ResolveOptions;
  resource?: RuleCondition;
  resourceFragment?: RuleCondition;
  resourceQuery?: RuleCondition;
  rules?: (Rule | Falsy)[];
  scheme?: RuleCondition;
  sideEffects?: boolean;
  test?: RuleCondition;
  type?: string;
  use?: RuleUse;
  with?: Record<string, RuleCondition>;
}

export type NoParse = string | RegExp | ((request: string) => boolean);

export interface ModuleOptions {
  /** Applied before `rules`. `"..."` stands for the built-in ones, and is the default. */
  defaultRules: (Rule | "...")[];
  rules: Rule[];
  noParse?: NoParse | NoParse[];
  /** By type. A module gets those of each prefix of its type: `javascript`, then `javascript/auto`. */
  parser: Record<string, Record<string, unknown>>;
  generator: Record<string, Record<string, unknown>>;
  unsafeCache: boolean | Callback<[module: unknown], boolean>;
}

export interface ModuleConfiguration extends Partial<Omit<ModuleOptions, "rules" | "defaultRules">> {
  rules?: (Rule | "..." | Falsy)[];
  defaultRules?: (Rule | "..." | Falsy)[];
  strictExportPresence?: boolean;
  strictThisContextOnImports?: boolean;
  exprContextCritical?: boolean;
  exprContextRecursive?: boolean;
  exprContextRegExp?: RegExp | boolean;
  exprContextRequest?: string;
  unknownContextCritical?: boolean;
  unknownContextRecursive?: boolean;
  unknownContextRegExp?: RegExp | boolean;
  unknownContextRequest?: string;
  wrappedContextCritical?: boolean;
  wrappedContextRecursive?: boolean;
  wrappedContextRegExp?: RegExp;
}
