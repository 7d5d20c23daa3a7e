import path from "node:path";
import Vinyl from "vinyl";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { catalogue } from "./catalogue";
import { leavesFolder, placeOf } from "./names/claims";
import type { OutputFile } from "./types";

/** A fresh file based at the output folder, with no `stat`. Throws for a name that has no place there. */
export function toVinyl(
  file: Pick<OutputFile, "name" | "contents" | "map">,
  outputPath: string,
  mayLeave = false,
): Vinyl {
  const place = placeOf(file.name);
  if (place === undefined || (!mayLeave && leavesFolder(place)))
    throw new DiagnosticError([catalogue().nameLeavesFolder(file.name)]);
  const { contents, map } = file;
  const vinyl = new Vinyl({
    base: outputPath,
    path: path.join(outputPath, place),
    contents: typeof contents === "string" ? Buffer.from(contents) : contents,
  });
  // `gulp.dest` and other plugins change the map that they are given, and a later build may give it again.
  if (map) {
    const copy = Object.entries(map).map(([key, value]) => [key, Array.isArray(value) ? [...value] : value]);
    vinyl.sourceMap = { ...Object.fromEntries(copy), file: place };
  }
  return vinyl;
}
