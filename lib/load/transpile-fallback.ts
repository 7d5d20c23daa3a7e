// What oxc-transform leaves in the code or gets wrong is compiled by the project's own TypeScript.
import { createRequire } from "node:module";
import type { TransformOptions, TransformResult } from "oxc-transform";

/** The part of the `typescript` package that is used. Its native versions do not have it. */
interface TypeScript {
  transpileModule(text: string, settings: object): { outputText: string; sourceMapText?: string };
}

const MAY_HAVE_DECORATOR = /(?:^\t*|[=(,:[] ?|(?:export|default|return) )@[\w$(]|\baccessor [\w$#["]/m;
const NAMESPACE_END = /^\t*\}\)\(([\w$]+) \|\| \(\1 = .*\{\}\)+;$/gm;

/** `@media` in a template looks the same, so the parser decides. */
function hasDecorator(code: string): boolean {
  if (!MAY_HAVE_DECORATOR.test(code)) return false;
  try {
    (require("acorn") as typeof import("acorn")).parse(code, { ecmaVersion: "latest", sourceType: "module" });
    return false;
  } catch (error) {
    const { pos = 0 } = error as { pos?: number };
    return code[pos] === "@" || code.endsWith("accessor ", pos);
  }
}

/** Names the syntax for which this result will not do. */
export function unsupportedIn({ code, errors }: TransformResult): string | undefined {
  // An assignment to the variable would not reach the namespace.
  if (errors.some(({ message }) => message.includes("exporting non-const")))
    return "a namespace that exports a variable";
  // One part would not see what another exports.
  const namespaces = code.includes(" || (") ? Array.from(code.matchAll(NAMESPACE_END), ([end]) => end) : [];
  if (new Set(namespaces).size < namespaces.length) return "a namespace in several parts";
  return hasDecorator(code) ? "a standard decorator or an `accessor` field" : undefined;
}

/** The `typescript` that a file of the project would get, and the file that tells its version. */
export function findTypeScript(from: string): { compiler: TypeScript; manifest: string } | undefined {
  try {
    const load = createRequire(from);
    const compiler = load("typescript") as Partial<TypeScript>;
    return (
      compiler.transpileModule && {
        compiler: compiler as TypeScript,
        manifest: load.resolve("typescript/package.json"),
      }
    );
  } catch {
    return undefined;
  }
}

/** Does what `options` ask of oxc-transform. */
export function transformWithTypeScript(
  compiler: TypeScript,
  text: string,
  { lang, jsx, typescript, decorator, assumptions }: TransformOptions,
): { code: string; map: { names: string[]; mappings: string } } {
  const { runtime, development, pragma, pragmaFrag, importSource } = typeof jsx === "object" ? jsx : {};
  const compilerOptions = {
    // The newest in which decorators and `accessor` are compiled away.
    target: "es2022",
    module: "preserve",
    sourceMap: true,
    jsx: runtime === "classic" ? "react" : development ? "react-jsxdev" : "react-jsx",
    jsxFactory: pragma,
    jsxFragmentFactory: pragmaFrag,
    jsxImportSource: importSource,
    verbatimModuleSyntax: typescript?.onlyRemoveTypeImports,
    useDefineForClassFields: !assumptions?.setPublicClassFields,
    experimentalDecorators: decorator?.legacy,
    emitDecoratorMetadata: decorator?.emitDecoratorMetadata,
  };
  const { outputText, sourceMapText } = compiler.transpileModule(text, { fileName: `module.${lang}`, compilerOptions });
  return { code: outputText.replace(/\/\/# sourceMappingURL=\S+\s*$/, ""), map: JSON.parse(sourceMapText!) };
}
