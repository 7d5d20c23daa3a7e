const escape = (character: string): string => Buffer.from(character).toString("hex").replace(/../g, "%$&");

/** A request for a module with this source, which may use both `require` and `import`. */
export const inlineModule = (source: string): string =>
  `data:application/node,${source.replace(/[^\w .,;:=()/{}[\]@$-]/gu, escape)}`;
