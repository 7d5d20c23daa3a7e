const DATA_URI = /^data:([^;,]*)((?:;[^;,]*)*),/i;

/** Undefined when the text is not a `data:` URI, and empty when it names no type. */
export const mimetypeOf = (uri: string): string | undefined => DATA_URI.exec(uri)?.[1].trim().toLowerCase();

export function decodeDataUri(uri: string): Buffer {
  const [head, , parameters] = DATA_URI.exec(uri)!;
  // Escapes stand for bytes, which need not be UTF-8. A `%` that starts none stays as it is.
  const pieces = uri.slice(head.length).split(/((?:%[\da-f]{2})+)/i);
  const bytes = Buffer.concat(
    pieces.map((piece, index) => (index % 2 ? Buffer.from(piece.replaceAll("%", ""), "hex") : Buffer.from(piece))),
  );
  return /;\s*base64$/i.test(parameters) ? Buffer.from(bytes.toString("latin1"), "base64") : bytes;
}
