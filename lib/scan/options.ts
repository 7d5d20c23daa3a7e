import type { Features } from "../config/features";
import type { Options } from "../config/options";
import type { Recipe } from "../load/types";
import type { ContextMode } from "./requests";

type NodeSetting = boolean | string | undefined;

export interface NodeSettings {
  readonly global?: NodeSetting;
  readonly __filename?: NodeSetting;
  readonly __dirname?: NodeSetting;
}

/** The part of `module.parser.javascript` that scanning reads. A switch is on unless it is false. */
export interface ParserSettings {
  readonly amd?: unknown;
  readonly browserify?: boolean;
  readonly commonjs?: boolean;
  readonly commonjsMagicComments?: boolean;
  readonly createRequire?: boolean | string;
  readonly dynamicImportMode?: ContextMode;
  readonly dynamicImportPrefetch?: boolean | number;
  readonly dynamicImportPreload?: boolean | number;
  readonly dynamicImportFetchPriority?: string | false;
  readonly dynamicUrl?: boolean;
  readonly exprContextCritical?: boolean;
  readonly exprContextRecursive?: boolean;
  readonly exprContextRegExp?: RegExp | boolean;
  readonly exprContextRequest?: string;
  readonly harmony?: boolean;
  readonly import?: boolean;
  readonly importMeta?: boolean | string | Readonly<Record<string, boolean>>;
  readonly importMetaContext?: boolean;
  readonly node?: NodeSettings | false;
  readonly overrideStrict?: "strict" | "non-strict";
  readonly requireContext?: boolean;
  readonly requireEnsure?: boolean;
  readonly requireInclude?: boolean;
  readonly requireJs?: boolean;
  readonly strictModeViolations?: "warn" | "error" | false;
  readonly system?: boolean;
  readonly unknownContextCritical?: boolean;
  readonly unknownContextRecursive?: boolean;
  readonly unknownContextRegExp?: RegExp | boolean;
  readonly unknownContextRequest?: string;
  readonly url?: boolean | "relative";
  readonly worker?: boolean | readonly string[];
  readonly wrappedContextCritical?: boolean;
  readonly wrappedContextRecursive?: boolean;
  readonly wrappedContextRegExp?: RegExp;
}

/** Everything that facts depend on besides the source. Plain data. */
export interface ScanOptions {
  readonly type: string;
  readonly parser: ParserSettings;
  readonly noParse: boolean;
  /** The value of `__resourceQuery` and `__resourceFragment`. */
  readonly query: string;
  readonly fragment: string;
  readonly define: Features["define"];
  readonly provide: Features["provide"];
  readonly node: NodeSettings;
  readonly amd: boolean;
  readonly hot: boolean;
  readonly labeledModules: boolean;
  /** Record what tree shaking and scope hoisting need. */
  readonly analyse: boolean;
  /** Give an anonymous default export the name `default`. Pointless when a minifier renames every function. */
  readonly nameDefaults: boolean;
  readonly outputModule: boolean;
  readonly targetsNode: boolean;
  readonly trustedTypes: boolean;
  readonly importFunctionName: string;
  readonly importMetaName: string;
}

const NOTHING = Object.freeze({});

/** No definition, no switch and no analysis. */
export function plainScanOptions(type: string): ScanOptions {
  return {
    type,
    parser: NOTHING,
    noParse: false,
    query: "",
    fragment: "",
    define: NOTHING,
    provide: NOTHING,
    node: NOTHING,
    amd: false,
    hot: false,
    labeledModules: false,
    analyse: false,
    nameDefaults: false,
    outputModule: false,
    targetsNode: false,
    trustedTypes: false,
    importFunctionName: "import",
    importMetaName: "import.meta",
  };
}

function baseOptions({ optimization, output, externalsPresets }: Options, type: string): ScanOptions {
  const { usedExports, concatenateModules, sideEffects } = optimization;
  return {
    ...plainScanOptions(type),
    analyse: Boolean(usedExports || concatenateModules || sideEffects === true || output.module),
    outputModule: Boolean(output.module),
    targetsNode: Boolean(externalsPresets.node),
    trustedTypes: Boolean(output.trustedTypes),
    importFunctionName: output.importFunctionName ?? "import",
    importMetaName: output.importMetaName ?? "import.meta",
  };
}

const known = new WeakMap<Options, Map<object, Map<string, ScanOptions>>>();

function remembered(options: Options, parser: object, type: string, create: () => ScanOptions): ScanOptions {
  let byParser = known.get(options);
  if (!byParser) known.set(options, (byParser = new Map()));
  let byType = byParser.get(parser);
  if (!byType) byParser.set(parser, (byType = new Map()));
  let result = byType.get(type);
  if (!result) byType.set(type, (result = create()));
  return result;
}

/** Modules with equal settings get the same object. */
export function scanOptionsFor(recipe: Recipe, options: Options, features: Features): ScanOptions {
  const shared = remembered(options, recipe.parser, recipe.type, () => {
    // A function, such as the `parse` of JSON, cannot cross to a thread, and scanning calls none.
    const entries = Object.entries(recipe.parser).filter(([, value]) => typeof value !== "function");
    const parser: ParserSettings = Object.fromEntries(entries);
    return {
      ...baseOptions(options, recipe.type),
      parser,
      define: features.define,
      provide: features.provide,
      node: options.node === false || parser.node === false ? NOTHING : { ...options.node, ...parser.node },
      amd: options.amd !== false && parser.amd !== false,
      hot: features.hot,
      labeledModules: features.labeledModules,
      nameDefaults: !options.optimization.minimize && recipe.parser.anonymousDefaultExportName !== false,
    };
  });
  const { query, fragment, noParse } = recipe;
  return query || fragment || noParse ? { ...shared, query, fragment, noParse } : shared;
}

/** For scripts that we generate, which the user's definitions and switches must not touch. */
export function generatedScanOptions(options: Options, type = "javascript/auto"): ScanOptions {
  // Generated scripts mention `module.hot` only in builds that have it.
  return remembered(options, NOTHING, type, () => ({ ...baseOptions(options, type), hot: true }));
}
