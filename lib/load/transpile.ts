import type { JsxOptions, TransformOptions } from "oxc-transform";
import { brokenTsconfig, needsTypeScript, tooDeepToTranspile, transpileProblem } from "../diagnostics/catalogue/load";
import { DiagnosticError, type Diagnostic } from "../diagnostics/diagnostic";
import { locate } from "../diagnostics/locate";
import type { SourceMap } from "../input/types";
import { splitResource } from "../resolve/request-text";
import { mayNestDeeply, transformApart } from "./deep-transpile";
import type { LoaderRecord } from "./loader-record";
import { composeMaps } from "./source-maps";
import { findTypeScript, transformWithTypeScript, unsupportedIn } from "./transpile-fallback";
import type { Tsconfig } from "./tsconfig";
import type { Recipe } from "./types";

type CompilerOptions = Tsconfig["compilerOptions"];

export interface Source {
  readonly text: string;
  readonly map?: SourceMap;
}

export interface TranspileSettings {
  readonly tsconfig: Tsconfig | undefined;
  readonly development: boolean;
  readonly context: string;
  readonly record: LoaderRecord;
}

/** A bundle cannot keep JSX, so `preserve` too is compiled. */
function jsxOptions(text: string, options: CompilerOptions, development: boolean): JsxOptions {
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  // A `@jsx h` comment names a factory, which the automatic runtime would pass over in silence.
  const namesFactory = /(?:\/\/|\*)\s*@jsx\s+[\w$]/.test(text);
  if (namesFactory || jsx === "react" || (jsxFactory && !jsx?.startsWith("react-jsx"))) {
    return { runtime: "classic", pragma: jsxFactory, pragmaFrag: jsxFragmentFactory };
  }
  // React's development runtime is empty in a production build.
  return { runtime: "automatic", importSource: jsxImportSource, development: development && jsx === "react-jsxdev" };
}

function transformOptions(text: string, file: string, recipe: Recipe, settings: TranspileSettings): TransformOptions {
  const options = settings.tsconfig?.compilerOptions ?? {};
  const isOldTarget = /^es(?:[356]|201\d|202[01])$/i.test(options.target ?? "");
  const assignsFields = !(options.useDefineForClassFields ?? !isOldTarget);
  const lang = /\.jsx$/i.test(file) ? "jsx" : /\.tsx$/i.test(file) ? "tsx" : "ts";
  return {
    lang,
    sourceType: recipe.type === "javascript/esm" ? "module" : "unambiguous",
    jsx: jsxOptions(text, options, settings.development),
    typescript: {
      onlyRemoveTypeImports: Boolean(options.verbatimModuleSyntax || options.preserveValueImports),
      removeClassFieldsWithoutInitializer: assignsFields,
      ...(options.jsxFactory && { jsxPragma: options.jsxFactory }),
      ...(options.jsxFragmentFactory && { jsxPragmaFrag: options.jsxFragmentFactory }),
    },
    assumptions: { setPublicClassFields: assignsFields && lang !== "jsx" },
    decorator: { legacy: options.experimentalDecorators, emitDecoratorMetadata: options.emitDecoratorMetadata },
    // Whatever the devtool: later errors find their line in the user's file by it.
    sourcemap: true,
  };
}

/** `export {}` stands in for the imports of types that were removed, and would break a file that is CommonJS. */
function withoutModuleMark(code: string): string {
  const MARK = "export {};\n";
  const isCommonJs = code.endsWith(MARK) && /^(?:module\.)?exports(?:\.[\w$]+)? = /m.test(code);
  return isCommonJs ? code.slice(0, -MARK.length) : code;
}

/** Removes types and compiles JSX. Types are not checked. Throws a `DiagnosticError`. */
export function transpile({ text, map }: Source, recipe: Recipe, settings: TranspileSettings): Source {
  const { tsconfig } = settings;
  if (tsconfig?.fault !== undefined) throw new DiagnosticError([brokenTsconfig(tsconfig.path, tsconfig.fault)]);
  const { transformSync } = require("oxc-transform") as typeof import("oxc-transform");
  const file = recipe.matchResource === undefined ? (recipe.path ?? "") : splitResource(recipe.matchResource).path;
  if (/\.d\.[cm]?ts$/i.test(file)) return { text: "export {};\n" };
  // The name may end up in the code, so it is one that every machine agrees on.
  const name = recipe.path ? splitResource(recipe.name).path : "module.ts";
  const transform = mayNestDeeply(text) ? transformApart : transformSync;
  const options = transformOptions(text, file, recipe, settings);
  const result = transform(name, text, options);
  if (!result) throw new DiagnosticError([tooDeepToTranspile()]);

  const errors = result.errors.filter(({ severity }) => String(severity) === "Error");
  if (errors.length > 0) {
    const bytes = Buffer.from(text);
    const diagnostics = errors.map(({ message, helpMessage, labels }): Diagnostic => {
      const offset = bytes.toString("utf8", 0, labels[0]?.start ?? 0).length;
      return locate(transpileProblem(message, helpMessage), recipe.path, text, offset);
    });
    throw new DiagnosticError(diagnostics);
  }
  const unsupported = unsupportedIn(result);
  const made = unsupported ? fallBack(unsupported, text, options, settings) : result;
  const { names, mappings } = made.map!;
  const own = { version: 3, sources: [recipe.path ?? name], sourcesContent: [text], names, mappings };
  return { text: withoutModuleMark(made.code), map: composeMaps(own, map) };
}

function fallBack(
  syntax: string,
  text: string,
  options: TransformOptions,
  { context, record }: TranspileSettings,
): ReturnType<typeof transformWithTypeScript> {
  const found = findTypeScript(`${context}/`);
  if (!found) {
    record.cacheable = false;
    throw new DiagnosticError([needsTypeScript(syntax)]);
  }
  record.trace.files.add(found.manifest);
  return transformWithTypeScript(found.compiler, text, options);
}
