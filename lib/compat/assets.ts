import type { Source } from "webpack-sources";
import type { Chunk, Id } from "../chunk/types";
import { assetConflict, unknownAsset } from "../diagnostics/catalogue/compat";
import type { Problem } from "../diagnostics/diagnostic";
import type { OutputFile } from "../emit/types";
import type { SourceMap } from "../input/types";
import { sameContents } from "./same-contents";
import { ListSet } from "./views/list-set";

export type AssetInfo = Record<string, any>;

export interface Asset {
  readonly name: string;
  readonly source: Source;
  readonly info: AssetInfo;
}

interface ChunkFiles {
  readonly chunk: Chunk;
  readonly files: ListSet<string>;
  readonly auxiliaryFiles: ListSet<string>;
}

export function sourceOf({ name, contents, map }: Pick<OutputFile, "name" | "contents" | "map">): Source {
  const { RawSource, SourceMapSource } = require("webpack-sources") as typeof import("webpack-sources");
  return map ? new SourceMapSource(contents, name, map as any) : new RawSource(contents);
}

/** Old plugins make a source of any object with a `source` method, and some give typed arrays. */
export function contentsOf(source: Source): string | Buffer {
  const contents = source.source();
  return typeof contents === "string" || Buffer.isBuffer(contents) ? contents : Buffer.from(contents);
}

const canChangeInPlace = (source: Source): boolean =>
  Object.hasOwn(source, "source") || "add" in source || "replace" in source;

const relatedNames = (info: AssetInfo | undefined): string[] => Object.values<any>(info?.related ?? {}).flat();

function sameInfo(a: AssetInfo, b: AssetInfo): boolean {
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => a[key] === b[key]);
}

/**
 * The output as plugins see it: a plain object of sources, which they may also assign to and delete from. It is brought
 * in step with the engine's files each time control passes between the two.
 */
export class AssetTable {
  sources: Record<string, Source> = {};
  readonly infos = new Map<string, AssetInfo>();
  /** The last file made from each source, or the file that the source was made from. */
  private readonly pairs = new Map<string, { source: Source | undefined; file: OutputFile }>();
  /** What the engine held when control last passed. */
  private engineFiles: ReadonlyMap<string, OutputFile> = new Map();
  private readonly mappedSources = new WeakSet<Source>();
  private readonly byChunk = new Map<Id, ChunkFiles>();

  constructor(private readonly report: (problem: Problem) => void) {}

  filesOf(chunk: Chunk): ChunkFiles {
    let found = this.byChunk.get(chunk.id);
    if (!found) this.byChunk.set(chunk.id, (found = { chunk, files: new ListSet(), auxiliaryFiles: new ListSet() }));
    return found;
  }

  /** Takes over what the engine has added, changed or removed. */
  load(files: ReadonlyMap<string, OutputFile>): void {
    const gone = [...this.engineFiles.keys()].filter((name) => !files.has(name));
    for (const name of gone) this.remove(name);
    for (const [name, file] of files) {
      if (this.engineFiles.get(name) === file) continue;
      const early = !this.engineFiles.has(name) && this.get(name);
      if (early && !sameContents(contentsOf(early.source), file.contents)) this.report(assetConflict(name));
      this.offer(file);
      for (const chunk of file.chunks) this.filesOf(chunk)[file.auxiliary ? "auxiliaryFiles" : "files"].add(name);
    }
    this.engineFiles = new Map(files);
  }

  /** The engine renders a file when its contents are first read, so the source is made on demand too. */
  private offer(file: OutputFile): void {
    const { sources } = this;
    const pair = { source: undefined as Source | undefined, file };
    const set = (value: Source): void => void Object.defineProperty(sources, file.name, { value, writable: true });
    const get = (): Source => {
      set((pair.source = sourceOf(file)));
      if (file.map) this.mappedSources.add(pair.source);
      return pair.source;
    };
    Object.defineProperty(sources, file.name, { get, set, enumerable: true, configurable: true });
    this.infos.set(file.name, { ...file.info });
    this.pairs.set(file.name, pair);
  }

  storeInto(files: Map<string, OutputFile>): void {
    this.engineFiles = this.toFiles();
    files.clear();
    for (const [name, file] of this.engineFiles) files.set(name, file);
  }

  /** A file that no plugin touched is the engine's own object, so that its caches still hit. */
  toFiles(): Map<string, OutputFile> {
    const owners = new Map<string, { chunks: Chunk[]; auxiliary: boolean }>();
    for (const { chunk, files, auxiliaryFiles } of this.byChunk.values()) {
      for (const name of new Set([...files, ...auxiliaryFiles])) {
        if (!owners.has(name)) owners.set(name, { chunks: [], auxiliary: !files.has(name) });
        owners.get(name)!.chunks.push(chunk);
      }
    }
    const result = new Map<string, OutputFile>();
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(this.sources))) {
      const pair = this.pairs.get(name);
      const isUnread = pair && get;
      const source = isUnread ? undefined : this.sources[name];
      if (!isUnread && !source) continue;
      const { chunks, auxiliary } = owners.get(name) ?? { chunks: [], auxiliary: pair?.file.auxiliary ?? false };
      const info = this.infos.get(name) ?? {};
      let file = pair?.file;
      if (!file || (source && (pair!.source !== source || canChangeInPlace(source)))) {
        const contents = contentsOf(source!);
        // Before `renameAsset`, plugins renamed a file by moving its source to another key.
        const isMapped = file?.map || this.mappedSources.has(source!);
        const map = ((isMapped && source!.map?.()) || undefined) as SourceMap | undefined;
        file = { name, contents, map, info: { ...info }, chunks, auxiliary };
      } else if (file.name !== name || file.chunks.length !== chunks.length || !sameInfo(file.info, info)) {
        file = { ...file, name, info: { ...info }, chunks, auxiliary };
      }
      if (pair) Object.assign(pair, { source, file });
      else this.pairs.set(name, { source, file });
      result.set(name, file);
    }
    return result;
  }

  get(name: string): Asset | undefined {
    if (!Object.hasOwn(this.sources, name)) return undefined;
    return { name, source: this.sources[name], info: this.infos.get(name) ?? {} };
  }

  emit(name: string, source: Source, info: AssetInfo): void {
    const old = this.get(name);
    if (old && old.source !== source && !sameContents(contentsOf(old.source), contentsOf(source))) {
      this.report(assetConflict(name));
    }
    this.sources[name] = source;
    this.infos.set(name, { ...old?.info, ...info });
  }

  update(
    name: string,
    source: Source | ((old: Source) => Source),
    info?: AssetInfo | ((old: AssetInfo) => AssetInfo | undefined),
  ): void {
    const old = this.get(name);
    if (!old) throw unknownAsset("updateAsset", name);
    this.sources[name] = typeof source === "function" ? source(old.source) : source;
    if (typeof info === "function") this.infos.set(name, info(old.info) ?? {});
    else if (info) {
      const related = old.info.related && info.related && { related: { ...old.info.related, ...info.related } };
      this.infos.set(name, { ...old.info, ...info, ...related });
    }
  }

  rename(name: string, newName: string): void {
    const old = this.get(name);
    if (!old) throw unknownAsset("renameAsset", name);
    if (name === newName) return;
    this.emit(newName, old.source, old.info);
    if (this.pairs.has(name)) this.pairs.set(newName, this.pairs.get(name)!);
    for (const { files, auxiliaryFiles } of this.byChunk.values()) {
      for (const list of [files, auxiliaryFiles]) if (list.has(name)) list.add(newName);
    }
    this.replaceRelated(name, newName);
    this.remove(name);
  }

  /** Its source map and other related files go too, unless another file names them. */
  delete(name: string): void {
    const related = relatedNames(this.infos.get(name));
    this.remove(name);
    for (const other of related) {
      if (![...this.infos.values()].some((info) => relatedNames(info).includes(other))) this.delete(other);
    }
  }

  private replaceRelated(name: string, newName: string): void {
    const swap = (value: any): any => (Array.isArray(value) ? value.map(swap) : value === name ? newName : value);
    for (const [owner, info] of this.infos) {
      if (!relatedNames(info).includes(name)) continue;
      const related = Object.entries(info.related).map(([kind, value]) => [kind, swap(value)]);
      this.infos.set(owner, { ...info, related: Object.fromEntries(related) });
    }
  }

  private remove(name: string): void {
    delete this.sources[name];
    this.infos.delete(name);
    this.pairs.delete(name);
    for (const { files, auxiliaryFiles } of this.byChunk.values()) {
      files.delete(name);
      auxiliaryFiles.delete(name);
    }
  }
}
