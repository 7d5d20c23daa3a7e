// Results of loaders that build without complaint, and are still not what the user meant.
import { isUtf8 } from "node:buffer";
import { scriptForAsset } from "../diagnostics/catalogue/load";
import { DiagnosticError, type Diagnostic } from "../diagnostics/diagnostic";
import { decodeText } from "../input/decode";
import type { Files, Trace } from "../input/types";
import { loaderName } from "./loader-name";
import { IMAGE_OR_FONT } from "./module-type";
import type { Recipe } from "./types";

/** Less and Sass read their imports themselves, and take any bytes for UTF-8. */
function garbledImports(trace: Trace, files: Files): Diagnostic[] {
  return [...trace.files].sort().flatMap((file) => {
    try {
      const bytes = files.read(file);
      if (!isUtf8(bytes) && !bytes.includes(0)) decodeText(bytes, file);
      return [];
    } catch (error) {
      const found = error instanceof DiagnosticError ? error.diagnostics : [];
      return found.map((diagnostic): Diagnostic => ({ ...diagnostic, severity: "warning" }));
    }
  });
}

export function warningsAbout(contents: string | Buffer, recipe: Recipe, trace: Trace, files: Files): Diagnostic[] {
  if (typeof contents === "string") return contents.includes("\ufffd") ? garbledImports(trace, files) : [];
  const isScript = /^\s*(?:export default|module\.exports ?=|import )/.test(contents.toString("latin1", 0, 40));
  if (!isScript || recipe.type === "asset/source" || !IMAGE_OR_FONT.test(recipe.path ?? "")) return [];
  return [{ ...scriptForAsset(loaderName(recipe.loaders[0].loader)), file: recipe.path }];
}
