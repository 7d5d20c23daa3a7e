import type { Chunk, Id } from "../../chunk/types";
import type { Module } from "../../graph/types";
import type { HotRecords, RuntimeRecord } from "../../naming/records";
import type { RuntimeFeature } from "../../runtime/features";
import type { UpdateManifest } from "../../runtime/runtime";
import { catalogue } from "../catalogue";
import { formatOf } from "../chunk/format";
import { preludeOf } from "../chunk/prelude";
import { type Code, textOf } from "../code";
import type { Rendering } from "../drafts";
import type { RenderedScope } from "../script/types";
import type { MapSettings } from "../source-map";
import { literal } from "../syntax";
import type { OutputFile } from "../types";
import { type Difference, differenceOf } from "./difference";
import { updateName } from "./pieces";
import { snapshotOf } from "./snapshot";

const REMEMBERED_HASHES = 1000;

export interface UpdateRequest {
  readonly rendering: Rendering;
  readonly previous: HotRecords | undefined;
  readonly hash: string;
  readonly map: MapSettings | undefined;
  /** Puts the final hashes in a text. */
  resolve(text: string): string;
}

function updateScript(
  { rendering, hash, resolve }: UpdateRequest,
  id: Id,
  runtime: Chunk | undefined,
  difference: Difference,
): Code {
  const { job, plans } = rendering;
  const { output } = job.options;
  const table = new Map<Id, RenderedScope>();
  const imports = new Set<Module>();
  const needs = new Set<RuntimeFeature>();
  for (const chunk of runtime ? job.layout.reachOf(runtime).chunks : []) {
    for (const module of job.tables.importsOf(chunk)) imports.add(module);
    for (const rendered of job.tables.contentsOf(chunk).table) {
      if (!difference.sent.has(job.tables.idOf(rendered))) continue;
      table.set(job.tables.idOf(rendered), rendered);
      for (const need of rendered.needs) needs.add(need);
    }
  }
  const pieces = runtime
    ? plans
        .get(runtime)!
        .pieces.filter(({ key }) => difference.pieces.has(key))
        .map(({ code }) => resolve(code))
    : [`__webpack_require__.h = function () { return ${literal(hash)}; };\n`];
  const [before, after] = {
    "array-push": [`${output.globalObject}[${literal(output.hotUpdateGlobal)}](${literal(id)}, `, ");\n"],
    commonjs: ["exports.update = ", ";\n"],
    module: ["var __webpack_update__ = ", ";\nexport { __webpack_update__ as update };\n"],
  }[formatOf(output)];
  const lists = `changed: ${literal(difference.changed)},\nsheets: ${literal(difference.sheets)}`;
  const code = [`${preludeOf(job, [...imports], needs)}${before}{\n${lists},\nmodules: `];
  job.tables.append(code, [...table.values()], output.module);
  return [...code, `,\nruntime: function (__webpack_require__) {\n${pieces.join("")}}\n}${after}`];
}

function updateFile(name: string, contents: string, more?: Partial<OutputFile>): OutputFile {
  return { name, contents, info: { hotModuleReplacement: true }, chunks: [], auxiliary: false, ...more };
}

function updateFiles(request: UpdateRequest, previous: HotRecords, next: HotRecords): OutputFile[] {
  const { job, plans } = request.rendering;
  const { hotUpdateChunkFilename, hotUpdateMainFilename } = job.options.output;
  const [oldDigests, newDigests] = [new Map(previous.modules), new Map(next.modules)];
  const manifests = new Map<string, UpdateManifest | null>();
  const files: OutputFile[] = [];
  for (const before of previous.runtimes) {
    const isSame = ({ id }: RuntimeRecord | Chunk): boolean => id === before.id;
    const difference = differenceOf(
      before,
      next.runtimes.find(isSame),
      (id) => oldDigests.get(id) !== newDigests.get(id),
    );
    const code = updateScript(request, before.id, [...plans.keys()].find(isSame), difference);
    const map =
      request.map && (require("../source-map") as typeof import("../source-map")).mapOfCode(code, request.map);
    files.push(updateFile(updateName(hotUpdateChunkFilename, before, previous.hash), textOf(code), { map }));

    const name = updateName(hotUpdateMainFilename, before, previous.hash);
    const other = manifests.get(name);
    if (other) job.diagnostics.push(catalogue().sharedUpdateName(name));
    const union = (ids: readonly Id[], more: readonly Id[] = []): Id[] => [...new Set([...ids, ...more])];
    manifests.set(name, {
      c: union([before.id, ...difference.changedChunks], other?.c),
      r: union(difference.removedChunks, other?.r),
      m: union(difference.removedModules, other?.m),
      h: next.hash,
    });
  }
  // An edit that is undone brings an earlier hash back. The update that once led away from it must not apply again.
  if (previous.left.includes(next.hash)) {
    for (const runtime of next.runtimes) {
      const name = updateName(hotUpdateMainFilename, runtime, next.hash);
      if (!manifests.has(name)) manifests.set(name, null);
    }
  }
  return [...files, ...[...manifests].map(([name, manifest]) => updateFile(name, JSON.stringify(manifest)))];
}

/** The files that lead a running program from the build before to this one, and the records for the next. */
export function hotUpdate(request: UpdateRequest): { files: OutputFile[]; records: HotRecords } {
  const { previous, hash } = request;
  if (previous?.hash === hash) return { files: [], records: previous };
  const left = previous ? [...previous.left.filter((each) => each !== hash), previous.hash] : [];
  const records = { hash, left: left.slice(-REMEMBERED_HASHES), ...snapshotOf(request.rendering, request.resolve) };
  return { files: previous ? updateFiles(request, previous, records) : [], records };
}
