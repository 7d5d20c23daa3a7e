import { PUBLIC_PATH, splitResult } from "../../load/extraction/format";
import type { SheetSettings } from "./settings";
import type { Edit, Stylesheet } from "./types";

const EDITED = new RegExp(String.raw`${PUBLIC_PATH}|^\ufeff|^@charset "[^"\n]*";|/\*# sourceMappingURL=[^*]*\*/`, "gm");

function scriptOf(
  locals: readonly (readonly [string, string])[],
  namedExports: boolean,
  { generator }: SheetSettings,
): string {
  if (locals.length === 0) return "";
  const quote = JSON.stringify;
  const object = `{ ${locals.map(([name, value]) => `${quote(name)}: ${quote(value)}`).join(", ")} }`;
  if (generator.esModule === false) return `module.exports = ${object};`;
  if (!namedExports) return `export default ${object};`;
  const lines = locals.map(
    ([name, value], index) => `var value${index} = ${quote(value)};\nexport { value${index} as ${quote(name)} };`,
  );
  return [...lines, ...(generator.defaultExport ? [`export default ${object};`] : [])].join("\n");
}

/** The module for CSS that css-loader has finished: its addresses and names are final already. */
export function readExtracted(result: string, settings: SheetSettings): { source: string; stylesheet: Stylesheet } {
  const { css, trailer } = splitResult(result);
  const edits = Array.from(css.matchAll(EDITED), ({ 0: found, index }): Edit => {
    return { start: index, end: index + found.length, parts: found === PUBLIC_PATH ? [{ kind: "public-path" }] : [] };
  });
  return {
    source: scriptOf(trailer.locals, trailer.namedExports, settings),
    stylesheet: {
      text: css,
      edits,
      firstRequest: 0,
      linked: !settings.exportsOnly,
      hoisted: trailer.hoisted,
      conditions: [],
      exports: new Map(),
      sections: trailer.sections,
      extraction: settings.generator.extraction,
    },
  };
}
