import path from "node:path";

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(value: object): string {
  let identity = identities.get(value);
  if (!identity) identities.set(value, (identity = ++lastIdentity));
  return `#${identity}`;
}

/** The outermost folder above a path. Paths that share it with the project are taken to move with it. */
export const topFolderOf = (root: string): string =>
  root.slice(0, root.indexOf(path.sep, path.parse(root).root.length) + 1) || root;

function isData(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  // The second test also accepts the plain objects of other realms.
  return prototype === null || Array.isArray(value) || Object.getPrototypeOf(prototype) === null;
}

/**
 * Turns settings into a text that is equal only for equal settings. Within a process, functions and instances are
 * equal only to themselves. With a `root` the text is portable: they count by their source and their properties, and
 * paths are relative.
 */
export class Fingerprinter {
  /** It has met a function or an instance, which may behave differently whatever its text says. */
  hasCode = false;
  /** Picks objects to pass over. */
  skips: ((value: object) => boolean) | undefined;
  private readonly known = new Map<object, string>();
  private readonly top: string | undefined;

  constructor(
    private readonly root?: string,
    /** Shortens the text of an object, so that one that is reached by many ways cannot swell the whole. */
    private readonly shorten = (text: string): string => text,
  ) {
    this.top = root && topFolderOf(root);
  }

  of(value: unknown): string {
    if (typeof value === "string") {
      return JSON.stringify(this.top && value.startsWith(this.top) ? `\0${path.relative(this.root!, value)}` : value);
    }
    if (value === null || (typeof value !== "object" && typeof value !== "function")) return String(value);
    let text = this.known.get(value);
    if (text === undefined) {
      this.known.set(value, "cycle");
      text = this.describe(value);
      if (text.length > 200) text = this.shorten(text);
      this.known.set(value, text);
    }
    return text;
  }

  private describe(value: object): string {
    if (this.skips?.(value)) return "";
    if (value instanceof RegExp || value instanceof URL) return String(value);
    if (value instanceof Date) return `@${value.getTime()}`;
    if (Buffer.isBuffer(value)) return `<${value.toString("base64")}>`;
    if (value instanceof Map || value instanceof Set) return `(${this.of([...value])})`;
    if (Array.isArray(value)) return `[${value.map((item) => this.of(item)).join()}]`;
    if (typeof value === "function" || !isData(value)) {
      this.hasCode = true;
      if (!this.root) return identityOf(value);
    }
    const own = Object.entries(Object.getOwnPropertyDescriptors(value))
      .filter(([, { enumerable, value, get }]) => enumerable && (get ?? value) !== undefined)
      // A getter is not called: it may be costly, or warn that it is deprecated.
      .map(([key, { value, get }]) => `${JSON.stringify(key)}:${this.of(get ?? value)}`);
    if (typeof value === "function") return Function.prototype.toString.call(value) + own.join();
    return `${isData(value) ? "" : value.constructor?.name}{${own.join()}}`;
  }
}
