import type { Chunk } from "../../chunk/types";
import { pathOfName } from "../../naming/path-template";
import { catalogue } from "../catalogue";
import type { Code } from "../code";
import type { Job } from "../job";
import { escapePath, requestBetween } from "../names/claims";
import type { RuntimePlan } from "../runtime/plan";
import { functionHead, literal, USE_STRICT } from "../syntax";
import { chunkArrayOf, formatOf, globalOf, loadingOf, OUTER_THIS } from "./format";
import { chunksBefore, type EntryGroup } from "./layout";
import { preludeOf } from "./prelude";
import { appendStartup, type StartupPlace } from "./startup";
import type { Contents } from "./table";

const written = new WeakMap<Contents, { prelude: string; code: Code }>();

/** Puts one chunk's script together: its modules, its runtime, its start, and the wrappers around them. */
export class ScriptWriter {
  private readonly code: Code[number][] = [];
  private readonly contents: Contents;
  private readonly group: EntryGroup | undefined;

  constructor(
    private readonly job: Job,
    private readonly chunk: Chunk,
    private readonly planOf: (runtime: Chunk) => RuntimePlan,
  ) {
    this.contents = job.tables.contentsOf(chunk);
    this.group = chunk.starts as EntryGroup | undefined;
  }

  write(): Code {
    const { job, chunk, contents } = this;
    const prelude = preludeOf(job, job.tables.importsOf(chunk), contents.needs);
    if (chunk.hasRuntime || this.group) {
      this.writeEntry(prelude);
      return this.code;
    }
    if (written.get(contents)?.prelude !== prelude) {
      this.writeModules(prelude);
      written.set(contents, { prelude, code: this.code });
    }
    return written.get(contents)!.code;
  }

  private pushHead(global: string): string {
    return `${chunkArrayOf(global, this.job.options.output)}.push([${literal([this.chunk.id])}, `;
  }

  /** A chunk that only brings modules. */
  private writeModules(prelude: string): void {
    const { code, chunk, contents, job } = this;
    const { output } = job.options;
    const format = formatOf(output);
    // People concatenate initial files, and a directive at the top would then reach into the others, or be lost.
    const isStrict = output.module || (contents.isStrict && (format === "commonjs" || !chunk.canBeInitial));
    const ids = literal([chunk.id]);
    code.push(isStrict && !output.module ? USE_STRICT + prelude : prelude);
    if (format === "array-push") code.push(this.pushHead(output.globalObject));
    else if (format === "commonjs")
      code.push(`exports.id = ${literal(chunk.id)};\nexports.ids = ${ids};\nexports.modules = `);
    else code.push(`var __webpack_ids__ = ${ids};\nvar __webpack_modules__ = `);
    job.tables.append(code, contents.table, isStrict);
    code.push(format === "array-push" ? "]);\n" : ";\n");
    if (format === "module") code.push("export { __webpack_ids__ as ids, __webpack_modules__ as modules };\n");
  }

  /** A chunk that holds a runtime, starts an entry, or both. */
  private writeEntry(prelude: string): void {
    const { code, chunk, contents, group } = this;
    const { output } = this.job.options;
    const { library } = contents;
    const format = formatOf(output);
    const runtime = chunk.hasRuntime ? chunk : group!.entry.runtimeChunk;
    const plan = this.planOf(runtime);
    const isPushed = format === "array-push" && !chunk.hasRuntime;
    const declaresStrict = !output.module && contents.isStrict && !library?.sloppy;
    const isModuleLevel =
      format === "module" || library?.wants === "bindings" || contents.steps.some(({ inlined }) => inlined?.awaits);
    const isClosed = !library?.returns && !isModuleLevel && (isPushed ? declaresStrict : output.iife);
    const place: StartupPlace = {
      isStrict: output.module || declaresStrict,
      hasNeighbours:
        !isPushed && (contents.table.length > 0 || plan.core !== "" || !chunk.hasRuntime || prelude !== ""),
      setsEntryId: plan.needs.has("entryId"),
      prefetches: plan.hints,
    };
    const before = (group ? chunksBefore(group) : []).filter(
      (other) => other !== chunk && other !== runtime && this.job.layout.hasScript(other),
    );

    if (library?.wants === "bindings" && format !== "module" && (!chunk.hasRuntime || plan.defers)) {
      this.job.diagnostics.push(catalogue().libraryNeedsModuleFormat(format));
    }

    const opening = [library?.before ?? "", isClosed ? `(${functionHead(output.environment)}\n` : ""];
    const closing = [isClosed ? "})();\n" : "", library?.after ?? ""];
    const readers = [library?.before, library?.expose(contents.steps.at(-1)), isPushed ? globalOf(output) : ""];
    if (
      [...readers, ...(chunk.hasRuntime ? plan.pieces.map((piece) => piece.code) : [])].some((text) =>
        text?.includes(OUTER_THIS),
      )
    ) {
      // Around a wrapper's call, but after the declaration of a library's variable.
      opening.splice(library?.returns ? 0 : 1, 0, `(function (${OUTER_THIS}) {\n`);
      closing.push("})(this);\n");
    }
    // A directive counts only at the very start of a function or a file.
    const isInFunction = closing.some(Boolean);

    code.push(declaresStrict && !isInFunction ? USE_STRICT + prelude : prelude);
    if (isPushed && loadingOf(output, group) === "import-scripts") code.push(this.importScripts([runtime, ...before]));
    code.push(opening.join("") + (declaresStrict && isInFunction ? USE_STRICT : ""));
    if (isPushed) this.writePushedEntry(runtime, before, place);
    else if (format === "array-push") this.writeWaitingEntry(plan, before, place);
    else this.writeRequiringEntry(plan, runtime, before, place);
    code.push(closing.join(""));
  }

  private writeRuntime(plan: RuntimePlan, place: StartupPlace): void {
    const { code, contents, job } = this;
    if (plan.hasTable || contents.table.length > 0) {
      // webpack-bundle-analyzer takes the first variable for the module table.
      code.push("var __webpack_modules__ = ");
      job.tables.append(code, contents.table, place.isStrict);
      code.push(";\n");
    }
    const text = plan.core + plan.pieces.map((piece) => piece.code).join("");
    const { sourcePrefix } = job.options.output;
    code.push(sourcePrefix ? text.replace(/^(?=.)/gm, () => sourcePrefix) : text);
  }

  private writeStartFunction(place: StartupPlace): void {
    this.code.push(`${functionHead(this.job.options.output.environment, "__webpack_require__")}\n`);
    appendStartup(this.code, this.job, this.group!, this.contents, { ...place, hasNeighbours: false });
    this.code.push("}");
  }

  /** The runtime is in another script, which may not have run yet. */
  private writePushedEntry(runtime: Chunk, before: readonly Chunk[], place: StartupPlace): void {
    const { code, contents } = this;
    code.push(contents.library?.returns ? "return " : "", this.pushHead(globalOf(this.job.options.output)));
    this.job.tables.append(code, contents.table, place.isStrict);
    code.push(", ");
    this.writeStartFunction(place);
    const waitsFor = [...before, ...(runtime.starts ? [runtime] : [])].map(({ id }) => id);
    code.push(`, ${literal(runtime.id)}, ${literal(waitsFor)}]);\n`);
  }

  /** The runtime is here, and other scripts push their chunks to it. */
  private writeWaitingEntry(plan: RuntimePlan, before: readonly Chunk[], place: StartupPlace): void {
    const { code, chunk, contents, group, job } = this;
    this.writeRuntime(plan, place);
    if (!plan.defers) {
      if (group) appendStartup(code, job, group, contents, place);
      return;
    }
    const ids = literal(before.map(({ id }) => id));
    if (group) {
      code.push(`__webpack_require__.O(${literal(chunk.id)}, ${ids}, `);
      this.writeStartFunction(place);
      code.push(");\n");
    }
    // No page adds a worker's other scripts for it. Loading the last of them starts the entry.
    if (before.length > 0 && loadingOf(job.options.output, group) === "import-scripts") {
      code.push(`${ids}.forEach(function (id) { __webpack_require__.e(id); });\n`);
    }
    code.push(`${contents.library?.returns ? "return " : ""}__webpack_require__.X(${literal(chunk.id)});\n`);
  }

  /** In Node and in ES modules, an entry fetches whatever must be there before it. */
  private writeRequiringEntry(plan: RuntimePlan, runtime: Chunk, before: readonly Chunk[], place: StartupPlace): void {
    const { code, chunk, contents, group, job } = this;
    const isModule = formatOf(job.options.output) === "module";
    const exportsOf = (other: Chunk, variable: string): string => {
      if (!isModule) return `require(${literal(this.requestFor(other))})`;
      code.push(`import * as ${variable} from ${literal(this.urlFor(other))};\n`);
      return variable;
    };
    if (chunk.hasRuntime) this.writeRuntime(plan, place);
    else {
      this.writeRuntime({ ...plan, core: "", pieces: [], hasTable: true }, place);
      const holder = exportsOf(runtime, "__webpack_runtime__");
      code.push(`var __webpack_require__ = ${holder}.__webpack_require__;\n`);
      code.push(`__webpack_require__.C({ ids: ${literal([chunk.id])}, modules: __webpack_modules__ });\n`);
    }
    for (const [index, other] of before.entries()) {
      const exported = exportsOf(other, `__webpack_chunk_${index}__`);
      // Another entry adds its modules to the runtime itself.
      if (!other.starts) code.push(`__webpack_require__.C(${exported});\n`);
      else if (!isModule) code.push(`${exported};\n`);
    }
    const shares = chunk.hasRuntime && plan.isShared;
    const shareOn = (owner: string): string =>
      `Object.defineProperty(${owner}, "__webpack_require__", { value: __webpack_require__, configurable: true });\n`;
    // A wrapper sets `module.exports` to what the code returns.
    const beforeExposing =
      shares && !isModule && contents.library?.returns ? shareOn("__webpack_exports__") : undefined;
    if (group) appendStartup(code, job, group, contents, { ...place, beforeExposing });
    if (shares && !beforeExposing)
      code.push(isModule ? "export { __webpack_require__ };\n" : shareOn("module.exports"));
  }

  /** A worker's entry brings in its runtime, unless an entry that depends on it already has. */
  private importScripts(chunks: readonly Chunk[]): string {
    const { output } = this.job.options;
    const urls = chunks.map((other) => literal(this.urlFor(other)));
    return `if (${chunkArrayOf(output.globalObject, output)}.push === [].push) importScripts(${urls.join(", ")});\n`;
  }

  private requestFor(other: Chunk): string {
    const { names } = this.job;
    return requestBetween(this.job.options.output.path, names.scriptOf(this.chunk).text, names.scriptOf(other).text);
  }

  private urlFor(other: Chunk): string {
    const name = this.job.names.scriptOf(other).text;
    return escapePath(this.requestFor(other)) + name.slice(pathOfName(name).length);
  }
}
