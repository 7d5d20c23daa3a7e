import { isPlain, isRegExp } from "../../config/plain";
import { loaderName } from "../loader-name";
import type { LoaderUse } from "../types";

/**
 * Loaders that are slow enough to repay a thread, and whose result follows from their source, their options and the
 * disk. Each has the options under which that stops being so. postcss-loader is not here: its plugins commonly gather
 * what they see across files.
 */
const PURE_LOADERS = new Map<string, readonly string[]>([
  ["babel-loader", ["customize", "metadataSubscribers"]],
  ["coffee-loader", []],
  ["css-loader", []],
  ["less-loader", []],
  ["resolve-url-loader", []],
  ["sass-loader", []],
]);

/** Whether a copy on another thread would be the same thing: no function, and no instance of a class. */
export function isPlainData(value: unknown, depth = 0): boolean {
  if (typeof value === "function" || typeof value === "symbol" || depth > 20) return false;
  if (typeof value !== "object" || value === null || isRegExp(value)) return true;
  return (Array.isArray(value) || isPlain(value)) && Object.values(value).every((item) => isPlainData(item, depth + 1));
}

export function canRunOnThread({ loader, options }: LoaderUse): boolean {
  const impure = PURE_LOADERS.get(loaderName(loader));
  if (!impure || !isPlainData(options)) return false;
  return !impure.some((name) => (typeof options === "string" ? options.includes(name) : options?.[name] !== undefined));
}
