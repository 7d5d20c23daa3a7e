import fs from "node:fs";
import path from "node:path";
import type { Output } from "../emit/types";

function beginsWith(file: string, contents: string | Buffer): boolean {
  try {
    const bytes = Buffer.from(contents);
    return bytes.length > 0 && fs.readFileSync(file).subarray(0, bytes.length).equals(bytes);
  } catch {
    return false;
  }
}

/**
 * Whether a build wrote this path. A context or a loader may depend on a folder that holds the output, and must not
 * start a build for it. `gulp.dest` may write anywhere, and add a map and its comment.
 */
export function isOwnOutput(file: string, { files }: Output, outputPath: string): boolean {
  if (file === outputPath) return true;
  for (const { name, contents, map } of files.values()) {
    const relative = path.normalize(name.split("?", 1)[0]);
    const written = map && file.endsWith(`${relative}.map`) ? file.slice(0, -".map".length) : file;
    if (!written.endsWith(path.sep + relative)) continue;
    // An asset may keep the name and the bytes of its source.
    const isScript = /\.(?:[cm]?js|css|map)$/.test(relative);
    if (written === path.join(outputPath, relative) || (isScript && beginsWith(written, contents))) return true;
  }
  return false;
}
