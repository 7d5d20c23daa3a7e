import type { Job, Outcome } from "./job";

const LICENCE = /^\**!|@preserve|@license|@cc_on/i;

/** oxc has no ES5 target: it writes every string as a template. */
export function minifyWithTerser(text: string, { module, compress, sourceMap }: Job): Outcome {
  const { minify_sync: minify } = require("terser") as typeof import("terser", {
    with: { "resolution-mode": "import" },
  });
  const licences: string[] = [];
  const collect = (_node: unknown, { type, value }: { type: string; value: string }): boolean => {
    if (LICENCE.test(value)) licences.push(type === "comment2" ? `/*${value}*/` : `//${value}`);
    return false;
  };
  try {
    const { code, map } = minify(text, {
      ecma: 5,
      module,
      compress: compress && { passes: 2, arrows: false },
      format: { ascii_only: true, comments: collect },
      sourceMap: sourceMap && { asObject: true },
    });
    const encoded =
      typeof map === "object" ? { mappings: Buffer.from(map.mappings, "latin1"), names: [...map.names] } : undefined;
    return { text: code!, licences, map: encoded };
  } catch (error) {
    const { message, pos } = error as Error & { pos?: number };
    return { failure: message, excerpt: pos === undefined ? undefined : text.slice(pos, pos + 200) };
  }
}
