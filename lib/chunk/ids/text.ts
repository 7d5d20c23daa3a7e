/** 32 bits of a text, well mixed. Ids need to be stable and spread out, not secure. */
export function hashOfText(text: string, salt = 0): number {
  let hash = 0x811c9dc5 ^ Math.imul(salt, 0x9e3779b1);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

export const shortHash = (text: string): string => hashOfText(text).toString(16).padStart(8, "0");

/** A module's name as part of a chunk's: `./src/a.js` gives `src_a_js`. */
export const identifierOf = (name: string): string =>
  name
    .replace(/^.*!/s, "")
    .replace(/^(\.\.?\/)+/, "")
    .replace(/^[.-]|[^\w-]+/g, "_");

export const isFromPackage = (name: string): boolean => name.includes("node_modules/", name.lastIndexOf("!") + 1);
