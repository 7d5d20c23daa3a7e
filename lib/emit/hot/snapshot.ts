import type { Chunk, ChunkGroup, Id } from "../../chunk/types";
import type { ChunkRecord, HotRecords, RuntimeRecord } from "../../naming/records";
import type { Contents } from "../chunk/table";
import { fingerprint, fingerprintCode } from "../digest";
import type { Rendering } from "../drafts";
import { remember } from "../memo";
import type { RenderedScope } from "../script/types";

const digests = new WeakMap<RenderedScope, string>();
const summaries = new WeakMap<Contents, { ids: readonly Id[]; entries: HotRecords["modules"] }>();

function digestOfModule(rendered: RenderedScope): string {
  const { scope, parameters, strict, body } = rendered;
  return remember(digests, rendered, () =>
    fingerprintCode([`${scope.root.recipe.name} ${parameters} ${strict}`, ...body]),
  );
}

/** The chunks that every one of a chunk's groups has. */
function companionsOf(chunk: Chunk, groups: ReadonlySet<ChunkGroup>): Id[] {
  const [first, ...others] = chunk.groups.filter((group) => groups.has(group));
  const companions = first?.chunks.filter((each) => others.every((group) => group.chunks.includes(each))) ?? [];
  return companions.filter((each) => each !== chunk).map(({ id }) => id);
}

/** What a program that starts on this build has, in the form that later builds are compared with. */
export function snapshotOf(
  rendering: Rendering,
  resolve: (text: string) => string,
): Pick<HotRecords, "modules" | "runtimes"> {
  const { job, plans, drafts } = rendering;
  const modules = new Map<Id, string>();
  const tables = new Map<Chunk, readonly Id[]>();
  const sheets = new Map<Chunk, [string, string][]>();
  for (const { kind, chunk, file, code } of drafts) {
    if (kind === "sheet") remember(sheets, chunk, () => []).push([resolve(file.name), fingerprintCode(code)]);
  }
  const idsOf = (chunk: Chunk): readonly Id[] => {
    const contents = job.tables.contentsOf(chunk);
    const { ids, entries } = remember(summaries, contents, () => {
      const entries = contents.table.map((rendered) => [job.tables.idOf(rendered), digestOfModule(rendered)] as const);
      return { ids: entries.map(([id]) => id), entries };
    });
    for (const [id, digest] of entries) modules.set(id, digest);
    return ids;
  };
  const runtimes = [...plans].map(([runtime, plan]): RuntimeRecord => {
    const reach = job.layout.reachOf(runtime);
    const chunks = [...reach.chunks].map((chunk): ChunkRecord => ({
      id: chunk.id,
      modules: remember(tables, chunk, () => idsOf(chunk)),
      companions: companionsOf(chunk, reach.groups),
      sheets: sheets.get(chunk) ?? [],
    }));
    const pieces = plan.pieces.map(({ key, code }) => [key, fingerprint(resolve(code))] as const);
    return { id: runtime.id, name: runtime.name ?? String(runtime.id), chunks, pieces };
  });
  return { modules: [...modules], runtimes };
}
