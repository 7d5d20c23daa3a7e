import { haveSameItems } from "../../cache/same-items";
import type { ChunkGraph } from "../../chunk/types";
import type { Options } from "../../config/options";
import type { Module } from "../../graph/types";
import type { Linkage } from "../../link/types";
import type { Usage } from "../../link/usage";
import type { RuntimeFeature } from "../../runtime/features";
import { Trait } from "../../scan/facts";
import { flat } from "../code";
import { literal } from "../syntax";
import type { DeepImports } from "./deep-imports";
import { identifierFor, shortName } from "./syntax";

const MOST_SHARED = 16;

interface Labels {
  /** Its id, as code. */
  readonly id: string;
  /** The start of the names of variables that hold its exports. */
  readonly stem: string;
  /** The name that the commonest of them has, unless it is taken. */
  readonly variable: string;
}

/** What rendering needs to know about the modules that were shaken together. */
export class RenderContext {
  /** Absent where scopes are hoisted, which makes one function of a chain. */
  deepImports: DeepImports | undefined = undefined;
  private readonly labels = new Map<Module, Labels>();
  private readonly needLists: { list: readonly RuntimeFeature[]; set: ReadonlySet<RuntimeFeature> }[] = [];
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

  /** One set for equal lists. Nearly all scopes need the same few features. */
  shared(needs: readonly RuntimeFeature[]): ReadonlySet<RuntimeFeature> {
    let known = this.needLists.find(({ list }) => haveSameItems(list, needs));
    if (!known) {
      known = { list: needs, set: new Set(needs) };
      if (this.needLists.length < MOST_SHARED) this.needLists.push(known);
    }
    return known.set;
  }

  /** What the modules that import one all write for it. */
  labelsOf(module: Module): Labels {
    let labels = this.labels.get(module);
    if (!labels) {
      const stem = identifierFor(module.recipe.name);
      labels = { id: flat(literal(this.chunkGraph.moduleId(module) ?? null)), stem, variable: `${stem}__module` };
      this.labels.set(module, labels);
    }
    return labels;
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
