import path from "node:path";
import type { Files } from "../../input/types";

const MOST_FOLDERS = 40;

/** Whether a file's folder and those below it hold this many files with its extension. It looks only so far. */
export function hasKin(file: string, wanted: number, files: Files): boolean {
  const extension = path.extname(file);
  const folders = [path.dirname(file)];
  let count = 0;
  for (let index = 0; index < Math.min(folders.length, MOST_FOLDERS); index++) {
    for (const [name, kind] of files.list(folders[index]) ?? []) {
      if (kind === "file" && name.endsWith(extension) && ++count >= wanted) return true;
      if (kind === "directory" && name !== "node_modules" && !name.startsWith("."))
        folders.push(path.join(folders[index], name));
    }
  }
  return false;
}
