import { createHash } from "node:crypto";
import path from "node:path";
import type Vinyl from "vinyl";
import type { SourceMap } from "../../input/types";
import { withSlashes } from "../shared/requests";
import { SPEC_ENTRY } from "../shared/spec-bundle";
import { installRunner } from "./in-page";
import type { KarmaFile, KarmaFiles } from "./karma";
import type { Selection, Specs } from "./specs";

/** Below Karma's `basePath`. It exists only in the server's memory. */
export const OUTPUT_FOLDER = "_vinyl-pack_";

export const standaloneEntry = (index: number): string => `standalone-${index}`;

/** A build, as the files that Karma serves. */
export interface Bundle {
  readonly selection: Selection;
  readonly served: readonly KarmaFile[];
  /** What the page loads before its first spec. */
  readonly included: readonly KarmaFile[];
}

function inMemory(file: string, content: string | Buffer, sourceMap?: SourceMap): KarmaFile {
  const sha = createHash("sha1").update(content).digest("hex");
  const type = file.endsWith(".css") ? "css" : "js";
  // Karma reads the disk for a file whose content is falsy, as an empty string is.
  return { path: file, originalPath: file, content: Buffer.from(content), sha, type, encodings: {}, sourceMap };
}

/** Karma resolves a map's sources against the file's address, so relative ones give paths from `basePath`. */
function relocate(map: SourceMap, file: string, base: string, linesAdded: number): SourceMap {
  const sources = map.sources.map((source) =>
    withSlashes(path.relative(path.dirname(file), path.resolve(base, source))),
  );
  return { ...map, sourceRoot: undefined, sources, mappings: ";".repeat(linesAdded) + map.mappings };
}

/** The file, and its map for the browser's debugger. */
function withMap(file: string, text: string, map: SourceMap): KarmaFile[] {
  const address = `sourceMappingURL=${encodeURIComponent(path.basename(file))}.map`;
  const main = inMemory(file, `${text}\n${file.endsWith(".css") ? `/*# ${address} */` : `//# ${address}`}\n`, map);
  const mapFile: KarmaFile = {
    path: `${file}.map`,
    originalPath: `${file}.map`,
    // A spec can move to another line and leave the bundle as it was.
    sha: createHash("sha1").update(map.mappings).digest("hex"),
    encodings: {},
    get content() {
      return JSON.stringify(map);
    },
  };
  return [main, mapFile];
}

/** `entryFiles` are the names of the files that the entry of the specs loads. */
export function toBundle(
  files: readonly Vinyl[],
  entryFiles: readonly string[],
  selection: Selection,
  isolate: boolean,
): Bundle {
  const standalone = new Map(selection.standalone.map((file, index) => [`${standaloneEntry(index)}.js`, file]));
  const tagged = new Set(entryFiles.map((name) => name.replace(/\?.*/, "")));
  const served: KarmaFile[] = [];
  const included: KarmaFile[] = [];
  for (const { relative, base, contents, sourceMap } of files) {
    const name = withSlashes(relative);
    const file = standalone.get(name) ?? `${withSlashes(base)}/${name}`;
    const isRunner = name === `${SPEC_ENTRY}.js`;
    const before = isRunner ? `(${installRunner})(self, ${isolate}, function () {\n` : "";
    const content = isRunner ? `${before}${contents}\n});` : (contents as Buffer);
    const made = sourceMap
      ? withMap(file, content.toString(), relocate(sourceMap, file, base, before.split("\n").length - 1))
      : [inMemory(file, content)];
    served.push(...made);
    if (isRunner || (tagged.has(name) && name.endsWith(".css"))) included.push(made[0]);
  }
  return { selection, served, included };
}

/** After an error no spec runs. Karma ends such a run, as failed, only if `info` has started it. */
export function failedFiles(files: KarmaFiles, specs: Specs, folder: string, errors: string): KarmaFiles {
  const digest = createHash("sha1").update(errors).digest("hex");
  const failure = inMemory(
    `${folder}/build-failed.js`,
    `__karma__.info({ total: 0 });\n__karma__.error("vinyl-pack: the build failed."); // ${digest}\n`,
  );
  const others = (list: readonly KarmaFile[]): KarmaFile[] => list.filter((file) => !specs.has(file));
  return { served: [failure, ...others(files.served)], included: [failure, ...others(files.included)] };
}

/** Karma's files with the bundle in place of the specs. Specs that stand together in the page share one tag. */
export function composeFiles(files: KarmaFiles, specs: Specs, folder: string, bundle: Bundle): KarmaFiles {
  const indices = new Map(bundle.selection.included.map((file, index) => [file, index]));
  const served = [...bundle.served, ...files.served.filter((file) => !specs.has(file))];
  const included: KarmaFile[] = [];
  let from = 0;
  let to = 0;
  const startSpecs = (): void => {
    if (from === to) return;
    const starter = inMemory(`${folder}/run-${from}.js`, `__vinylPack__.run(${from}, ${to});\n`);
    served.push(starter);
    included.push(...(from === 0 ? bundle.included : []), starter);
    from = to;
  };
  for (const file of files.included) {
    if (specs.has(file)) {
      to = (indices.get(file.originalPath) ?? to - 1) + 1;
    } else {
      startSpecs();
      included.push(file);
    }
  }
  startSpecs();
  return { served, included };
}
