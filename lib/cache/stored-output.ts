import v8 from "node:v8";
import type { Build } from "../build";
import type { Id } from "../chunk/types";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Output, OutputFile } from "../emit/types";
import type { Graph } from "../graph/types";
import type { Trace } from "../input/types";
import type { LaterPhases } from "../phases";
import { once } from "./once";

interface StoredOutput {
  readonly files: readonly (Omit<OutputFile, "chunks"> & { readonly chunkIds: readonly Id[] })[];
  readonly hash: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function serializeOutput({ files, hash }: Output, diagnostics: readonly Diagnostic[]): Buffer {
  return v8.serialize({
    files: [...files.values()].map(({ name, contents, map, info, auxiliary, chunks }) => {
      // Bytes come back as a view of the file that was read, where text would be copied and then encoded.
      const bytes = typeof contents === "string" ? Buffer.from(contents) : contents;
      return { name, contents: bytes, map, info, auxiliary, chunkIds: chunks.map(({ id }) => id) };
    }),
    hash,
    diagnostics,
  } satisfies StoredOutput);
}

/** A build whose files are the stored ones. It links and chunks only if somebody asks for more than the files. */
export function readBuild(bytes: Buffer, trace: Trace, graph: () => Graph, phases: () => LaterPhases): Build {
  const { files, hash, diagnostics } = v8.deserialize(bytes) as StoredOutput;
  const linkage = once(() => phases().link(graph()));
  const chunkGraph = once(() => phases().chunk(graph(), linkage()));
  const chunksById = once(() => new Map(chunkGraph().chunks.map((chunk) => [chunk.id, chunk])));
  const outputFiles = files.map(({ chunkIds, ...file }): [string, OutputFile] => [
    file.name,
    {
      ...file,
      get chunks() {
        return chunkIds.flatMap((id) => chunksById().get(id) ?? []);
      },
    },
  ]);
  return {
    get graph() {
      return graph();
    },
    get linkage() {
      return linkage();
    },
    get chunkGraph() {
      return chunkGraph();
    },
    output: { files: new Map(outputFiles), hash, diagnostics: [] },
    diagnostics,
    trace,
  };
}
