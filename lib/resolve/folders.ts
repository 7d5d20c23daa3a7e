import nodePath from "node:path";
import type { Files } from "../input/types";
import { Folder, type Package } from "./folder";

/** The tree of folders that every resolver of one engine shares. */
export class Folders {
  private readonly byPath = new Map<string, Folder>();
  private readonly packages = new Map<string, Package>();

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

  packageIn(folder: Folder): Package {
    const path = `${folder.prefix}package.json`;
    let known = this.packages.get(path);
    if (!known) {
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

  forget(): void {
    this.packages.clear();
    for (const folder of this.byPath.values()) folder.forget();
  }
}
