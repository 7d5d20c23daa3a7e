// Fingerprints that are only compared, never shown, so they use the fastest native hash whatever `output` says.
import type { Code, SplicedText } from "./code";
import { remember } from "./memo";

const ofText = new WeakMap<SplicedText, string>();
const ofOrigin = new WeakMap<SplicedText, string>();
let crypto: typeof import("node:crypto") | undefined;

export function fingerprint(contents: string | Buffer): string {
  crypto ??= require("node:crypto") as typeof import("node:crypto");
  return crypto.hash("sha1", contents, "base64url");
}

/** Of the text. Modules that an earlier build had are not read again. */
export function fingerprintCode(code: Code): string {
  let summary = "";
  for (const piece of code) {
    summary += typeof piece === "string" ? piece : remember(ofText, piece, () => fingerprint(piece.text));
  }
  return fingerprint(summary);
}

/** Of all that a source map depends on, besides the text. */
export function fingerprintOrigins(code: Code, context: string): string {
  const portable = (path: string): string => (path.startsWith(context) ? path.slice(context.length) : path);
  let summary = "";
  for (const piece of code) {
    if (typeof piece === "string") continue;
    summary += remember(ofOrigin, piece, () => {
      const { name, text, map } = piece.origin;
      const earlier = map
        ? JSON.stringify([map.sources.map(portable), map.sourcesContent, map.names, map.mappings])
        : "";
      return fingerprint(`${name}\0${piece.splices.join()}\0${earlier}`) + fingerprint(text);
    });
  }
  return fingerprint(summary);
}
