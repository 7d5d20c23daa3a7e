import fs from "node:fs";
import path from "node:path";
import type { Compiler } from "../../compat/compiler";
import { outputIsSource } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";

/** A line that asks for a neighbouring file by name, which no bundle does. */
const IMPORT_OF_A_NEIGHBOUR =
  /^(?:import |(?:import|export) [^\n"']{1,200} from |(?:(?:const|let|var) [^\n"'=]{1,200}= )?require\()["']\.\.?\//m;

/**
 * `vinyl-pack a.js b.js` writes b.js, but someone used to webpack 5 means two entries. Refuses when the file is
 * plainly a source: it imports its neighbours, or the build reads it.
 */
export function guardOutput(file: string, compilers: readonly Compiler[]): void {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return;
  const refusal = new DiagnosticError([outputIsSource(file)]);
  const isModuleOutput = compilers.some(({ options }) => options.output.module);
  if (!isModuleOutput && IMPORT_OF_A_NEIGHBOUR.test(fs.readFileSync(file, "latin1"))) throw refusal;
  const realPath = fs.realpathSync(path.resolve(file));
  for (const compiler of compilers) {
    compiler.hooks.emit.tap("vinyl-pack", (compilation) => {
      if (compilation.fileDependencies.has(realPath)) throw refusal;
    });
  }
}
