/**
 * How the extraction loader hands its result to the scan. A loader's result is text, which caches and threads know
 * how to carry, so what is not CSS follows the CSS as one last line of JSON.
 */
export interface Trailer {
  /** The ranges of the CSS that came from one file each. */
  readonly sections: readonly { readonly key: string; readonly start: number; readonly end: number }[];
  /** `@import` rules of remote sheets. */
  readonly hoisted: readonly string[];
  readonly locals: readonly (readonly [name: string, value: string])[];
  readonly namedExports: boolean;
}

/** Stands for the public path in the CSS. It is an absolute URL, so that `new URL()` leaves it alone. */
export const PUBLIC_PATH = "vinyl-pack-public-path://output/";

export const joinResult = (css: string, trailer: Trailer): string => `${css}\n${JSON.stringify(trailer)}`;

export function splitResult(text: string): { css: string; trailer: Trailer } {
  const lineBreak = text.lastIndexOf("\n");
  return { css: text.slice(0, lineBreak), trailer: JSON.parse(text.slice(lineBreak + 1)) };
}
