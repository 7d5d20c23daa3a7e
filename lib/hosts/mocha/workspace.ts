import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** The `node_modules` folders that Node searches from a folder, the farthest first. */
function packageFolders(from: string): string[] {
  const own = path.join(from, "node_modules");
  const farther = from === path.dirname(from) ? [] : packageFolders(path.dirname(from));
  return fs.existsSync(own) ? [...farther, own] : farther;
}

/**
 * Makes a temporary folder for the bundle, which is removed when the process ends. It sits below links to the
 * project's `node_modules` folders, in their order, so that externals resolve as they do in the project.
 */
export function createWorkspace(project: string): string {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "vinyl-pack-mocha-")));
  process.on("exit", () => fs.rmSync(root, { recursive: true, force: true }));
  let folder = root;
  for (const packages of packageFolders(project)) {
    fs.symlinkSync(packages, path.join(folder, "node_modules"), "junction");
    folder = path.join(folder, "in");
    fs.mkdirSync(folder);
  }
  fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "commonjs" }\n');
  return folder;
}
