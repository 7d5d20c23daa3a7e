import type { Options } from "../options";
import { fill } from "../plain";
import type { Traits } from "../platform";

/** The defaults of the stylesheet types are applied where those are scanned. */
export function applyModuleDefaults({ module, mode, output, experiments }: Options, traits: Traits): void {
  const { parser, generator } = module;
  module.unsafeCache ??= false;
  fill((parser.javascript ??= {}), {
    unknownContextRequest: ".",
    unknownContextRegExp: false,
    unknownContextRecursive: true,
    unknownContextCritical: true,
    exprContextRequest: ".",
    exprContextRegExp: false,
    exprContextRecursive: true,
    exprContextCritical: true,
    wrappedContextRegExp: /.*/,
    wrappedContextRecursive: true,
    wrappedContextCritical: false,
    strictThisContextOnImports: false,
    importMeta: output.module ? "preserve-unknown" : true,
    dynamicImportMode: "lazy",
    dynamicImportPrefetch: false,
    dynamicImportPreload: false,
    dynamicImportFetchPriority: false,
    createRequire: traits.node === true,
    dynamicUrl: true,
    harmony: parser.javascript.esm,
    deferImport: experiments.deferImport === true,
    ...(experiments.futureDefaults && { exportsPresence: "error" }),
  });
  parser.asset ??= {};
  if (typeof parser.asset.dataUrlCondition !== "function") {
    parser.asset.dataUrlCondition = { maxSize: 8096, ...(parser.asset.dataUrlCondition as object | undefined) };
  }
  fill((parser.json ??= {}), { exportsDepth: mode === "development" ? 1 : Infinity });

  fill((generator.json ??= {}), { JSONParse: true });
}
