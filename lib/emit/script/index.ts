import type { Chunk, ChunkGraph } from "../../chunk/types";
import type { Features } from "../../config/features";
import type { Options } from "../../config/options";
import type { Graph, Module } from "../../graph/types";
import type { Linkage, Scope } from "../../link/types";
import type { Usage } from "../../link/usage";
import { Trait } from "../../scan/facts";
import { RenderContext } from "./context";
import { Layout } from "./layout";
import { renderScope, type Inlining } from "./render-scope";
import { isSameRendering } from "./same-rendering";
import type { InlinedScope, InlineExports, RenderedScope } from "./types";

const NEEDS_WRAPPER =
  Trait.UsesThis | Trait.NamesModule | Trait.NamesExports | Trait.UsesModuleObject | Trait.ShadowsRuntime;

/** The globals that the runtime reads, which the top level of an ES module must not hide. */
const RUNTIME_GLOBALS = (
  "Array Error Function Math String Symbol WeakMap console document fetch globalThis self window " +
  "setTimeout clearTimeout trustedTypes decodeURIComponent encodeURIComponent"
).split(" ");

interface Rendering {
  readonly rendered: InlinedScope;
  /** What it was made from. */
  readonly layout: Layout;
  readonly version: number;
}

/** Turns linked modules into the code of their scopes, and keeps that code between builds. */
export class ScriptRenderer {
  private shared: Layout | undefined;
  /** The layouts of the entries that are one chunk with nothing to load. */
  private alone = new Map<Chunk, Layout>();
  /** By root, for the module tables of the shared layout. */
  private readonly renderings = new Map<Module, Rendering>();
  /** For the rest, by root and then by chunk and manner. */
  private readonly specialRenderings = new WeakMap<Module, Map<string, Rendering>>();

  constructor(
    private readonly options: Options,
    private readonly features: Features,
  ) {}

  prepare(graph: Graph, linkage: Linkage, chunkGraph: ChunkGraph, attachMaps = false): void {
    const { options, features } = this;
    const wantsMaps = attachMaps || features.sourceMaps.some(({ kind }) => kind !== "eval");
    const last = this.shared?.context;
    if (last?.linkage === linkage && last.chunkGraph === chunkGraph && last.settings.wantsMaps === wantsMaps) return;

    // Only variables of the entry's own scope can be live exports of an ES module.
    const isModuleLibrary = graph.entries.some((entry) =>
      (entry.options.library ?? options.output.library)?.type.endsWith("module"),
    );
    const hoists =
      !features.hot &&
      !features.keepAllExports &&
      Boolean(options.optimization.concatenateModules || (isModuleLibrary && options.output.module));
    const layoutOf = (usages: ReadonlyMap<Module, Usage>, entries: Graph["entries"], isOneChunk: boolean): Layout => {
      const entryModules = new Set(entries.flatMap(({ modules }) => modules));
      const context = new RenderContext(
        options,
        { hot: features.hot, wantsMaps },
        linkage,
        chunkGraph,
        usages,
        entryModules,
      );
      return new Layout(context, hoists, isOneChunk);
    };
    this.shared = layoutOf(linkage.modules, graph.entries, false);
    for (const root of this.renderings.keys()) if (!linkage.modules.has(root)) this.renderings.delete(root);
    this.alone = new Map();
    if (!hoists || graph.entries.length < 2) return;
    // No other chunk can see into such an entry, so it need not keep what only the other entries use.
    for (const entry of graph.entries) {
      const { chunks = [], children, parents } = chunkGraph.entries.get(entry.name) ?? {};
      const [chunk] = chunks;
      if (chunks.length !== 1 || chunk.groups.length > 1 || !chunk.hasRuntime || children!.length + parents!.length > 0)
        continue;
      this.alone.set(chunk, layoutOf(linkage.narrow([entry]), [entry], true));
    }
  }

  private layoutOf(chunk: Chunk): Layout {
    return this.alone.get(chunk) ?? this.shared!;
  }

  /** The chunk's module table. It leaves out the modules that need no script. */
  scopesOf(chunk: Chunk): readonly Scope[] {
    return this.layoutOf(chunk).scopesOf(chunk);
  }

  render(scope: Scope, chunk: Chunk): RenderedScope {
    return this.rendered(scope, chunk, undefined);
  }

  /** Whether an entry module's scope can stand directly in its chunk. */
  canInline({ root }: Scope, chunk: Chunk): boolean {
    const layout = this.layoutOf(chunk);
    const { format, traits } = root.facts;
    const { async } = layout.context.usages.get(root)!;
    const isModuleOutput = Boolean(this.options.output.module);
    if (format === "json" || traits & (NEEDS_WRAPPER | Trait.UsesExportsObject) || (async && !isModuleOutput))
      return false;
    if (!layout.isRequired(root)) return true;
    return (
      isModuleOutput &&
      format === "esm" &&
      !async &&
      layout.context.chunkGraph.chunksOf(root).length === 1 &&
      chunk.starts?.entry?.modules.length === 1
    );
  }

  renderInline(scope: Scope, chunk: Chunk, exports: InlineExports): InlinedScope {
    return this.rendered(scope, chunk, exports);
  }

  private inlining({ root }: Scope, chunk: Chunk, exports: InlineExports): Inlining {
    const layout = this.layoutOf(chunk);
    const isAtTopLevel = exports === "bindings" || layout.context.usages.get(root)!.async;
    const reserved = isAtTopLevel
      ? [...RUNTIME_GLOBALS, ...chunk.modules.flatMap(({ facts }) => facts.freeNames.split(" "))]
      : undefined;
    return { exports, register: layout.isRequired(root), reserved };
  }

  private rendered(scope: Scope, chunk: Chunk, exports: InlineExports | undefined): InlinedScope {
    const layout = this.layoutOf(chunk);
    const key = layout === this.shared && exports === undefined ? "" : `${exports} ${chunk.id}`;
    let version = 0;
    const members = exports === undefined ? scope.members : chunk.modules;
    for (let index = 0; index < members.length; index++) version += members[index].version;
    const last = key ? this.specialRenderings.get(scope.root)?.get(key) : this.renderings.get(scope.root);
    if (last?.layout === layout && last.version === version) return last.rendered;

    const fresh = renderScope(layout.context, scope, exports && this.inlining(scope, chunk, exports));
    const rendered = last && isSameRendering(last.rendered, fresh) ? last.rendered : fresh;
    const rendering = { rendered, layout, version };
    if (key)
      this.specialRenderings.set(scope.root, (this.specialRenderings.get(scope.root) ?? new Map()).set(key, rendering));
    else this.renderings.set(scope.root, rendering);
    return rendered;
  }
}
