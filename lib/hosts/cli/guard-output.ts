import fs from "node:fs";
import path from "node:path";
import type { Compiler } from "../../compat/compiler";
import { Stages } from "../../compat/stages";
import { outputIsSource, outputMayBeSource } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { builtInPlugins } from "../../plugins";

/** A small minified bundle looks like any other script, so it needs a mark to be known again. */
const MARK = "/* Built by vinyl-pack */";
const RUNTIME = "function __webpack_require__(";

/**
 * `vinyl-pack a.js b.js` writes b.js, but someone used to webpack 5 means two entries. So that form marks its bundle,
 * and replaces only a file that is plainly a bundle.
 */
export function guardLastFile(file: string, compilers: readonly Compiler[]): void {
  const text = fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, "latin1") : "";
  if (text.trim() && !text.includes(MARK) && !text.includes(RUNTIME)) {
    throw new DiagnosticError([outputMayBeSource(file)]);
  }
  const stage = Stages.PROCESS_ASSETS_STAGE_DEV_TOOLING - 1;
  const options = { banner: MARK, raw: true, footer: true, entryOnly: true, test: /\.[cm]?js$/, stage };
  for (const compiler of compilers) new builtInPlugins.BannerPlugin(options).apply(compiler);
}

/** A slip such as `vinyl-pack main.js -o .` must not put the bundle in the place of its own source. */
export function guardSources(compilers: readonly Compiler[]): void {
  for (const compiler of compilers) {
    compiler.hooks.emit.tap({ name: "vinyl-pack", stage: Infinity }, (compilation) => {
      for (const name of compilation.outputFiles().keys()) {
        const file = path.resolve(compilation.getPath(compiler.outputPath), name.replace(/[?#].*/s, ""));
        if (fs.existsSync(file) && compilation.fileDependencies.has(fs.realpathSync(file))) {
          throw new DiagnosticError([outputIsSource(path.relative("", file))]);
        }
      }
    });
  }
}
