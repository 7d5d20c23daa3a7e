import fs from "node:fs";
import path from "node:path";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { type Disk, diskOf, listDisk } from "./disk";
import type { EntryKind, Files, PipedFile } from "./types";

type Listing = ReadonlyMap<string, EntryKind>;
type PipedModule = typeof import("./piped");

const samePiped = (a: PipedFile | undefined, b: PipedFile | undefined): boolean =>
  a !== undefined &&
  b !== undefined &&
  a.contents.equals(b.contents) &&
  (a.map === b.map || JSON.stringify(a.map) === JSON.stringify(b.map));

/** The disk with the piped files laid over it. */
export class Overlay implements Files {
  readonly isNativeDisk: boolean;
  readonly disk: Disk;
  #piped = new Map<string, PipedFile>();
  /** The names that piped files add to each folder above them. */
  #pipedListings = new Map<string, Map<string, EntryKind>>();
  readonly #damaged = new WeakSet<PipedFile>();
  readonly #listings = new Map<string, Listing | null>();
  #fileSystem: Files["fileSystem"] | undefined;

  constructor(fileSystem?: object) {
    this.isNativeDisk = fileSystem === undefined || fileSystem === fs;
    this.disk = this.isNativeDisk ? fs : diskOf(fileSystem!);
  }

  get fileSystem(): Files["fileSystem"] {
    const { createFileSystem } = require("./file-system") as typeof import("./file-system");
    return (this.#fileSystem ??= createFileSystem(this));
  }

  layOver(piped: readonly PipedFile[]): Set<string> {
    const before = this.#piped;
    const changed = new Set<string>();
    if (piped.length === 0 && before.size === 0) return changed;
    this.#piped = new Map();
    for (const file of piped) {
      const restored = this.#restore(file);
      this.#piped.set(file.path, restored);
      // Resolving follows links, so the file must also be found under its real path.
      const real = this.#realPath(file.path);
      if (!this.#piped.has(real)) this.#piped.set(real, restored);
    }
    for (const [name, file] of this.#piped) if (!samePiped(file, before.get(name))) changed.add(name);
    for (const name of before.keys()) if (!this.#piped.has(name)) changed.add(name);
    const listings = listingsOf(this.#piped.keys());
    for (const folder of [...this.#pipedListings.keys(), ...listings.keys()]) this.#listings.delete(folder);
    this.#pipedListings = listings;
    return changed;
  }

  piped(file: string): PipedFile | undefined {
    return this.#piped.get(file);
  }

  /** Whether some piped file lies below this folder. */
  holdsPiped(directory: string): boolean {
    return this.#pipedListings.has(directory);
  }

  read(file: string): Buffer {
    const piped = this.#piped.get(file);
    if (piped && this.#damaged.has(piped)) {
      const catalogue = require("../diagnostics/catalogue/input") as typeof import("../diagnostics/catalogue/input");
      throw Object.assign(new DiagnosticError([{ ...catalogue.damagedByDecoding(), file }]), { code: "EILSEQ" });
    }
    const contents = piped?.contents ?? this.disk.readFileSync(file);
    return typeof contents === "string" ? Buffer.from(contents) : contents;
  }

  list(directory: string): Listing | undefined {
    const known = this.#listings.get(directory);
    if (known !== undefined) return known ?? undefined;
    const listing = this.listAfresh(directory);
    this.#listings.set(directory, listing ?? null);
    return listing;
  }

  listAfresh(directory: string): Listing | undefined {
    let listing = listDisk(this.disk, directory);
    for (const [name, kind] of this.#pipedListings.get(directory) ?? []) {
      if (listing?.get(name) !== "symlink") (listing ??= new Map()).set(name, kind);
    }
    return listing;
  }

  forget(): void {
    this.#listings.clear();
  }

  #restore(file: PipedFile): PipedFile {
    const { undoDecoding } = require("./piped") as PipedModule;
    const contents = undoDecoding(file, (name) => this.disk.readFileSync(name));
    if (!contents) this.#damaged.add(file);
    return !contents || contents === file.contents ? file : { ...file, contents };
  }

  #realPath(file: string): string {
    if (!this.isNativeDisk) return file;
    try {
      return fs.realpathSync.native(file);
    } catch {
      const parent = path.dirname(file);
      return parent === file ? file : path.join(this.#realPath(parent), path.basename(file));
    }
  }
}

function listingsOf(files: Iterable<string>): Map<string, Map<string, EntryKind>> {
  const listings = new Map<string, Map<string, EntryKind>>();
  for (const file of files) {
    for (let child = file, parent = path.dirname(file); parent !== child; parent = path.dirname(parent)) {
      const known = listings.get(parent);
      listings.set(parent, (known ?? new Map()).set(path.basename(child), child === file ? "file" : "directory"));
      if (known) break;
      child = parent;
    }
  }
  return listings;
}

/** `fileSystem` stands in for the disk when a plugin has replaced the input file system. */
export function createFiles(fileSystem?: object): Files {
  return new Overlay(fileSystem);
}
