import type { Source } from "webpack-sources";
import { createHash } from "../../naming/hash";
import type { Callback } from "../bundler";
import { settle } from "../callback";
import type { Compiler } from "../compiler";
import { refusedHook } from "../hooks/hook-set";
import { makePathsRelative } from "../members/identifier";

type Etag = string | { toString(): string } | null | undefined;
type Hashable = { updateHash(hash: any): void };

/** An entry is dropped when this many builds in a row have not asked for it. */
const GENERATIONS = 5;
const SOURCE_MARK = "\0source";

class NotStorable extends Error {}

/** Plain data for the disk. A value that holds anything but data and sources stays in memory alone. */
function pack(value: any, depth = 0): unknown {
  if (typeof value === "function" || typeof value === "symbol" || depth > 20) throw new NotStorable();
  if (typeof value !== "object" || value === null || Buffer.isBuffer(value)) return value;
  if (typeof value.sourceAndMap === "function")
    return { [SOURCE_MARK]: pack((value as Source).sourceAndMap(), depth + 1) };
  if (Array.isArray(value)) return value.map((item) => pack(item, depth + 1));
  if (Object.getPrototypeOf(value) !== Object.prototype) throw new NotStorable();
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, pack(item, depth + 1)]));
}

function unpack(value: any): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (Array.isArray(value)) return value.map(unpack);
  if (SOURCE_MARK in value) {
    const { source, map } = unpack(value[SOURCE_MARK]) as any;
    return (require("../assets") as typeof import("../assets")).sourceOf({
      name: map?.file ?? "x",
      contents: source,
      map,
    });
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpack(item)]));
}

/** What plugins keep between builds: in memory, and in the disk cache when there is one. */
export class PluginCache {
  readonly hooks = new Proxy({}, { get: (_, name) => refusedHook(`compiler.cache.hooks.${String(name)}`) });
  private readonly entries = new Map<string, { etag: string; value: unknown; usedIn: number }>();
  private generation = 0;
  private compilation: WeakRef<object> | undefined;

  constructor(private readonly compiler: Compiler) {}

  facade(name: string): CacheFacade {
    return new CacheFacade(this, name);
  }

  read(identifier: string, etag: Etag): unknown {
    if (!this.compiler.options.cache) return undefined;
    this.age();
    const entry = this.entries.get(identifier);
    if (entry?.etag === String(etag)) {
      entry.usedIn = this.generation;
      return entry.value;
    }
    return etag ? unpack(this.compiler.engine.store?.get(this.keyOf(identifier, etag))) : undefined;
  }

  write(identifier: string, etag: Etag, value: unknown): void {
    if (!this.compiler.options.cache) return;
    this.age();
    this.entries.set(identifier, { etag: String(etag), value, usedIn: this.generation });
    // With no etag, nothing tells a later process whether the value still holds.
    if (!etag || this.compiler.options.cache.type !== "filesystem") return;
    try {
      this.compiler.engine.store?.put(this.keyOf(identifier, etag), pack(value));
    } catch (error) {
      if (!(error instanceof NotStorable)) throw error;
    }
  }

  /** The salt holds the options of plugins that tap `chunkHash`, which minimizers leave out of their etags. */
  private keyOf(identifier: string, etag: Etag): string {
    const { context, compilation } = this.compiler;
    return `plugin|${makePathsRelative(context, identifier)}|${etag}|${compilation?.hashSalt ?? ""}`;
  }

  private age(): void {
    const { compilation } = this.compiler;
    if (!compilation || this.compilation?.deref() === compilation) return;
    this.compilation = new WeakRef(compilation);
    this.generation++;
    for (const [identifier, { usedIn }] of this.entries) {
      if (this.generation - usedIn > GENERATIONS) this.entries.delete(identifier);
    }
  }
}

/** One entry, as `getItemCache` gives it. */
export class ItemCache {
  constructor(
    private readonly cache: PluginCache,
    private readonly identifier: string,
    private readonly etag: Etag,
  ) {}

  async getPromise<T = any>(): Promise<T | undefined> {
    return this.cache.read(this.identifier, this.etag) as T | undefined;
  }

  async storePromise(value: unknown): Promise<void> {
    this.cache.write(this.identifier, this.etag, value);
  }

  async providePromise<T>(compute: () => T | Promise<T>): Promise<T> {
    let value = await this.getPromise<T>();
    if (value === undefined) await this.storePromise((value = await compute()));
    return value;
  }

  get(callback: Callback<any>): void {
    settle(this.getPromise(), callback);
  }

  store(value: unknown, callback: Callback): void {
    settle(this.storePromise(value), callback);
  }

  provide<T>(compute: (callback: Callback<T>) => void, callback: Callback<T>): void {
    const computed = (): Promise<T> =>
      new Promise((resolve, reject) => compute((error, value) => (error ? reject(error) : resolve(value!))));
    settle(this.providePromise(computed), callback);
  }
}

const etags = new WeakMap<Hashable, { toString(): string }>();

/** The entries of one plugin, as `getCache(name)` gives them. */
export class CacheFacade {
  constructor(
    private readonly cache: PluginCache,
    private readonly name: string,
  ) {}

  getChildCache(name: string): CacheFacade {
    return new CacheFacade(this.cache, `${this.name}|${name}`);
  }

  getItemCache(identifier: string, etag: Etag): ItemCache {
    return new ItemCache(this.cache, `${this.name}|${identifier}`, etag);
  }

  getLazyHashedEtag(source: Hashable): { toString(): string } {
    let digest: string | undefined;
    const compute = (): string => {
      const hash = createHash("sha1");
      source.updateHash(hash);
      return hash.digest("base64");
    };
    if (!etags.has(source)) etags.set(source, { toString: () => (digest ??= compute()) });
    return etags.get(source)!;
  }

  mergeEtags(a: Etag, b: Etag): Etag {
    return { toString: () => `${a}|${b}` };
  }

  getPromise<T = any>(identifier: string, etag: Etag): Promise<T | undefined> {
    return this.getItemCache(identifier, etag).getPromise();
  }

  storePromise(identifier: string, etag: Etag, value: unknown): Promise<void> {
    return this.getItemCache(identifier, etag).storePromise(value);
  }

  providePromise<T>(identifier: string, etag: Etag, compute: () => T | Promise<T>): Promise<T> {
    return this.getItemCache(identifier, etag).providePromise(compute);
  }

  get(identifier: string, etag: Etag, callback: Callback<any>): void {
    this.getItemCache(identifier, etag).get(callback);
  }

  store(identifier: string, etag: Etag, value: unknown, callback: Callback): void {
    this.getItemCache(identifier, etag).store(value, callback);
  }

  provide<T>(identifier: string, etag: Etag, compute: (callback: Callback<T>) => void, callback: Callback<T>): void {
    this.getItemCache(identifier, etag).provide(compute, callback);
  }
}
