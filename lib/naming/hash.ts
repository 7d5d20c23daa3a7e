export interface Hash {
  update(data: string | Uint8Array, encoding?: BufferEncoding): this;
  digest(): Buffer;
  digest(encoding: string): string;
}

/** What `output.hashFunction` may be: a name, or a class like Node's `Hash`. */
export type HashFunction = string | (new () => object);

/** The hash settings of `output`. */
export interface HashSettings {
  readonly hashFunction?: HashFunction;
  readonly hashDigest?: string;
  readonly hashDigestLength?: number;
  readonly hashSalt?: string;
}

const DIGITS = "0123456789";
const LOWER = "abcdefghijklmnopqrstuvwxyz";
const UPPER = LOWER.toUpperCase();
const ALPHABETS = new Map([
  ["base26", LOWER],
  ["base32", (DIGITS + LOWER).replace(/[0ilo]/g, "")],
  ["base36", DIGITS + LOWER],
  ["base49", (LOWER + UPPER).replace(/[lIO]/g, "")],
  ["base52", LOWER + UPPER],
  ["base58", (DIGITS + LOWER + UPPER).replace(/[0lIO]/g, "")],
  ["base62", DIGITS + LOWER + UPPER],
]);

export const isDigestEncoding = (name: string): boolean => ALPHABETS.has(name) || Buffer.isEncoding(name);

export function encodeDigest(digest: Buffer, encoding: string): string {
  const alphabet = ALPHABETS.get(encoding);
  if (!alphabet) return digest.toString(encoding as BufferEncoding);
  const base = BigInt(alphabet.length);
  let text = "";
  for (let rest = BigInt(`0x${digest.toString("hex")}`); rest > 0n; rest /= base) {
    text = alphabet[Number(rest % base)] + text;
  }
  return text || alphabet[0];
}

class EncodingHash implements Hash {
  constructor(private readonly inner: { update(bytes: Uint8Array): unknown; digest(): Buffer }) {}

  update(data: string | Uint8Array, encoding?: BufferEncoding): this {
    this.inner.update(typeof data === "string" ? Buffer.from(data, encoding) : data);
    return this;
  }

  digest(): Buffer;
  digest(encoding: string): string;
  digest(encoding?: string): Buffer | string {
    const digest = this.inner.digest();
    return encoding ? encodeDigest(digest, encoding) : digest;
  }
}

/** `md4`, `xxhash64`, or any name that `node:crypto` knows. */
export function createHash(algorithm: HashFunction = "md4"): Hash {
  if (typeof algorithm === "function") return new algorithm() as Hash;
  if (algorithm === "md4" || algorithm === "native-md4" || algorithm === "debug") {
    return new EncodingHash(new (require("./md4") as typeof import("./md4")).Md4());
  }
  if (algorithm === "xxhash64") {
    return new EncodingHash(new (require("./xxhash64") as typeof import("./xxhash64")).XxHash64());
  }
  return new EncodingHash((require("node:crypto") as typeof import("node:crypto")).createHash(algorithm));
}

/** The whole digest of some contents, salted and encoded as `output` says. */
export function digestOf(settings: HashSettings, ...contents: readonly (string | Uint8Array)[]): string {
  const hash = createHash(settings.hashFunction);
  if (settings.hashSalt) hash.update(settings.hashSalt);
  for (const part of contents) hash.update(part);
  return hash.digest(settings.hashDigest ?? "hex");
}

/** The start of a digest. It always holds a letter, because tools take a name of digits alone for a number. */
export function shortenDigest(digest: string, length = 20): string {
  const start = digest.slice(0, length);
  return /^\d+$/.test(start) ? LOWER[Number(start[0]) % 6] + start.slice(1) : start;
}

/** What `[contenthash]` is for these contents. */
export function contentHashOf(settings: HashSettings, contents: string | Uint8Array): string {
  return shortenDigest(digestOf(settings, contents), settings.hashDigestLength);
}
