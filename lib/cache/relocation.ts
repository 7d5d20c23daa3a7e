import path from "node:path";
import { Snapshot } from "../graph/snapshot";
import type { SourceMap } from "../input/types";
import type { Result } from "./earlier";
import { topFolderOf } from "./fingerprint";

/** A snapshot as it is stored. */
export type Stamps = Pick<Snapshot, "stamps" | "listings" | "realFolders">;

/** Carries what was stored in one folder over to a copy of the project in another. */
export class Relocation {
  private readonly top: string;

  constructor(
    private readonly from: string,
    private readonly to: string,
  ) {
    this.top = topFolderOf(from);
  }

  path = (file: string): string =>
    this.from !== this.to && file.startsWith(this.top) ? path.resolve(this.to, path.relative(this.from, file)) : file;

  snapshot({ stamps, listings, realFolders }: Stamps): Snapshot {
    if (this.from === this.to) return new Snapshot(stamps, listings, realFolders);
    const moved = <Value>(map: Map<string, Value>): Map<string, Value> =>
      new Map([...map].map(([file, value]) => [this.path(file), value]));
    return new Snapshot(moved(stamps), moved(listings));
  }

  /** A loader's result that spells out a path of the old place is dropped. */
  result(result: Result): Result {
    const { loaded } = result;
    if (!loaded || this.from === this.to) return result;
    const spellings = [this.top, JSON.stringify(this.top).slice(1, -1), this.top.replaceAll("\\", "/")];
    const texts = [loaded.contents, ...loaded.emitted.map(({ contents }) => contents)];
    const namesOldPlace = texts.some((text) => spellings.some((spelling) => text?.includes(spelling)));
    if (namesOldPlace || loaded.diagnostics.length > 0) return { ...result, loaded: undefined };

    const paths = (set: Set<string>): Set<string> => new Set([...set].map(this.path));
    const map = (old: SourceMap | undefined): SourceMap | undefined =>
      old && { ...old, sources: old.sources.map(this.path) };
    const { files, directories, missing } = loaded.trace;
    return {
      ...result,
      loaded: {
        ...loaded,
        map: map(loaded.map),
        emitted: loaded.emitted.map((file) => ({ ...file, map: map(file.map) })),
        trace: { files: paths(files), directories: paths(directories), missing: paths(missing) },
        buildDependencies: loaded.buildDependencies.map(this.path),
      },
    };
  }
}
