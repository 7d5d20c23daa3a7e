import fs from "node:fs";
import path from "node:path";

/** The folder may be one that the user named, so nothing else in it is ever deleted. */
const OURS = /^[\w-]{27}\.(?:pack|entry)(?:\.[\w-]+\.tmp)?$/;
/** No write takes this long: an older temporary file is that of a process that was killed. */
const ABANDONED_MS = 60 * 60 * 1000;
const MOST_BYTES = 2 * 2 ** 30;

/** Deletes the files that no build has used for `maxAge`, and the least recently used of a folder that is too large. */
export function expire(folder: string, maxAge: number): void {
  const now = Date.now();
  const found = fs
    .readdirSync(folder)
    .filter((name) => OURS.test(name))
    .map((name) => path.join(folder, name))
    .flatMap((file) => {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      return stats ? [{ file, size: stats.size, age: now - stats.mtimeMs }] : [];
    });
  let total = 0;
  for (const { file, size, age } of found.sort((a, b) => a.age - b.age)) {
    const isExpired = file.endsWith(".tmp") ? age > ABANDONED_MS : age > maxAge || total > MOST_BYTES;
    if (isExpired) fs.rmSync(file, { force: true });
    else total += size;
  }
}
