import type { PlatformPath } from "node:path";
import type { ResolveOptions } from "../config/shapes/module";
import type { Files } from "../input/types";
import { Folders } from "./folders";
import { forDependency, keyOfSettings, mergeSettings, withoutPlaceholders } from "./merge";
import { Resolver } from "./resolver";

interface Configured {
  readonly resolve: ResolveOptions;
  readonly resolveLoader: ResolveOptions;
}

/** Every resolver of one engine. Options that come to the same share a resolver, and so its answers. */
export class Resolvers {
  readonly folders: Folders;
  private readonly bySettings = new Map<string, Resolver>();
  private readonly byType = new Map<string, Resolver>();
  private readonly byOverrides = new WeakMap<ResolveOptions, Map<string, Resolver>>();
  private forLoaders: Resolver | undefined;

  constructor(
    private readonly options: Configured,
    files: Files,
    paths?: PlatformPath,
  ) {
    this.folders = new Folders(files, paths);
  }

  /** `resolve` for a type of request, under the `resolve` of the rules that match its importer. */
  normal(dependencyType: string, overrides?: ResolveOptions): Resolver {
    let byType = overrides ? this.byOverrides.get(overrides) : this.byType;
    if (!byType) this.byOverrides.set(overrides!, (byType = new Map()));
    let resolver = byType.get(dependencyType);
    if (!resolver) byType.set(dependencyType, (resolver = this.layered(dependencyType, overrides)));
    return resolver;
  }

  get loader(): Resolver {
    return (this.forLoaders ??= this.with(forDependency(this.options.resolveLoader, "undefined")));
  }

  /** `resolve` with these options laid over it, one after another. */
  layered(dependencyType: string, ...layers: readonly (ResolveOptions | undefined)[]): Resolver {
    const flat = [this.options.resolve, ...layers].map((layer) => forDependency(layer ?? {}, dependencyType));
    return this.with(flat.reduce(mergeSettings));
  }

  with(options: ResolveOptions): Resolver {
    const key = keyOfSettings(options);
    let resolver = this.bySettings.get(key);
    if (!resolver) this.bySettings.set(key, (resolver = new Resolver(this.folders, withoutPlaceholders(options))));
    return resolver;
  }

  /** Drops all that was learnt about the disk. */
  forget(): void {
    this.folders.forget();
    for (const resolver of this.bySettings.values()) resolver.forget();
  }
}
