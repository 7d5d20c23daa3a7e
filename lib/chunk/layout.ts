import type { Entry } from "../config/features";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Network, Site } from "./network";
import { merged } from "./ordered";
import type { SizeLimits } from "./sizes";
import type { ChunkGroup } from "./types";

export interface DraftChunk {
  /** Unique in the layout, and growing. */
  readonly serial: number;
  name: string | undefined;
  filename: Entry["filename"];
  readonly idHints: Set<string>;
  /** Module numbers, ascending. */
  modules: readonly number[];
  readonly groups: Set<DraftGroup>;
  starts: DraftGroup | undefined;
  hasRuntime: boolean;
  /** From the cache groups that made it. */
  limits: SizeLimits | undefined;
}

export interface DraftGroup {
  readonly kind: ChunkGroup["kind"];
  readonly name: string | undefined;
  chunks: DraftChunk[];
  readonly parents: Set<DraftGroup>;
  readonly children: Set<DraftGroup>;
  /** The nodes that it is loaded for. */
  readonly roots: number[];
  readonly sites: Site[];
  entry: DraftEntry | undefined;
}

export interface DraftEntry {
  readonly options: Entry;
  readonly modules: readonly number[];
  readonly chunk: DraftChunk;
  runtimeChunk: DraftChunk;
}

/** Chunks and groups while they are still being rearranged. */
export class Layout {
  readonly chunks = new Set<DraftChunk>();
  readonly groups: DraftGroup[] = [];
  readonly namedChunks = new Map<string, DraftChunk>();
  /** By the node of a split point. One that is missing has its modules in the chunk that holds it. */
  readonly groupAt = new Map<number, DraftGroup>();
  readonly diagnostics: Diagnostic[] = [];
  private serials = 0;

  constructor(readonly network: Network) {}

  addChunk(name?: string, filename?: Entry["filename"]): DraftChunk {
    const chunk: DraftChunk = {
      serial: this.serials++,
      name,
      filename,
      idHints: new Set(),
      modules: [],
      groups: new Set(),
      starts: undefined,
      hasRuntime: false,
      limits: undefined,
    };
    this.chunks.add(chunk);
    if (name !== undefined) this.namedChunks.set(name, chunk);
    return chunk;
  }

  /** A group, with a chunk of its own. */
  addGroup(kind: DraftGroup["kind"], name: string | undefined, filename?: Entry["filename"]): DraftGroup {
    const chunk = this.addChunk(name, filename);
    const group: DraftGroup = {
      kind,
      name,
      chunks: [chunk],
      parents: new Set(),
      children: new Set(),
      roots: [],
      sites: [],
      entry: undefined,
    };
    chunk.groups.add(group);
    this.groups.push(group);
    return group;
  }

  removeChunk(chunk: DraftChunk): void {
    for (const group of chunk.groups) group.chunks.splice(group.chunks.indexOf(chunk), 1);
    chunk.groups.clear();
    this.chunks.delete(chunk);
    if (chunk.name !== undefined && this.namedChunks.get(chunk.name) === chunk) this.namedChunks.delete(chunk.name);
  }

  rename(chunk: DraftChunk, name: string): void {
    if (chunk.name !== undefined) this.namedChunks.delete(chunk.name);
    chunk.name = name;
    this.namedChunks.set(name, chunk);
  }

  /** Moves all of `other` into `chunk`, which then loads wherever `other` did. */
  absorb(chunk: DraftChunk, other: DraftChunk): void {
    chunk.modules = merged(chunk.modules, other.modules);
    for (const hint of other.idHints) chunk.idHints.add(hint);
    const fixed = isFixed(chunk);
    if (!fixed) loadBeside(chunk, other);
    this.removeChunk(other);
    if (fixed) return;
    chunk.filename ??= other.filename;
    if (other.name !== undefined && other.name.length < (chunk.name?.length ?? Infinity)) {
      this.rename(chunk, other.name);
    }
  }
}

/** It starts an entry or holds a runtime, so it cannot go, and nothing can load it on demand. */
export const isFixed = (chunk: DraftChunk): boolean => chunk.hasRuntime || chunk.starts !== undefined;

export function canBeInitial(chunk: DraftChunk): boolean {
  for (const group of chunk.groups) if (group.entry) return true;
  return false;
}

export function isOnlyInitial(chunk: DraftChunk): boolean {
  for (const group of chunk.groups) if (!group.entry) return false;
  return true;
}

export function addToGroup(chunk: DraftChunk, group: DraftGroup, position: number): void {
  if (chunk.groups.has(group)) return;
  chunk.groups.add(group);
  group.chunks.splice(position, 0, chunk);
}

/** Makes every group that loads `other` load `chunk` just before it. */
export function loadBeside(chunk: DraftChunk, other: DraftChunk): void {
  for (const group of other.groups) addToGroup(chunk, group, group.chunks.indexOf(other));
}

export function connectGroups(parent: DraftGroup, child: DraftGroup): void {
  parent.children.add(child);
  child.parents.add(parent);
}

/** `chunk` is there already, by whatever way `other` comes to be loaded. */
export function isLoadedWith(chunk: DraftChunk, other: DraftChunk): boolean {
  const groups = new Set(other.groups);
  for (const group of groups) {
    if (chunk.groups.has(group)) continue;
    if (group.entry) {
      if (!dependsOn(group, chunk)) return false;
    } else for (const parent of group.parents) groups.add(parent);
  }
  return true;
}

/** The entries of a group's `dependOn` whose modules its runtime can see. A worker shares none with its page. */
export function sharingParents(group: DraftGroup): DraftGroup[] {
  if (group.kind !== "entry") return [];
  return [...group.parents].filter((parent) => parent.entry!.runtimeChunk === group.entry!.runtimeChunk);
}

function dependsOn(entry: DraftGroup, chunk: DraftChunk): boolean {
  const groups = new Set([entry]);
  for (const group of groups) {
    if (chunk.groups.has(group)) return true;
    for (const parent of sharingParents(group)) groups.add(parent);
  }
  return false;
}

/** For each group, the entries and workers whose code can come to load it. */
export function startersByGroup(layout: Layout): Map<DraftGroup, DraftGroup[]> {
  const starters = new Map<DraftGroup, DraftGroup[]>(layout.groups.map((group) => [group, []]));
  for (const starter of layout.groups) {
    if (!starter.entry) continue;
    const reached = new Set([starter]);
    for (const group of reached) {
      starters.get(group)!.push(starter);
      for (const child of group.children) if (child.kind === "lazy") reached.add(child);
    }
  }
  return starters;
}
