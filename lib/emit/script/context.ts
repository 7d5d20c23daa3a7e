import type { ChunkGraph } from "../../chunk/types";
import type { Options } from "../../config/options";
import type { Module } from "../../graph/types";
import type { Linkage } from "../../link/types";
import type { Usage } from "../../link/usage";
import { Trait } from "../../scan/facts";
import { shortName } from "./syntax";

/** What rendering needs to know about the modules that were shaken together. */
export class RenderContext {
  private readonly shortNames = new Map<Usage, Map<string, string>>();

  constructor(
    readonly options: Options,
    readonly settings: { readonly hot: boolean; readonly wantsMaps: boolean },
    readonly linkage: Linkage,
    readonly chunkGraph: ChunkGraph,
    readonly usages: ReadonlyMap<Module, Usage>,
    readonly entries: ReadonlySet<Module>,
  ) {}

  /** False for a module that has no code, and whose exports object nothing could tell from a new one. */
  hasScript(usage: Usage): boolean {
    const { module, node } = usage;
    if (!usage.reachedByScript) return false;
    if (!(node.facts.traits & Trait.Empty)) return true;
    if (module.stylesheet) return false;
    return (
      this.settings.hot ||
      usage.reachedById ||
      usage.allExports ||
      usage.names !== undefined ||
      this.entries.has(module)
    );
  }

  /** The property that an export has on its module's exports object. */
  propertyOf(usage: Usage, name: string): string {
    if (usage.keepsNames || !this.options.optimization.mangleExports || this.settings.hot) return name;
    let names = this.shortNames.get(usage);
    if (!names) {
      names = new Map([...(usage.names ?? [])].sort().map((exported, index) => [exported, shortName(index)]));
      this.shortNames.set(usage, names);
    }
    return names.get(name) ?? name;
  }
}
