import type { Package } from "../resolve/folder";

const matchers = new WeakMap<Package, (file: string) => boolean>();

function matcherOf(patterns: readonly unknown[]): (file: string) => boolean {
  const globs = patterns.filter((pattern) => typeof pattern === "string").filter(Boolean);
  if (globs.length === 0) return () => false;
  const picomatch = require("picomatch") as typeof import("picomatch");
  // A pattern with no slash matches in every folder.
  const anchored = globs.map((glob) => (glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`));
  return picomatch(anchored.filter(Boolean), { dot: true });
}

/** What the `sideEffects` field of a package says about one of its files. */
export function declaredSideEffects(owner: Package | undefined, path: string): boolean | undefined {
  const declared = owner?.data.sideEffects;
  if (typeof declared === "boolean") return declared;
  if (!owner || (typeof declared !== "string" && !Array.isArray(declared))) return undefined;
  let matches = matchers.get(owner);
  if (!matches) matchers.set(owner, (matches = matcherOf([declared].flat())));
  return matches(path.slice(owner.folder.prefix.length).replaceAll("\\", "/"));
}
