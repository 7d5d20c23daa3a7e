const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n\r\f])?|(\r\n|[\n\r\f])|(.))/gis;

const hexEscape = (character: string): string => `\\${character.codePointAt(0)!.toString(16)} `;

export function unescapeCss(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (_whole, hex?: string, _lineBreak?: string, character?: string) => {
    if (!hex) return character ?? "";
    const code = parseInt(hex, 16);
    return code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? "\ufffd" : String.fromCodePoint(code);
  });
}

/** The value of a string token. */
export const unquote = (quoted: string): string => unescapeCss(quoted.slice(1, -1));

export function escapeIdentifier(name: string): string {
  return name
    .replace(/[^\w\u0080-\uffff-]/g, (character) =>
      /\p{Cc}/u.test(character) ? hexEscape(character) : `\\${character}`,
    )
    .replace(/(?<=^-?)\d/, hexEscape);
}

/** A `url()` that means this address whatever characters it holds. */
export function cssUrl(address: string): string {
  if (/^[\w./:;,?#&=%+@~-]+$/.test(address)) return `url(${address})`;
  return `url("${address.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, hexEscape)}")`;
}
