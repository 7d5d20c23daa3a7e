import { SOME_OBJECT, UNKNOWN, type Value } from "./evaluate";
import type { Walker } from "./walker";

const REQUIRE_FUNCTIONS = new Set(
  ["", ".resolve", ".resolveWeak", ".context", ".ensure", ".include"].map((member) => `require${member}`),
);

/** `import.meta` is left to the surroundings, wholly or for one key. */
export function keepsImportMeta({ options }: Walker, key: string | undefined): boolean {
  const { importMeta } = options.parser;
  return importMeta === false || (typeof importMeta === "object" && key !== undefined && importMeta[key] === false);
}

/** What `typeof name` is for a name that the bundle provides. The `typeof` is replaced with it. */
export function typeOfBuiltIn(walker: Walker, name: string): string | undefined {
  if (walker.hasCommonJs) {
    if (REQUIRE_FUNCTIONS.has(name)) return "function";
    if (name === "module" && !walker.commonJs.reassigned) return "object";
    if (name === "exports" && !walker.isModule && !walker.commonJs.aliasReassigned) return "object";
  }
  if (walker.hasAmd) {
    if (name === "define") return walker.isModule ? undefined : "function";
    if (name === "require.amd" || (name === "define.amd" && !walker.isModule)) return "object";
  }
  if (name === "__webpack_is_included__") return "function";
  if (name === "System.import" && walker.options.parser.system) return "function";
  if (name.startsWith("import.meta") && !keepsImportMeta(walker, name.split(".")[2])) {
    if (name === "import.meta") return "object";
    if (name === "import.meta.url") return "string";
    if (name === "import.meta.main") return "boolean";
    if (name === "import.meta.webpackContext" || name === "import.meta.glob") return "function";
  }
  return undefined;
}

/** The value of a name that the bundle provides. It must agree with what the name is replaced with. */
export function valueOfBuiltIn(walker: Walker, name: string): Value {
  const { options } = walker;
  switch (name) {
    case "__resourceQuery":
      return options.query;
    case "__resourceFragment":
      return options.fragment;
    case "module.hot":
      if (!walker.hasModuleObject) return UNKNOWN;
      return options.hot ? SOME_OBJECT : undefined;
    case "import.meta.webpackHot":
      if (keepsImportMeta(walker, "webpackHot")) return UNKNOWN;
      return options.hot ? SOME_OBJECT : undefined;
    case "import.meta.webpack":
      return keepsImportMeta(walker, "webpack") ? UNKNOWN : 5;
    case "define.amd":
      return walker.hasAmd && !walker.isModule ? SOME_OBJECT : UNKNOWN;
    case "require.amd":
      return walker.hasAmd ? SOME_OBJECT : UNKNOWN;
    default:
      return typeOfBuiltIn(walker, name) === "function" ? SOME_OBJECT : UNKNOWN;
  }
}
