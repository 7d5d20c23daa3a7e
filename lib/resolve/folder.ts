import type { EntryKind } from "../input/types";
import type { Folders } from "./folders";
import { Lookups } from "./lookups";

/** A package.json, and the folder that it speaks for. */
export interface Package {
  readonly folder: Folder;
  readonly path: string;
  readonly data: Readonly<Record<string, unknown>>;
  /** Why it could not be read. `data` is empty then. */
  readonly fault?: string;
}

export interface Scope {
  /** The nearest package at or above a folder. */
  readonly package: Package | undefined;
  readonly lookups: Lookups;
}

interface RealPlace {
  /** Undefined in a loop of links. */
  readonly folder: Folder | undefined;
  /** The links that were followed, if any were. */
  readonly lookups?: Lookups;
}

export type Listing = ReadonlyMap<string, EntryKind>;

const LOOP: RealPlace = { folder: undefined };

/** The entry that differs from `name` in letter case alone. */
export function caseVariantIn(listing: Listing | undefined, name: string): string | undefined {
  if (!listing || listing.has(name)) return undefined;
  // macOS may list a name in another Unicode form than it was asked for, which is no mistake.
  const wanted = name.normalize();
  const lower = wanted.toLowerCase();
  const alike = [...listing.keys()].filter((entry) => entry.normalize().toLowerCase() === lower);
  return alike.some((entry) => entry.normalize() === wanted) ? undefined : alike.sort()[0];
}

/** A place in the tree of paths, which need not exist. Moving about the tree takes the place of path arithmetic. */
export class Folder {
  /** The path with a separator at its end. */
  readonly prefix: string;
  /** Null until it is asked for. */
  private seenListing: Listing | undefined | null = null;
  private children: Map<string, Folder> | undefined = undefined;
  private filePaths: Map<string, string> | undefined = undefined;
  private knownScope: Scope | undefined = undefined;
  private knownReal: RealPlace | undefined = undefined;
  private listedAllTheWay: boolean | undefined = undefined;

  constructor(
    private readonly tree: Folders,
    readonly path: string,
    readonly name: string,
    readonly parent: Folder | undefined,
  ) {
    this.prefix = path.endsWith(tree.paths.sep) ? path : path + tree.paths.sep;
  }

  child(name: string): Folder {
    let child = this.children?.get(name);
    if (!child) {
      child = this.tree.adopt(new Folder(this.tree, this.prefix + name, name, this));
      (this.children ??= new Map()).set(name, child);
    }
    return child;
  }

  /** The same string each time, since a path is the key of many maps, and a new one would be hashed and compared anew. */
  pathOfFile(name: string): string {
    let path = this.filePaths?.get(name);
    if (path === undefined) (this.filePaths ??= new Map()).set(name, (path = this.prefix + name));
    return path;
  }

  /** Follows a relative path with forward slashes, by its spelling alone. */
  walk(relative: string): Folder {
    let at = this as Folder;
    for (let start = 0, end; start < relative.length; start = end + 1) {
      end = relative.indexOf("/", start);
      const step = relative.slice(start, end < 0 ? (end = relative.length) : end);
      if (step === "..") at = at.parent ?? at;
      else if (step !== "" && step !== ".") at = at.child(step);
    }
    return at;
  }

  get listing(): Listing | undefined {
    if (this.seenListing === null) this.seenListing = this.tree.files.list(this.path);
    return this.seenListing;
  }

  /** What an entry is, after following links. */
  kindOf(name: string, lookups?: Lookups): "file" | "directory" | undefined {
    const kind = this.listing?.get(name);
    if (kind !== "symlink") return kind;
    const { folder: target, lookups: links } = this.child(name).real;
    lookups?.include(links);
    if (!target) return undefined;
    const targetKind = target.parent ? target.parent.kindOf(target.name) : "directory";
    if (!targetKind) lookups?.note("missing", target.path);
    return targetKind;
  }

  /** Like `kindOf(name) === kind`, and records a failure. */
  holds(name: string, kind: "file" | "directory", lookups: Lookups): boolean {
    if (this.kindOf(name, lookups) === kind) return true;
    // No watcher could wait for a folder to become a file, or the reverse.
    if (!this.listing?.has(name)) lookups.note("missing", this.prefix + name);
    return false;
  }

  get scope(): Scope {
    if (this.knownScope) return this.knownScope;
    const lookups = new Lookups();
    if (this.holds("package.json", "file", lookups)) {
      lookups.note("found", `${this.prefix}package.json`);
      return (this.knownScope = { package: this.tree.packageIn(this), lookups });
    }
    const outer = this.parent?.scope;
    lookups.include(outer?.lookups);
    return (this.knownScope = { package: outer?.package, lookups });
  }

  /** The same place with no link in its path. */
  get real(): RealPlace {
    if (!this.knownReal) {
      // Being asked again before there is an answer is what a loop of links looks like.
      this.knownReal = LOOP;
      this.knownReal = this.findReal();
    }
    return this.knownReal;
  }

  private findReal(): RealPlace {
    if (!this.parent) return { folder: this };
    const outer = this.parent.real;
    if (!outer.folder) return outer;
    if (outer.folder.listing?.get(this.name) !== "symlink") {
      return { folder: outer.folder.child(this.name), lookups: outer.lookups };
    }
    const lookups = new Lookups();
    lookups.include(outer.lookups);
    lookups.note("found", outer.folder.prefix + this.name);
    const target = this.tree.readLink(outer.folder.prefix + this.name);
    if (target === undefined) return { folder: undefined, lookups };
    const { paths } = this.tree;
    const { root } = paths.parse(target);
    let at: Folder | undefined = root ? this.tree.at(root) : outer.folder;
    for (const step of target.slice(root.length).split(paths.sep === "/" ? "/" : /[\\/]/)) {
      const next: RealPlace = at.walk(step).real;
      lookups.include(next.lookups);
      at = next.folder;
      if (!at) break;
    }
    return { folder: at, lookups };
  }

  /**
   * Whether a disk that ignores letter case let a wrongly spelt folder through. The folders that `origin` is in are
   * not in question: they come from the shell or the configuration, not from a request.
   */
  isMiscased(origin: Folder): boolean {
    if (this.isListed() || !this.parent || origin.prefix.startsWith(this.prefix)) return false;
    return caseVariantIn(this.parent.listing, this.name) !== undefined || this.parent.isMiscased(origin);
  }

  private isListed(): boolean {
    const { parent } = this;
    return (this.listedAllTheWay ??= !parent || (parent.listing?.has(this.name) === true && parent.isListed()));
  }

  forget(): void {
    this.seenListing = null;
    this.knownScope = this.knownReal = this.listedAllTheWay = undefined;
  }
}
