const MAP_COMMENT = /\/\/[#@] source(?:Mapping)?URL=.*|\/\*[#@] source(?:Mapping)?URL=[^]*?\*\//g;

/** The ranges, after the last token, of comments that name the file's own map. They would be taken for the bundle's. */
export function trailingMapComments(source: string, tail: number): [start: number, end: number][] {
  if (source.length - tail < "//# sourceURL=".length) return [];
  return Array.from(source.slice(tail).matchAll(MAP_COMMENT), ({ 0: comment, index }) => [
    tail + index,
    tail + index + comment.length,
  ]);
}
