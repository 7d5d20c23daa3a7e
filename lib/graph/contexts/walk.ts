import fs from "node:fs";
import path from "node:path";
import type { Files, Trace } from "../../input/types";

/** Undefined for a link that leads nowhere, or to itself. */
function followLink(link: string): { real: string; isDirectory: boolean } | undefined {
  try {
    return { real: fs.realpathSync(link), isDirectory: fs.statSync(link).isDirectory() };
  } catch {
    return undefined;
  }
}

/**
 * The files below a folder, as relative paths with forward slashes. `enters` is asked about each subfolder.
 * Every folder that is listed goes in the trace.
 */
export function filesBelow(
  root: string,
  enters: (relative: string, name: string) => boolean,
  files: Files,
  trace: Trace,
): string[] {
  const found: string[] = [];
  const stack = [{ directory: root, prefix: "", above: [root] }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { directory, prefix, above } = next;
    trace.directories.add(directory);
    for (const [name, kind] of files.list(directory) ?? []) {
      let real = path.join(above[above.length - 1], name);
      let isDirectory = kind === "directory";
      if (kind === "symlink") {
        const target = followLink(path.join(directory, name));
        if (!target) continue;
        ({ real, isDirectory } = target);
      }
      if (!isDirectory) found.push(prefix + name);
      // A link to a folder above it would never end.
      else if (!above.includes(real) && enters(prefix + name, name)) {
        stack.push({ directory: path.join(directory, name), prefix: `${prefix}${name}/`, above: [...above, real] });
      }
    }
  }
  return found;
}
