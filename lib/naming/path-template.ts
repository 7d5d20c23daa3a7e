import { encodeDigest, isDigestEncoding } from "./hash";

type Id = string | number;

/** What a path template is filled from. Members are read only when a placeholder asks, so they may be getters. */
export interface PathData {
  /** `[fullhash]`, and `[hash]` where there is no module. */
  readonly hash?: string;
  /** `[contenthash]`. Without it, `chunk.contentHash[contentHashType]`. */
  readonly contentHash?: string;
  readonly contentHashType?: string;
  /** How the hashes here are encoded, for placeholders such as `[contenthash:base64url:8]`. `hex` by default. */
  readonly hashDigest?: string;
  readonly chunk?: {
    readonly id?: Id | null;
    readonly name?: string | null;
    readonly hash?: string;
    readonly renderedHash?: string;
    readonly contentHash?: Readonly<Record<string, string>>;
  };
  readonly module?: { readonly id?: Id | null; readonly hash?: string; readonly renderedHash?: string };
  /** A path with its query and fragment: `[file]`, `[path]`, `[base]`, `[name]`, `[ext]`, `[query]`, `[fragment]`. */
  readonly filename?: string;
  readonly url?: string;
  readonly runtime?: unknown;
  readonly uniqueName?: string;
}

/** webpack's asset info. Filling a template adds the hashes that the name holds, and `immutable`. */
export type PathInfo = Record<string, unknown>;

export type PathTemplate = string | ((pathData: never, info?: never) => string);

const PLACEHOLDER = /\[(\\*)([\w:]+?)(\\*)\]/g;

/** An id as part of a file name. */
function pathOfId(id: Id): string {
  return typeof id === "number" ? String(id) : id.replace(/^[.-]|[^\w-]+/g, "_");
}

function splitFilename(filename: string): Record<string, string> {
  if (filename.startsWith("data:")) {
    const { extension } = require("mime-types") as typeof import("mime-types");
    const found = extension(/^data:([^;,]*)/.exec(filename)![1]);
    return { file: "", query: "", fragment: "", path: "", base: "", name: "", ext: found ? `.${found}` : "" };
  }
  // A `?` or `#` that belongs to the path comes with a NUL before it.
  const [, escaped, query = "", fragment = ""] = /^((?:\0.|[^?#])*)(\?[^#]*)?(#.*)?$/s.exec(filename)!;
  const file = escaped.replaceAll("\0", "");
  const base = file.slice(Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")) + 1);
  const dot = base.lastIndexOf(".");
  const name = dot > 0 ? base.slice(0, dot) : base;
  return {
    file,
    query,
    fragment,
    path: file.slice(0, file.length - base.length),
    base,
    name,
    ext: base.slice(name.length),
  };
}

function hashFor(kind: string, data: PathData): readonly [infoKey: string, hash: string | undefined] | undefined {
  const { chunk, module } = data;
  const moduleHash = (): string | undefined => module?.renderedHash ?? module?.hash;
  switch (kind) {
    case "fullhash":
      return ["fullhash", data.hash];
    case "hash":
      if (!module) return ["fullhash", data.hash];
      return data.contentHash ? ["contenthash", data.contentHash] : ["modulehash", moduleHash()];
    case "chunkhash":
      return ["chunkhash", chunk?.renderedHash ?? chunk?.hash];
    case "modulehash":
      return ["modulehash", moduleHash()];
    case "contenthash":
      return ["contenthash", data.contentHash ?? chunk?.contentHash?.[data.contentHashType ?? "javascript"]];
  }
  return undefined;
}

function textFor(kind: string, data: PathData): string | undefined {
  const { chunk, module, filename } = data;
  const idOf = (id: Id | null | undefined): string | undefined => (id == null ? undefined : pathOfId(id));
  switch (kind) {
    case "id":
      return module ? idOf(module.id) : chunk?.id?.toString();
    case "moduleid":
      return idOf(module?.id);
    case "url":
      return data.url;
    case "runtime":
      return typeof data.runtime === "string" ? pathOfId(data.runtime) : "_";
    case "uniqueName":
    case "uniquename":
      return data.uniqueName;
    case "name":
      if (chunk) return chunk.name || chunk.id?.toString();
  }
  if (filename === undefined) return undefined;
  const parts = splitFilename(filename);
  const part = kind === "filebase" ? "base" : kind;
  return Object.hasOwn(parts, part) ? parts[part] : undefined;
}

/** `[contenthash]`, `[contenthash:8]`, `[contenthash:base64url]` or `[contenthash:base64url:8]`. */
function shapeHash(hash: string, modifiers: readonly string[], data: PathData): string | undefined {
  let shaped = hash;
  for (const modifier of modifiers) {
    const from = data.hashDigest ?? "hex";
    if (/^\d+$/.test(modifier)) shaped = shaped.slice(0, Number(modifier) || undefined);
    else if (!isDigestEncoding(modifier)) return undefined;
    else if (modifier !== from)
      shaped = encodeDigest(Buffer.from(shaped, Buffer.isEncoding(from) ? from : "utf8"), modifier);
  }
  return shaped;
}

function recordHash(info: PathInfo, key: string, hash: string): void {
  const known = [info[key] ?? []].flat();
  if (!known.includes(hash)) info[key] = known.length > 0 ? [...known, hash] : hash;
  info.immutable = true;
}

/** Fills `[name]`, `[contenthash:8]` and the rest. A placeholder that has no value here stays as it is. */
export function fillPathTemplate(template: PathTemplate, data: PathData, info?: PathInfo): string {
  const text = typeof template === "function" ? template(data as never, info as never) : template;
  if (!text.includes("[")) return text;
  return text.replace(PLACEHOLDER, (whole, before: string, content: string, after: string) => {
    // `[\name\]` is how a template spells the text `[name]`.
    if (before || after) return before && after ? `[${before.slice(1)}${content}${after.slice(1)}]` : whole;
    const [kind, ...modifiers] = content.split(":");
    const found = hashFor(kind, data);
    if (!found) return textFor(kind, data) ?? whole;
    const hash = found[1] ? shapeHash(found[1], modifiers, data) : undefined;
    if (hash === undefined) return whole;
    if (info) recordHash(info, found[0], hash);
    return hash;
  });
}

/** The part of an output name that is a path: what comes before its query or fragment. */
export function pathOfName(name: string): string {
  const query = name.indexOf("?");
  const fragment = name.indexOf("#");
  // A `#` in a folder's name is part of the path: `c#/main.js`.
  const isFragment = fragment !== -1 && (query === -1 || fragment < query) && !/^[^?]*[/.]/.test(name.slice(fragment));
  return isFragment ? name.slice(0, fragment) : query === -1 ? name : name.slice(0, query);
}
