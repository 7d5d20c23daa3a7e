import fs from "node:fs";
import path from "node:path";
import type { Configuration, EntryDescription } from "../lib/config/options";
import { destinationWithoutSources, noGruntSources, sameGruntDestination } from "../lib/diagnostics/catalogue/hosts";
import { DiagnosticError } from "../lib/diagnostics/diagnostic";
import { contextOf } from "../lib/hosts/shared/configuration";
import { partition } from "../lib/hosts/shared/merge";
import { isInside, requestFor, withoutExtension, withSlashes } from "../lib/hosts/shared/requests";
import type { Grunt, GruntFiles } from "./grunt";

const FILE_KEYS = [
  ...["src", "dest", "files", "expand", "cwd", "ext", "extDot", "flatten", "rename"],
  ...["filter", "nonull", "dot", "matchBase", "nocase"],
];

const isFolder = (destination: string): boolean => /[\\/]$/.test(destination);

/** A pattern such as `**` matches folders too. Only a folder that is named outright stands for its index file. */
function withoutFolders(mapping: GruntFiles): GruntFiles[] {
  const { src, cwd = "", orig } = mapping;
  if (!src?.length || !orig.src?.some((pattern) => pattern.includes("*"))) return [mapping];
  const isMatchedFolder = (file: string): boolean =>
    !orig.src!.includes(file) &&
    Boolean(fs.statSync(path.resolve(cwd, file), { throwIfNoEntry: false })?.isDirectory());
  const files = src.filter((file) => !isMatchedFolder(file));
  return files.length === 0 && orig.expand ? [] : [{ ...mapping, src: files }];
}

/** `output.path` if it holds every destination, and else the deepest folder that does. */
function outputFolder(destinations: readonly string[], configured: string | undefined): string | undefined {
  const folders = destinations.map((each) => path.resolve(isFolder(each) ? each : path.dirname(each)));
  const holdsAll = (folder: string): boolean => folders.every((each) => isInside(folder, each));
  if (folders.length === 0 || (configured !== undefined && holdsAll(path.resolve(configured)))) return configured;
  let folder = folders[0];
  while (!holdsAll(folder) && folder !== path.dirname(folder)) folder = path.dirname(folder);
  return folder;
}

function entryOf(mapping: GruntFiles, folder: string | undefined, context: string): [string, EntryDescription] {
  const { src, dest, cwd = "", orig } = mapping;
  if (!src) throw new DiagnosticError([destinationWithoutSources(dest ?? "")]);
  if (src.length === 0) throw new DiagnosticError([noGruntSources(orig.src?.join(", ") ?? "`src`")]);
  const requests = src.map((file) => requestFor(path.resolve(cwd, file), context));
  if (dest === undefined || folder === undefined) return ["main", { import: requests }];
  const filename = withSlashes(path.relative(folder, dest));
  if (isFolder(dest)) return [path.posix.join(filename, "main"), { import: requests }];
  // The name of an entry's stylesheet follows the entry's own.
  const name = withoutExtension(filename).replace(/[.-]?\[[^\]]*\]/g, "") || "main";
  return [name, filename.endsWith(".css") ? { import: requests } : { import: requests, filename }];
}

/** Turns Grunt's `src`, `dest`, `files` and `expand` into `entry` and `output`. */
export function withGruntFiles(grunt: Grunt, target: string, data: Configuration): Configuration {
  const [fileData, config] = partition(data, FILE_KEYS);
  if (Object.keys(fileData).length === 0) return config;
  const mappings = grunt.task.normalizeMultiTaskFiles(fileData, target).flatMap(withoutFolders);
  if (mappings.length === 0) throw new DiagnosticError([noGruntSources(`the files of the target "${target}"`)]);
  const folder = outputFolder(
    mappings.flatMap(({ dest }) => dest ?? []),
    config.output?.path,
  );
  const output = folder === undefined ? config.output : { ...config.output, path: folder };

  const [{ src, dest }] = mappings;
  if (mappings.length === 1 && !src && dest && folder) {
    const filename = withSlashes(path.relative(folder, dest));
    return { ...config, output: isFolder(dest) ? { ...output, path: path.resolve(dest) } : { ...output, filename } };
  }

  const entries = new Map<string, EntryDescription>();
  const destinations = new Set<string>();
  for (const mapping of mappings) {
    const [name, entry] = entryOf(mapping, folder, contextOf(config));
    const destination = path.resolve(mapping.dest ?? "");
    if (destinations.has(destination)) throw new DiagnosticError([sameGruntDestination(mapping.dest ?? "main")]);
    destinations.add(destination);
    const old = entries.get(name);
    // app.js and app.css are the two sides of one entry. app.js and app.mjs are two entries.
    if (old?.filename && entry.filename) entries.set(String(entry.filename), entry);
    else entries.set(name, { ...old, ...entry, import: [old?.import ?? [], entry.import].flat() });
  }
  return { ...config, entry: Object.fromEntries(entries), output };
}
