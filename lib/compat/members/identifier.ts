import path from "node:path";
import { absolutify, contextify, type ResourceParts, splitResource } from "../../resolve/request-text";

// `webpack/lib/util/identifier`.

export { absolutify, contextify };

export const makePathsRelative = (context: string, identifier: string): string =>
  identifier.replace(/[^|]+/g, (part) => contextify(context, part));

export const makePathsAbsolute = (context: string, identifier: string): string =>
  identifier.replace(/[^|]+/g, (part) => absolutify(context, part));

export const parseResource = (resource: string): ResourceParts & { resource: string } => ({
  resource,
  ...splitResource(resource),
});

/** The way from an output file's folder back to the output folder. */
export function getUndoPath(filename: string, outputPath: string, enforceRelative: boolean): string {
  const back = path.relative(path.dirname(path.resolve(outputPath, filename)), outputPath).replaceAll(path.sep, "/");
  return back ? `${back}/` : enforceRelative ? "./" : "";
}
