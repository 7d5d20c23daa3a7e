import type { OutputOptions } from "../../config/options";
import { digestOf } from "../../naming/hash";
import type { OutputFile } from "../types";
import { mapStrings } from "./placeholders";

/** Hashes are found by their text here, and a shorter one could be a word of the code. */
const SHORTEST = 8;

function hashesOf({ info }: OutputFile): string[] {
  const hashes = [info.contenthash, info.chunkhash].flat();
  return hashes.filter((hash): hash is string => typeof hash === "string" && hash.length >= SHORTEST);
}

const isSame = (a: string | Buffer, b: string | Buffer): boolean => a === b || Buffer.from(a).equals(Buffer.from(b));

/**
 * Gives new hashes to the files that plugins have changed since they were hashed, and to the files that name those.
 * Changes `files` in place, and keeps their order.
 */
export function rehash(
  output: OutputOptions,
  hashed: ReadonlyMap<string, OutputFile>,
  files: Map<string, OutputFile>,
): void {
  const all = [...files.values()];
  const named = all.filter((file) => hashesOf(file).length > 0);
  /** For each stale hash, the digests of the changes that it depends on. */
  const changes = new Map<string, string[]>();
  for (const changed of named) {
    if (isSame(changed.contents, (hashed.get(changed.name) ?? changed).contents)) continue;
    const digest = digestOf(output, changed.contents);
    const stale = new Set(hashesOf(changed));
    for (const hash of stale) {
      changes.set(hash, [...(changes.get(hash) ?? []), digest]);
      for (const file of named) if (file.contents.includes(hash)) hashesOf(file).forEach((own) => stale.add(own));
    }
  }
  if (changes.size === 0) return;

  const fresh = new Map<string, string>();
  for (const [hash, digests] of changes) {
    const digest = digestOf({ ...output, hashDigest: "hex" }, hash, ...digests.sort());
    fresh.set(hash, digest.padEnd(hash.length, digest).slice(0, hash.length));
  }
  const longestFirst = [...fresh.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(longestFirst.map((hash) => hash.replace(/\W/g, "\\$&")).join("|"), "g");
  const renew = (text: string): string => text.replace(pattern, (hash) => fresh.get(hash)!);
  files.clear();
  for (const file of all) {
    const name = renew(file.name);
    const { contents } = file;
    const isStale = name !== file.name || longestFirst.some((hash) => contents.includes(hash));
    const renewed = (): OutputFile => ({
      ...file,
      name,
      contents:
        typeof contents === "string" ? renew(contents) : Buffer.from(renew(contents.toString("latin1")), "latin1"),
      info: mapStrings(file.info, renew),
    });
    files.set(name, isStale ? renewed() : file);
  }
}
