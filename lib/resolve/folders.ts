import nodePath from "node:path";
import type { Files } from "../input/types";
import { Folder, type Listing, type Package } from "./folder";
import { Changes, type Lookups } from "./lookups";

/** The tree of folders that every resolver of one engine shares. */
export class Folders {
  private readonly byPath = new Map<string, Folder>();
  private readonly packages = new Map<string, Package>();
  /** Files whose contents some answer rests on. An edit of any other file changes no answer. */
  private readonly consulted = new Set<string>();

  constructor(
    readonly files: Files,
    readonly paths: nodePath.PlatformPath = nodePath,
  ) {}

  at(path: string): Folder {
    let folder = this.byPath.get(path);
    if (folder) return folder;
    const normal = this.paths.resolve(path);
    const parent = this.paths.dirname(normal);
    folder =
      this.byPath.get(normal) ??
      (parent === normal
        ? this.adopt(new Folder(this, normal, "", undefined))
        : this.at(parent).child(this.paths.basename(normal)));
    this.byPath.set(path, folder);
    return folder;
  }

  adopt(folder: Folder): Folder {
    this.byPath.set(folder.path, folder);
    return folder;
  }

  /** The folder of a normalized path of a file. */
  around(path: string): Folder {
    const end = path.lastIndexOf(this.paths.sep);
    return this.byPath.get(path.slice(0, end)) ?? this.at(this.paths.dirname(path));
  }

  kindOf(path: string): "file" | "directory" | undefined {
    const name = this.paths.basename(path);
    return name ? this.at(this.paths.dirname(path)).kindOf(name) : "directory";
  }

  /** Records that an answer rests on the contents of a file. */
  consult(path: string, lookups: Lookups): void {
    this.consulted.add(path);
    lookups.note("read", path);
  }

  packageIn(folder: Folder): Package {
    const path = `${folder.prefix}package.json`;
    let known = this.packages.get(path);
    if (!known) {
      this.consulted.add(path);
      try {
        const { decodeText } = require("../input/decode") as typeof import("../input/decode");
        const bytes = this.files.read(path);
        // A stray byte in an author's name is no reason to refuse a package.
        const data: unknown = JSON.parse(bytes[0] >= 0xef ? decodeText(bytes, path) : bytes.toString());
        known = { folder, path, data: typeof data === "object" && data ? (data as Package["data"]) : {} };
      } catch (error) {
        known = { folder, path, data: {}, fault: (error as Error).message };
      }
      this.packages.set(path, known);
    }
    return known;
  }

  readLink(path: string): string | undefined {
    try {
      return String((this.files.fileSystem as unknown as typeof import("node:fs")).readlinkSync(path));
    } catch {
      return undefined;
    }
  }

  forgetAll(): void {
    this.packages.clear();
    for (const folder of this.byPath.values()) {
      folder.seenListing = null;
      folder.forgetConclusions();
    }
  }

  /** Catches up with these paths. Undefined when nothing happened that could change an answer. */
  update(touched: ReadonlySet<string>): Changes | undefined {
    const reshaped = new Set<string>();
    const refreshed = new Set<Folder>();
    let consulted = false;
    for (const path of touched) {
      consulted ||= this.consulted.has(path);
      const around = this.at(this.paths.dirname(path));
      if (around.seenListing?.get(this.paths.basename(path)) !== "file") reshaped.add(path);
      for (let at: Folder | undefined = around; at && !refreshed.has(at); at = at.parent) {
        refreshed.add(at);
        if (at.seenListing !== null) this.refresh(at, at.seenListing, reshaped);
      }
    }
    if (!consulted && reshaped.size === 0) return undefined;

    const changes = new Changes(touched, reshaped, this.paths.sep);
    for (const path of this.packages.keys()) if (changes.affect("read", path)) this.packages.delete(path);
    for (const folder of this.byPath.values()) {
      folder.forgetConclusions();
      if (changes.reaches(folder.path)) folder.seenListing = null;
    }
    return changes;
  }

  /** Compares whole listings: an entry that came in unreported would otherwise look old when its report arrives. */
  private refresh(folder: Folder, before: Listing | undefined, reshaped: Set<string>): void {
    const after = this.files.list(folder.path);
    if (after === before) return;
    folder.seenListing = after;
    for (const [name, kind] of before ?? []) if (after?.get(name) !== kind) reshaped.add(folder.prefix + name);
    for (const name of after?.keys() ?? []) if (!before?.has(name)) reshaped.add(folder.prefix + name);
  }
}
