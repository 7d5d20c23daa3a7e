import type { Id } from "../../chunk/types";
import type { ChunkRecord, RuntimeRecord } from "../../naming/records";
import type { SheetChange } from "../../runtime/runtime";
import { urlOfName } from "../names/claims";

/** What a running program needs to become like a new one. */
export interface Difference {
  /** Modules whose code changed. */
  readonly changed: readonly Id[];
  /** Those, and the modules that the program may lack although it has loaded all the chunks that it needed. */
  readonly sent: ReadonlySet<Id>;
  readonly removedModules: readonly Id[];
  readonly changedChunks: readonly Id[];
  readonly removedChunks: readonly Id[];
  readonly sheets: readonly SheetChange[];
  /** The keys of the runtime's pieces that are new or differ. */
  readonly pieces: ReadonlySet<string>;
}

const byId = (chunks: readonly ChunkRecord[]): Map<Id, ChunkRecord> =>
  new Map(chunks.map((chunk) => [chunk.id, chunk]));

function modulesOf(chunks: readonly ChunkRecord[]): Set<Id> {
  const ids = new Set<Id>();
  for (const { modules } of chunks) for (const id of modules) ids.add(id);
  return ids;
}

/** `owner` is the chunk whose presence makes a first sheet wanted. */
function sheetChanges(before: ChunkRecord | undefined, after: ChunkRecord | undefined, owner: Id): SheetChange[] {
  const count = Math.max(before?.sheets.length ?? 0, after?.sheets.length ?? 0);
  return Array.from({ length: count }, (_, index) => [before?.sheets[index], after?.sheets[index]])
    .filter(([old, fresh]) => String(old) !== String(fresh))
    .map(([old, fresh]) => [old ? urlOfName(old[0]) : null, fresh ? urlOfName(fresh[0]) : null, owner]);
}

/**
 * One update serves a whole runtime, whichever of its chunks are loaded. A module that moves between chunks, or into
 * a shared chunk that did not exist before, therefore never goes missing or stale.
 */
export function differenceOf(
  before: RuntimeRecord,
  after: RuntimeRecord | undefined,
  differs: (id: Id) => boolean,
): Difference {
  const [oldChunks, newChunks] = [byId(before.chunks), byId(after?.chunks ?? [])];
  const [oldModules, newModules] = [modulesOf(before.chunks), modulesOf(after?.chunks ?? [])];
  const changed = [...newModules].filter((id) => oldModules.has(id) && differs(id));
  changed.sort((a, b) => (String(a) < String(b) ? -1 : 1));
  const sent = new Set(changed);
  const sheets: SheetChange[] = [];
  const changedChunks: Id[] = [];
  const joined = new Set<Id>();
  for (const chunk of newChunks.values()) {
    const old = oldChunks.get(chunk.id);
    // A chunk of only new modules is loaded when it is needed, like any other.
    if (!old && !chunk.modules.some((id) => oldModules.has(id))) continue;
    if (old?.modules !== chunk.modules) {
      const had = new Set(old?.modules);
      for (const id of chunk.modules) if (!had.has(id)) sent.add(id);
    }
    const restyled = old ? sheetChanges(old, chunk, chunk.id) : [];
    for (const id of chunk.companions) {
      if (old?.companions.includes(id)) continue;
      for (const module of newChunks.get(id)!.modules) sent.add(module);
      if (old && !oldChunks.has(id) && !joined.has(id))
        restyled.push(...sheetChanges(undefined, newChunks.get(id), chunk.id));
      if (old) joined.add(id);
    }
    sheets.push(...restyled);
    if (old && (restyled.length > 0 || chunk.modules.some((id) => sent.has(id)))) changedChunks.push(chunk.id);
  }
  const removed = before.chunks.filter(({ id }) => !newChunks.has(id));
  const oldPieces = new Map(before.pieces);
  return {
    changed,
    sent,
    removedModules: [...oldModules].filter((id) => !newModules.has(id)),
    changedChunks,
    removedChunks: removed.map(({ id }) => id),
    sheets: [...sheets, ...removed.flatMap((chunk) => sheetChanges(chunk, undefined, chunk.id))],
    pieces: new Set(after?.pieces.filter(([key, digest]) => oldPieces.get(key) !== digest).map(([key]) => key)),
  };
}
