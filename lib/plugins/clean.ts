import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import type { Compilation } from "../compat/compilation";
import { bail, defineHooks, tapped } from "../compat/hooks/hook-set";
import type { CleanOptions, Options } from "../config/options";
import { configFiles } from "../config/project";
import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Trace } from "../input/types";
import { catalogue, matches } from "./arguments";

/** A page asks for an update a moment after the build that made it. */
const HOT_UPDATE_LIFETIME = 10_000;

const spared = new WeakMap<Options, Set<string>>();
/** The files that a configuration has put out and not yet removed, with when each was last part of a build. */
const ownFiles = new WeakMap<Options, Map<string, number>>();
const everPutOut = new Set<string>();

const createHooks = defineHooks("CleanPlugin.getCompilationHooks(compilation)", { keep: bail<[string]>("name") });
export type CleanHooks = ReturnType<typeof createHooks>;
const latestHooks = new WeakMap<Options, { compilation: Compilation; hooks: CleanHooks }>();

/** A tap of `keep` that gives `true` spares a file. */
export function cleanHooksOf(compilation: Compilation): CleanHooks {
  const { options } = compilation;
  if (latestHooks.get(options)?.compilation !== compilation)
    latestHooks.set(options, { compilation, hooks: createHooks() });
  return latestHooks.get(options)!.hooks;
}

/** For a file that a build writes by itself, beside its output. */
export function spareFromClean(options: Options, file: string): void {
  spared.set(options, (spared.get(options) ?? new Set<string>()).add(file));
}

function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
}

const holds = (folder: string, file: string): boolean =>
  path.join(file, path.sep).startsWith(path.join(folder, path.sep));

/** What is to go: files and links, then the folders that they may leave empty, deepest first. */
interface Sweep {
  readonly files: string[];
  readonly folders: string[];
}

async function sweepOf(fileSystem: typeof fs, root: string, isKept: (name: string) => boolean): Promise<Sweep> {
  const readdir = promisify(fileSystem.readdir.bind(fileSystem)) as (folder: string) => Promise<string[]>;
  // A link is removed, and never followed.
  const lstat = promisify((fileSystem.lstat ?? fileSystem.stat).bind(fileSystem));
  const sweep: Sweep = { files: [], folders: [] };
  const pending = [""];
  for (const folder of pending) {
    for (const entry of await readdir(path.join(root, folder)).catch(() => [])) {
      const name = folder ? `${folder}/${entry}` : entry;
      const stats = isKept(name) ? undefined : await lstat(path.join(root, name)).catch(() => undefined);
      if (stats?.isDirectory()) pending.push(name);
      else if (stats) sweep.files.push(name);
    }
  }
  sweep.folders.push(...pending.slice(1).reverse());
  return sweep;
}

/** Throws if the build reads something in the output folder that would be removed. */
function refuseToDeleteInput(root: string, trace: Trace, isKept: (name: string) => boolean): void {
  const roots = [...new Set([root, realPath(root)])].map((folder) => path.join(folder, path.sep));
  // The configuration, and the loaders and plugins, are read too. A bundle that this process made and ran is not.
  const code = [...configFiles, ...Object.keys(require.cache)].filter((file) => !everPutOut.has(file));
  for (const input of [...trace.files, ...trace.directories, ...code]) {
    const holder = roots.find((folder) => (input + path.sep).startsWith(folder));
    if (holder === undefined || !fs.existsSync(input)) continue;
    const parts = input.slice(holder.length).split(path.sep);
    if (parts.some((_, index) => isKept(parts.slice(0, index + 1).join("/")))) continue;
    throw new DiagnosticError([catalogue().cleanWouldDeleteInput(root, input)]);
  }
}

/** The trace has real paths, so it does not show whether the build went through a link. If it may have, the link stays. */
function leadsToInput(file: string, trace: Trace): boolean {
  const target = realPath(file);
  if (target === path.join(realPath(path.dirname(file)), path.basename(file))) return false;
  return [...trace.files].some((input) => holds(target, input));
}

/**
 * Checks that `output.clean` is safe after a successful build, and throws if it is not. The function that it
 * gives does the removing, once the new files are written, and tells which paths went. When `rebuilding`, only files
 * of earlier builds go, so that a watcher leaves alone what other tasks have since put in the folder.
 */
export function planClean(
  options: Options,
  outputPath: string,
  names: Iterable<string>,
  trace: Trace,
  fileSystem: object = fs,
  rebuilding = false,
): () => Promise<string[]> {
  const { clean } = options.output;
  if (!clean) return async () => [];
  const { keep, dry }: CleanOptions = clean === true ? {} : clean;
  const realRoot = realPath(outputPath);
  const project = [options.context, process.cwd()].find((folder) => holds(realRoot, realPath(folder)));
  if (project) throw new DiagnosticError([catalogue().cleanWouldDeleteProject(outputPath, project)]);

  const now = Date.now();
  const earlier = ownFiles.get(options);
  const current = new Set(
    [...names].map((name) => path.posix.normalize(name.replace(/[?#].*/, "").replaceAll("\\", "/"))),
  );
  const { cache, recordsOutputPath } = options;
  const state = [
    ...(spared.get(options) ?? []),
    recordsOutputPath,
    cache && cache.type === "filesystem" && cache.cacheLocation,
  ];
  const isSpared = (name: string): boolean =>
    name === ".git" ||
    state.includes(path.join(outputPath, name)) ||
    (name.includes(".hot-update.") && now - (earlier?.get(name) ?? 0) < HOT_UPDATE_LIFETIME) ||
    tapped(latestHooks.get(options)?.hooks, "keep")?.call(name) === true ||
    (keep !== undefined && matches(keep, name));
  for (const name of current) if (/\.(?:c?js|json)$/.test(name)) everPutOut.add(path.join(realRoot, name));
  // An input that a new file takes the place of is lost just the same.
  refuseToDeleteInput(outputPath, trace, isSpared);

  return async () => {
    const sweep = await sweepOf(fileSystem as typeof fs, outputPath, (name) => current.has(name) || isSpared(name));
    const onlyOwn = rebuilding && earlier !== undefined;
    const files = sweep.files.filter(
      (name) => (!onlyOwn || earlier.has(name)) && !leadsToInput(path.join(outputPath, name), trace),
    );
    const folders = sweep.folders.filter((folder) => !onlyOwn || files.some((name) => name.startsWith(`${folder}/`)));
    const own = earlier ?? new Map<string, number>();
    for (const name of files) own.delete(name);
    for (const name of current) own.set(name, now);
    ownFiles.set(options, own);
    const paths = files.map((name) => path.join(outputPath, name));
    if (dry) {
      for (const file of paths)
        (options.infrastructureLogging.console ?? console).info(`output.clean would remove ${file}`);
      return [];
    }
    await remove(fileSystem as typeof fs, outputPath, files, folders, current);
    return paths;
  };
}

async function remove(
  fileSystem: typeof fs,
  root: string,
  files: string[],
  folders: string[],
  current: Set<string>,
): Promise<void> {
  const unlink = promisify(fileSystem.unlink.bind(fileSystem));
  const rmdir = promisify(fileSystem.rmdir.bind(fileSystem));
  const lstat = promisify((fileSystem.lstat ?? fileSystem.stat).bind(fileSystem));
  const byLowerCase = new Map([...current].map((name) => [name.toLowerCase(), name]));
  const inodeOf = async (name: string): Promise<number | undefined> =>
    (await lstat(path.join(root, name)).catch(() => undefined))?.ino;
  for (const name of files) {
    // Where letter case is ignored, an old Main.js is the very file that main.js was just written to.
    const twin = byLowerCase.get(name.toLowerCase());
    if (twin !== undefined && (await inodeOf(twin)) === (await inodeOf(name))) continue;
    // A link to a folder that the new files were written through.
    if ([...current].some((each) => each.startsWith(`${name}/`))) continue;
    await unlink(path.join(root, name)).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw error;
    });
  }
  // Those that still hold something refuse.
  for (const folder of folders) await rmdir(path.join(root, folder)).catch(() => undefined);
}
