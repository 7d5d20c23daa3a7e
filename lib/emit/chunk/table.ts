import { haveSameItems } from "../../cache/same-items";
import type { Chunk, Id } from "../../chunk/types";
import type { Module } from "../../graph/types";
import type { Scope } from "../../link/types";
import type { RuntimeFeature } from "../../runtime/features";
import { flat, type Code } from "../code";
import type { Job } from "../job";
import { libraryOf } from "../library";
import type { Library } from "../library/types";
import { remember } from "../memo";
import type { ScriptRenderer } from "../script";
import type { InlinedScope, InlineExports, RenderedScope } from "../script/types";
import type { Devtool } from "../source-map";
import { comment, functionHead, literal, propertyKey, USE_STRICT } from "../syntax";
import { formatOf } from "./format";
import type { EntryGroup } from "./layout";

/** One of the modules that an entry runs. */
export interface Step {
  readonly module: Module;
  /** Absent when it runs from a module table. */
  readonly inlined?: InlinedScope;
}

/** The modules of a chunk's script. For a chunk that starts nothing, an equal result is usually the same object. */
export interface Contents {
  readonly table: readonly RenderedScope[];
  readonly steps: readonly Step[];
  readonly library: Library | undefined;
  readonly needs: ReadonlySet<RuntimeFeature>;
  readonly isStrict: boolean;
}

/** A chunk object lasts only as long as all ids do, so its rendered scopes are all that can change. */
const lastContents = new WeakMap<Chunk, Contents>();

/** An AMD, UMD or System wrapper supplies it, so only the code inside that wrapper can see it. */
const isSupplied = ({ external }: Module): boolean => external!.type !== "module";

/** Renders the modules of one build's chunks, each on first use. */
export class Tables {
  private readonly contents = new Map<Chunk, Contents>();
  /** The externals whose scripts read a variable that the chunk must supply. */
  private readonly externals = new Map<Chunk, Module[]>();

  constructor(
    private readonly job: Omit<Job, "tables">,
    private readonly scripts: ScriptRenderer,
    private readonly devtool: Devtool,
  ) {
    const externals: Module[] = [];
    for (const module of job.linkage.modules.keys()) if (module.external?.variable) externals.push(module);
    // Imports are evaluated in the order that they are written.
    for (const chunk of new Set(externals.flatMap((module) => job.chunkGraph.chunksOf(module)))) {
      const ordered = chunk.groups[0]?.moduleOrder.filter((module) => module.external?.variable) ?? [];
      const own = [...new Set([...ordered, ...externals])].filter((module) =>
        job.chunkGraph.chunksOf(module).includes(chunk),
      );
      this.externals.set(chunk, own);
    }
  }

  get trustsEval(): boolean {
    return this.devtool.trustsEval;
  }

  contentsOf(chunk: Chunk): Contents {
    return remember(this.contents, chunk, () => this.render(chunk));
  }

  /** The externals that the chunk's file must import. */
  importsOf(chunk: Chunk): Module[] {
    return this.externalsOf(chunk).filter((module) => !isSupplied(module));
  }

  idOf({ scope }: RenderedScope): Id {
    return this.job.chunkGraph.moduleId(scope.root)!;
  }

  /** Adds `{ id: factory, ... }` to `code`. `isStrict` says that the code around it already is. */
  append(code: Code[number][], table: readonly RenderedScope[], isStrict: boolean): void {
    code.push("{\n");
    for (let index = 0; index < table.length; index++) {
      const rendered = table[index];
      const id = this.idOf(rendered);
      code.push(this.headOf(rendered, id, rendered.strict && !isStrict));
      const body = this.devtool.wrap(rendered, id);
      for (let at = 0; at < body.length; at++) code.push(body[at]);
      code.push("\n},\n");
    }
    // Old engines refuse a comma after the last member.
    if (table.length > 0) code[code.length - 1] = "\n}\n";
    code.push("}");
  }

  /** What `output.pathinfo` puts before a module. */
  labelOf({ root, members }: Scope): string {
    const { options, linkage } = this.job;
    if (!options.output.pathinfo) return "";
    const label = members.length > 1 ? `${root.recipe.name} + ${members.length - 1} modules` : root.recipe.name;
    if (options.output.pathinfo !== "verbose") return `${comment(label)}\n`;
    const used = linkage.usedExports(root);
    const provided = `exports: ${linkage.providedExports(root)?.join(", ") ?? "not known"}`;
    return `${comment(label)}\n${comment(provided)}\n${comment(`used: ${used === true ? "any" : used.join(", ")}`)}\n`;
  }

  private externalsOf(chunk: Chunk): readonly Module[] {
    return this.externals.get(chunk) ?? [];
  }

  private headOf(rendered: RenderedScope, id: Id, declaresStrict: boolean): string {
    const { environment, pathinfo } = this.job.options.output;
    const known = rendered.head;
    if (known?.id === id && known.declaresStrict === declaresStrict && pathinfo !== "verbose") return known.text;
    const parameters = this.devtool.parametersOf(rendered).join(", ");
    const opening = environment.methodShorthand
      ? `${id === "__proto__" ? literal(id) : propertyKey(id)}(${parameters}) {`
      : `${propertyKey(id)}: ${functionHead(rendered.usesThis ? {} : environment, parameters)}`;
    const text = flat(`${this.labelOf(rendered.scope)}${opening}\n${declaresStrict ? USE_STRICT : ""}`);
    rendered.head = { id, declaresStrict, text };
    return text;
  }

  private mayInline(scope: Scope, chunk: Chunk, exports: InlineExports): boolean {
    const { features, layout, linkage, options } = this.job;
    // An eval devtool wraps the modules of the table.
    if (features.hot || (this.devtool.evaluates && exports !== "bindings")) return false;
    // Only this format has a top level to await at.
    if (linkage.modules.get(scope.root)?.async && formatOf(options.output) !== "module") return false;
    // `require.main` is looked up in the module cache.
    const others = [...layout.reachOf(chunk.starts!.entry!.runtimeChunk).chunks].filter((other) => !other.starts);
    return this.scripts.canInline(scope, chunk) && !others.some((other) => this.contentsOf(other).needs.has("entryId"));
  }

  private render(chunk: Chunk): Contents {
    const { scripts, job } = this;
    const group = chunk.starts as EntryGroup | undefined;
    const library = group && libraryOf(job, group, this.externalsOf(chunk).filter(isSupplied));
    const entryModules = group?.entry.modules ?? [];
    const table: RenderedScope[] = [];
    const entryScopes = new Map<Module, Scope>();
    scripts.scopesOf(chunk).forEach((scope) => {
      if (entryModules.includes(scope.root)) entryScopes.set(scope.root, scope);
      else table.push(scripts.render(scope, chunk));
    });

    const last = lastContents.get(chunk);
    if (last && haveSameItems(last.table, table)) return last;

    const needs = new Set<RuntimeFeature>();
    const noted = new Set<RenderedScope["needs"]>();
    const note = ({ needs: more }: RenderedScope): void => {
      if (noted.size < noted.add(more).size) more.forEach((need) => needs.add(need));
    };
    table.forEach(note);
    const running = [...new Set(entryModules)].filter(
      (module) => entryScopes.has(module) || job.layout.isInTable(module),
    );
    const steps = running.map((module): Step => {
      const scope = entryScopes.get(module);
      const exports = library && module === running.at(-1) ? library.wants : "none";
      const inlined =
        scope &&
        !needs.has("entryId") &&
        this.mayInline(scope, chunk, exports) &&
        scripts.renderInline(scope, chunk, exports);
      if (inlined && !inlined.needs.has("entryId")) {
        note(inlined);
        return { module, inlined };
      }
      if (scope) note(table[table.push(scripts.render(scope, chunk)) - 1]);
      needs.add("require");
      return { module };
    });
    const isStrict = table.every(({ strict }) => strict) && steps.every(({ inlined }) => inlined?.strict ?? true);
    const contents = { table, steps, library, needs, isStrict };
    if (!group && job.options.output.pathinfo !== "verbose") lastContents.set(chunk, contents);
    return contents;
  }
}
