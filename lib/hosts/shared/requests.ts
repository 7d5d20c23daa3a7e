import path from "node:path";
import { escapePath } from "../../resolve/request-text";

export const withSlashes = (file: string): string => file.replaceAll(path.sep, "/");

export const withoutExtension = (file: string): string => file.slice(0, file.length - path.extname(file).length);

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** The request that means exactly this file, whatever marks its name holds. */
export function requestFor(file: string, context: string): string {
  const relative = path.relative(context, file);
  const request = path.isAbsolute(relative) ? relative : withSlashes(relative).replace(/^(?!\.\.\/)/, "./");
  return escapePath(request);
}
