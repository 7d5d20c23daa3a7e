import path from "node:path";
import type { TsConfigJsonResolved, TsConfigResult } from "get-tsconfig";
import { decodeText } from "../input/decode";
import type { Trace } from "../input/types";
import type { Folder } from "../resolve/folder";
import type { Folders } from "../resolve/folders";
import { Lookups } from "../resolve/lookups";
import { isAbsolute, isRelative } from "../resolve/request-text";

export interface Tsconfig {
  readonly path: string;
  readonly compilerOptions: NonNullable<TsConfigJsonResolved["compilerOptions"]>;
  /** Why it could not be read. */
  readonly fault?: string;
  /** The paths that `paths` and `baseUrl` offer for a bare request. */
  candidatesFor(request: string): readonly string[];
  includes(file: string): boolean;
}

interface Nearest {
  /** The file itself, then the projects that it references. */
  readonly configs: readonly Tsconfig[];
  readonly lookups: Lookups;
}

const NAMES = ["tsconfig.json", "jsconfig.json"];

/** TypeScript complains about a target with no `./` and no `baseUrl`, and then follows it. The library would throw. */
function withRelativePaths(result: TsConfigResult): TsConfigResult {
  const { compilerOptions } = result.config;
  if (!compilerOptions?.paths) return result;
  const relative = (target: string): string => (isRelative(target) || isAbsolute(target) ? target : `./${target}`);
  const entries = Object.entries(compilerOptions.paths).map(([pattern, targets]) => [pattern, targets.map(relative)]);
  return { ...result, config: { compilerOptions: { ...compilerOptions, paths: Object.fromEntries(entries) } } };
}

/** The library asks its cache before it reads a file. Answering there lets us decode each, and learn of `extends`. */
class ReadThrough extends Map<string, string> {
  constructor(private readonly read: (file: string) => string) {
    super();
  }

  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return file === undefined ? super.get(key) : this.read(path.normalize(file));
  }
}

/** Finds the tsconfig.json that governs a file. */
export class Tsconfigs {
  private readonly byFolder = new Map<Folder, Nearest>();

  constructor(private readonly folders: Folders) {}

  for(file: string, trace: Trace): Tsconfig | undefined {
    const { configs, lookups } = this.nearest(this.folders.around(file));
    lookups.recordIn(trace);
    // A tsconfig.json may do no more than list the projects that hold the files.
    return (configs.length > 1 && configs.find((config) => config.includes(file))) || configs[0];
  }

  private nearest(folder: Folder): Nearest {
    let nearest = this.byFolder.get(folder);
    if (nearest) return nearest;
    const lookups = new Lookups();
    // The project's settings are not meant for its packages, and a package's own often extend files that it left behind.
    const isInPackage = folder.prefix.includes(`${path.sep}node_modules${path.sep}`);
    const name = folder.name === "node_modules" ? undefined : NAMES.find((each) => folder.holds(each, "file", lookups));
    if (name) {
      const configs = this.read(folder.prefix + name, lookups, true);
      nearest = { configs: configs.filter((config) => !isInPackage || config.fault === undefined), lookups };
    } else {
      const outer = folder.parent && folder.name !== "node_modules" ? this.nearest(folder.parent) : undefined;
      lookups.include(outer?.lookups);
      nearest = { configs: outer?.configs ?? [], lookups };
    }
    this.byFolder.set(folder, nearest);
    return nearest;
  }

  private read(file: string, lookups: Lookups, withReferences: boolean): Tsconfig[] {
    const library = require("get-tsconfig") as typeof import("get-tsconfig");
    lookups.note("found", file);
    const cache = new ReadThrough((name) => {
      lookups.note("found", name);
      return decodeText(this.folders.files.read(name), name);
    });
    try {
      const result: TsConfigResult = { path: file, config: library.parseTsconfig(file, cache) };
      const matchPaths = library.createPathsMatcher(withRelativePaths(result));
      let matchFile: ((file: string) => unknown) | undefined;
      const config: Tsconfig = {
        path: file,
        compilerOptions: result.config.compilerOptions ?? {},
        candidatesFor: (request) => matchPaths?.(request).map((candidate) => path.normalize(candidate)) ?? [],
        includes: (source) => Boolean((matchFile ??= library.createFilesMatcher(result))(source)),
      };
      const referenced = (withReferences ? (result.config.references ?? []) : []).flatMap((reference) => {
        const target = path.resolve(file, "..", reference.path);
        return this.read(target.endsWith(".json") ? target : path.join(target, NAMES[0]), lookups, false);
      });
      return [config, ...referenced];
    } catch (error) {
      return [
        {
          path: file,
          compilerOptions: {},
          fault: (error as Error).message,
          candidatesFor: () => [],
          includes: () => false,
        },
      ];
    }
  }
}
