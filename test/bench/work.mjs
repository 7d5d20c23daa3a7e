// The work folder: inputs are written there once, and the peers are installed there.
import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { remove } from "./measure.mjs";

const WORK = path.join(import.meta.dirname, "work");
const beside = (name) => path.join(import.meta.dirname, name);

/** Runs `fill` unless the folder was made from this very source before. */
function madeFrom(source, folder, fill) {
  const stamp = path.join(folder, ".made-from");
  const text = fs.readFileSync(source, "utf8");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === text) return folder;
  remove(folder);
  fs.mkdirSync(folder, { recursive: true });
  fill(folder);
  fs.writeFileSync(stamp, text);
  return folder;
}

export function installPeers() {
  const manifest = beside("peers/package.json");
  return madeFrom(manifest, path.join(WORK, "peers"), (folder) => {
    console.error("Installing the peers.");
    fs.copyFileSync(manifest, path.join(folder, "package.json"));
    execSync("npm install --no-package-lock --no-audit --no-fund --legacy-peer-deps", {
      cwd: folder,
      stdio: [0, 2, 2],
    });
  });
}

/** `three` or `app`. */
export function workload(kind, size) {
  const script = beside("workloads.mjs");
  return madeFrom(script, path.join(WORK, `${kind}-${size}`), (folder) =>
    execFileSync(process.execPath, [script, kind, folder, String(size)], { stdio: "inherit" }),
  );
}

/** `generate` is a function of projects.mjs. */
export function project(generate, size) {
  return madeFrom(beside("projects.mjs"), path.join(WORK, `${generate.name}-${size}`), (folder) => {
    for (const [name, contents] of Object.entries({ "package.json": '{ "private": true }\n', ...generate(size) })) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), contents);
    }
  });
}

/** Where one tool's build of a project goes: beside the project, so that no watcher sees it. */
export function jobFor(folder, tool, mode) {
  const results = path.join(WORK, "results");
  fs.mkdirSync(results, { recursive: true });
  fs.writeFileSync(path.join(results, "package.json"), "{}\n");
  return { tool, folder, mode, out: path.join(results, `${path.basename(folder)}-${tool}-${mode}`) };
}
