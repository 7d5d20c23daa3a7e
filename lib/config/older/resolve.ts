import { isPlain, type Plain } from "../plain";
import { isOlderExtension } from "../schema/module";
import { drop, listOf, rename, take, type Translation } from "./translation";

function translateFolders({ note }: Translation, resolve: Plain, place: string, defaults: string[]): void {
  const hasFolderFallback = typeof resolve.fallback === "string" || typeof listOf(resolve.fallback)[0] === "string";
  const folders = {
    root: take(resolve, "root"),
    modulesDirectories: take(resolve, "modulesDirectories"),
    fallback: hasFolderFallback ? take(resolve, "fallback") : undefined,
  };
  const given = Object.entries(folders).filter(([, value]) => value !== undefined);
  if (given.length === 0) return;
  for (const [key] of given) note(`${place}.${key}`, `${place}.modules`);
  const middle = [...listOf(resolve.modules), ...listOf(folders.modulesDirectories)];
  resolve.modules = [...listOf(folders.root), ...(middle.length > 0 ? middle : defaults), ...listOf(folders.fallback)];
}

function translateCommon(translation: Translation, resolve: Plain, place: string, defaultFolders: string[]): void {
  const { extensions } = resolve;
  if (Array.isArray(extensions) && extensions.some(isOlderExtension)) {
    translation.note(`"" or "*" in ${place}.extensions`, "no longer needed");
    resolve.extensions = extensions.filter((extension, index) => !isOlderExtension(extension, index));
  }
  translateFolders(translation, resolve, place, defaultFolders);
  if (typeof resolve.packageAlias === "string") resolve.packageAlias = [resolve.packageAlias];
  rename(translation, resolve, place, { packageMains: "mainFields", packageAlias: "aliasFields" });
  drop(translation, resolve, place, ["enforceModuleExtension", "concord", "fastUnsafe"]);
}

export function translateResolve(translation: Translation): void {
  const { config, features, note } = translation;
  if (isPlain(config.resolve)) {
    // Only webpack 1 had these, and its sources leave the suffix out of inline requests.
    const { extensions, root, modulesDirectories } = config.resolve;
    if (listOf(extensions)[0] === "" || root || modulesDirectories) features.loaderSuffixes.push("-loader");
    translateCommon(translation, config.resolve, "resolve", ["web_modules", "node_modules"]);
  }
  const { resolveLoader } = config;
  if (!isPlain(resolveLoader)) return;
  translateCommon(translation, resolveLoader, "resolveLoader", [
    "web_loaders",
    "web_modules",
    "node_loaders",
    "node_modules",
  ]);
  for (const key of ["moduleExtensions", "moduleTemplates"]) {
    const given = take(resolveLoader, key);
    if (given === undefined) continue;
    note(`resolveLoader.${key}`, "the loaders' full names");
    features.loaderSuffixes.push(
      ...listOf(given)
        .map((suffix) => String(suffix).replace(/^\*/, ""))
        .filter(Boolean),
    );
  }
}
