import path from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import type { Plain } from "../plain";
import {
  catalogue,
  checkShape,
  type Compound,
  describeValue,
  idle,
  OLDER_SPELLING,
  sameShape,
  type Shape,
  unsupported,
} from "../shape";
import { STRINGS } from "./output";

const ALIAS_TARGET: Compound = { is: "string false", items: "string" };
const ALIASES: Compound = {
  values: ALIAS_TARGET,
  items: { keys: { name: "string", alias: ALIAS_TARGET, onlyModule: "boolean" }, required: ["name", "alias"] },
};

/** Further down the list, `""` is no relic: it says when the request is tried as it stands. */
export const isOlderExtension = (extension: unknown, index: number): boolean =>
  extension === "*" || (extension === "" && index === 0);

const resolveKeys: Record<string, Shape> = {
  ...sameShape("alias fallback", ALIASES),
  ...sameShape("aliasFields mainFields", { items: STRINGS }),
  ...sameShape("conditionNames descriptionFiles mainFiles modules roots", { items: "string" }),
  ...sameShape("exportsFields importsFields", { items: STRINGS }),
  ...sameShape("cache cacheWithContext", idle("boolean")),
  ...sameShape("enforceExtension fullySpecified preferAbsolute preferRelative", "boolean"),
  ...sameShape("symlinks useSyncFileSystemCalls", "boolean"),
  ...sameShape("fileSystem resolver", "object"),
  cachePredicate: idle("function"),
  extensionAlias: { values: STRINGS },
  extensions: { items: "string", also: (list) => (list as unknown[]).some(isOlderExtension) && OLDER_SPELLING },
  plugins: { items: "object function falsy =..." },
  restrictions: { items: "string regexp" },
  tsconfig: "boolean string object",
  unsafeCache: idle("boolean object regexp array"),
};
export const RESOLVE: Compound = { keys: resolveKeys };
resolveKeys.byDependency = { values: RESOLVE };

function conditionShape(also?: Compound["also"]): Compound {
  const condition: { -readonly [Key in keyof Compound]: Compound[Key] } = { is: "string regexp function", also };
  condition.items = condition;
  condition.keys = { and: { items: condition }, or: { items: condition }, not: condition };
  return condition;
}

const CONDITION = conditionShape();
const PATH_CONDITION = conditionShape(
  (value, place) =>
    typeof value === "string" &&
    value !== "" &&
    !path.isAbsolute(value) &&
    !/^[a-z]+:/i.test(value) &&
    catalogue().invalidOption(place, "an absolute path or a regular expression", describeValue(value)),
);

/** A name such as `babel` may be short for `babel-loader`. */
export const isShortLoaderName = (name: string): boolean => /^[a-z][\w-]*(?<!-loader)(?:\?|$)/i.test(name);

const LOADER: Compound = {
  is: "string",
  also: (value) =>
    (/!|\[\]=|^json-loader$/.test(value as string) || isShortLoaderName(value as string)) && OLDER_SPELLING,
};

const USE_ITEM: Compound = {
  is: "string function falsy",
  keys: { ident: "string", loader: LOADER, options: "string object" },
  also: (value, place) => typeof value === "string" && LOADER.also!(value, place),
};

const TYPE =
  "=javascript/auto =javascript/esm =javascript/dynamic =json =css =css/auto =css/module =css/global " +
  "=asset =asset/resource =asset/inline =asset/source =asset/bytes =webassembly/async =webassembly/sync";

const ruleKeys: Record<string, Shape> = {
  ...sameShape("test include exclude resource realResource issuer", PATH_CONDITION),
  ...sameShape("compiler dependency issuerLayer mimetype resourceFragment resourceQuery scheme", CONDITION),
  ...sameShape("assert descriptionData with", { values: CONDITION }),
  ...sameShape("generator parser", "object"),
  ...sameShape("descriptionRelativePath glob", unsupported("error", "Use `test` or `include`.")),
  enforce: "=pre =post",
  extractSourceMap: "boolean",
  layer: "string",
  loader: LOADER,
  options: "string object",
  phase: unsupported("error", "`import defer` and `import source` are not supported either. Remove the rule."),
  resolve: RESOLVE,
  sideEffects: "boolean",
  threads: unsupported("warning", "Remove it."),
  type: TYPE,
  use: { items: USE_ITEM, orOne: true },
};

const RULE: Compound = {
  is: "falsy =...",
  keys: ruleKeys,
  also(value, place) {
    const { use, loader, options } = (value || {}) as Plain;
    if (use && loader)
      return catalogue().conflictingOptions(place, "use", "loader", "Put the loader in the `use` list.");
    if (use && options)
      return catalogue().conflictingOptions(place, "use", "options", "Write use: [{ loader, options }].");
    return checkSettingsOfType((value || {}) as Plain, place);
  },
};
const RULES: Compound = { items: RULE };
ruleKeys.rules = ruleKeys.oneOf = RULES;

const CONTEXT_SWITCHES = {
  ...sameShape("exprContextCritical exprContextRecursive unknownContextCritical unknownContextRecursive", "boolean"),
  ...sameShape("wrappedContextCritical wrappedContextRecursive", "boolean"),
  strictExportPresence: "boolean",
  strictThisContextOnImports: "boolean",
  ...sameShape("exprContextRegExp unknownContextRegExp", "regexp boolean"),
  ...sameShape("exprContextRequest unknownContextRequest", "string"),
  wrappedContextRegExp: "regexp",
};

export const DEFER_IMPORT = unsupported("warning", "Use import(), or require() where the module is needed.");

const SCRIPT_PARSER: Compound = {
  keys: {
    ...CONTEXT_SWITCHES,
    ...sameShape(
      "anonymousDefaultExportName browserify commonjsMagicComments dynamicUrl esm harmony import",
      "boolean",
    ),
    ...sameShape("importMetaContext requireContext requireEnsure requireInclude requireJs system", "boolean"),
    ...sameShape("exportsPresence importExportsPresence reexportExportsPresence", "false =error =warn =auto"),
    ...sameShape("dynamicImportPrefetch dynamicImportPreload", "boolean number"),
    ...sameShape(
      "classicWorker dynamicImportCssPreload pureFunctions sourceImport " +
        "specNamespaceObject topLevelThis typescript urlHints worklet",
      unsupported("warning", "Remove it."),
    ),
    amd: "false object",
    deferImport: DEFER_IMPORT,
    commonjs: "boolean object",
    createRequire: "boolean string",
    dynamicImportFetchPriority: "false =low =high =auto",
    dynamicImportMode: "=eager =weak =lazy =lazy-once",
    importMeta: "boolean object =preserve-unknown",
    node: "false object",
    overrideStrict: "=strict =non-strict",
    parse: unsupported("error", "Turn the file into JavaScript with a loader."),
    strictModeViolations: "false =warn =error",
    url: "boolean =relative",
    worker: { is: "boolean", items: "string" },
  },
};

const EXPORT_TYPE = "=link =text =css-style-sheet =style";

const STYLESHEET_PARSER: Compound = {
  keys: {
    ...sameShape("import url namedExports animation container customIdents dashedIdents grid", "boolean"),
    ...sameShape("as fontPreload parseErrors urlHints", unsupported("warning", "Remove it.")),
    ...sameShape("customMedia customSelectors function pure", "boolean"),
    exportType: EXPORT_TYPE,
  },
};

const STYLESHEET_GENERATOR: Compound = {
  keys: {
    ...sameShape("esModule exportsOnly", "boolean"),
    ...sameShape("localIdentHashDigest localIdentHashSalt", "string"),
    ...sameShape("localIdentHashFunction localIdentName", "string function"),
    exportsConvention: "function =as-is =camel-case =camel-case-only =dashes =dashes-only",
    exportType: EXPORT_TYPE,
    localIdentHashDigestLength: "count",
  },
};

const ASSET_GENERATOR: Compound = {
  keys: {
    ...sameShape("binary emit", "boolean"),
    ...sameShape("filename outputPath publicPath", "string function"),
    dataUrl: { is: "function", keys: { encoding: "false =base64", mimetype: "string" } },
  },
};

const SCRIPT_TYPES = "javascript javascript/auto javascript/dynamic javascript/esm";
const STYLESHEET_TYPES = "css css/auto css/global css/module";
const ASSET_TYPES = "asset asset/bytes asset/inline asset/resource asset/source";

export const MODULE: Compound = {
  keys: {
    ...CONTEXT_SWITCHES,
    defaultRules: RULES,
    generator: {
      keys: {
        ...sameShape(SCRIPT_TYPES, { keys: {} }),
        ...sameShape(STYLESHEET_TYPES, STYLESHEET_GENERATOR),
        ...sameShape(ASSET_TYPES, ASSET_GENERATOR),
        json: { keys: { JSONParse: "boolean" } },
      },
    },
    noParse: { items: "string regexp function", orOne: true },
    parser: {
      keys: {
        ...sameShape(SCRIPT_TYPES, SCRIPT_PARSER),
        ...sameShape(STYLESHEET_TYPES, STYLESHEET_PARSER),
        ...sameShape(ASSET_TYPES, { keys: { dataUrlCondition: { is: "function", keys: { maxSize: "count" } } } }),
        json: { keys: { exportsDepth: idle("count"), namedExports: "boolean", parse: "function" } },
      },
    },
    rules: RULES,
    unsafeCache: idle("boolean function"),
  },
};

/** A rule that names no type may meet files of any, so only one that does can have its settings checked. */
function checkSettingsOfType(rule: Plain, place: string): Diagnostic | undefined {
  const problems = ["parser", "generator"].flatMap((key) => {
    const shapes = (MODULE.keys![key] as Compound).keys!;
    // Plugins of webpack read settings of their own from the parser of scripts.
    const isChecked = rule[key] && Object.hasOwn(shapes, String(rule.type)) && !/^javascript/.test(rule.type as string);
    return isChecked ? checkShape(rule[key], shapes[rule.type as string], `${place}.${key}`) : [];
  });
  return problems.find(({ severity }) => severity === "error") ?? problems[0];
}
