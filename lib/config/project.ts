import fs from "node:fs";
import path from "node:path";

function* foldersUpFrom(start: string): Generator<string> {
  for (let folder = start, below = ""; folder !== below; below = folder, folder = path.dirname(folder)) yield folder;
}

/** Empty when there is none, or when it is broken, which the resolver reports. */
export function readManifest(folder: string): { name?: unknown; type?: unknown; browserslist?: unknown } {
  const file = path.join(folder, "package.json");
  if (!fs.existsSync(file)) return {};
  try {
    return JSON.parse(fs.readFileSync(file, "utf8").replace(/^\ufeff/, "")) ?? {};
  } catch {
    return {};
  }
}

/** The nearest folder with a package.json, or `start`. */
export function packageRoot(start: string): string {
  for (const folder of foldersUpFrom(start)) if (fs.existsSync(path.join(folder, "package.json"))) return folder;
  return start;
}

/** Looks where browserslist would, because loading that package takes longer than a small build. */
export function hasBrowserslist(context: string): boolean {
  if (process.env.BROWSERSLIST || process.env.BROWSERSLIST_CONFIG) return true;
  for (const folder of foldersUpFrom(context)) {
    for (const name of [".browserslistrc", "browserslist"]) {
      if (fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile()) return true;
    }
    if (readManifest(folder).browserslist) return true;
  }
  return false;
}

/** Whether a package is installed where the project's modules would find it. */
export function hasPackage(name: string, context: string, modules: readonly string[] = ["node_modules"]): boolean {
  for (const folder of foldersUpFrom(context)) {
    const candidates = modules.map((each) => path.resolve(folder, each, name));
    if (candidates.some((candidate) => fs.existsSync(candidate) || fs.existsSync(`${candidate}.js`))) return true;
  }
  return false;
}

/** Every configuration file that this process has loaded. */
export const configFiles = new Set<string>();
