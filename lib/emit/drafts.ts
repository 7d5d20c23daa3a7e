import { once } from "../cache/once";
import type { Chunk } from "../chunk/types";
import type { Encoded } from "./bytes";
import { ScriptWriter } from "./chunk/script";
import { type Code, lengthOf, textOf } from "./code";
import type { Job } from "./job";
import { type Memo, remember } from "./memo";
import type { Name } from "./names/chunk-names";
import { escapePath, wayUp } from "./names/claims";
import { planRuntime, type RuntimePlan } from "./runtime/plan";
import type { MapSettings } from "./source-map";
import type { OutputFile } from "./types";

/** From this many characters on, a file is kept as bytes. */
const LARGE = 200_000;

/** A chunk's file before minifying. Its text is joined and its map is made only if something reads them. */
export interface Draft {
  readonly kind: "script" | "sheet";
  readonly chunk: Chunk;
  readonly code: Code;
  readonly file: OutputFile;
}

export interface Rendering {
  readonly job: Job;
  /** In the order of the chunks. */
  readonly drafts: readonly Draft[];
  readonly plans: ReadonlyMap<Chunk, RuntimePlan>;
}

export interface DraftSettings {
  readonly memo: Memo;
  readonly map: MapSettings | undefined;
  /** Called as soon as each is rendered, for the largest chunk first. */
  onDraft?(draft: Draft): void;
}

interface Remembered {
  readonly file: OutputFile;
  readonly chunks: Chunk[];
  /** The latest bytes under this key, for the next build to copy from. */
  readonly latest: { encoded?: Encoded };
}

function createFile(
  name: Name,
  code: Code,
  info: object,
  map: MapSettings | undefined,
  latest: Remembered["latest"],
): Remembered {
  const contents = once((): string | Buffer => {
    if (lengthOf(code) < LARGE) return textOf(code);
    latest.encoded = (require("./bytes") as typeof import("./bytes")).encode(code, latest.encoded);
    return latest.encoded.bytes;
  });
  const sourceMap = once(() => map && (require("./source-map") as typeof import("./source-map")).mapOfCode(code, map));
  const chunks: Chunk[] = [];
  const file = {
    name: name.text,
    get contents() {
      return contents();
    },
    get map() {
      return sourceMap();
    },
    info: { ...name.info, ...info },
    chunks,
    auxiliary: false,
  };
  return { file, chunks, latest };
}

function sizeOf(chunk: Chunk): number {
  let size = 0;
  for (const module of chunk.modules) size += module.source.length;
  return size;
}

export function renderDrafts(job: Job, { memo, map, onDraft }: DraftSettings): Rendering {
  const { layout, names, chunkGraph } = job;
  const plans = new Map<Chunk, RuntimePlan>();
  const planOf = (runtime: Chunk): RuntimePlan => remember(plans, runtime, () => planRuntime(job, runtime));
  const byChunk = new Map<Chunk, Draft[]>(chunkGraph.chunks.map((chunk) => [chunk, []]));
  const mapKey = JSON.stringify(map);

  function add(kind: Draft["kind"], chunk: Chunk, name: Name, code: Code, info: object): void {
    const drafts = byChunk.get(chunk)!;
    const key = `${kind} ${drafts.length} ${chunk.id}`;
    const inputs = [name.text, mapKey, memo.get(`code of ${key}`, code, () => code)];
    const { file, chunks } = memo.get<Remembered>(key, inputs, (previous) =>
      createFile(name, code, info, map, previous?.latest ?? {}),
    );
    // Chunks are new objects after each split, and all the files made from this one share the array.
    chunks[0] = chunk;
    drafts.push({ kind, chunk, code, file });
    onDraft?.(drafts.at(-1)!);
  }

  const sizes = new Map(chunkGraph.chunks.map((chunk) => [chunk, onDraft ? sizeOf(chunk) : 0]));
  for (const chunk of chunkGraph.chunks.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!)) {
    if (layout.hasScript(chunk)) {
      const code = new ScriptWriter(job, chunk, planOf).write();
      add("script", chunk, names.scriptOf(chunk), code, { javascriptModule: job.options.output.module });
    }
    for (const [index, sheet] of layout.sheetsOf(chunk).entries()) {
      const { publicPathOf } = require("./runtime/location") as typeof import("./runtime/location");
      const name = names.sheetOf(chunk, sheet, index);
      const publicPath = publicPathOf(job, chunk.runtimes[0]);
      const up = escapePath(wayUp(job.options.output.path, name.text));
      const place = { up, publicPath, fullHash: (length?: number) => names.fullHashToken(length) };
      add("sheet", chunk, name, sheet.render(place), {});
    }
  }
  return { job, drafts: [...byChunk.values()].flat(), plans };
}
