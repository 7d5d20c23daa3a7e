import type { ChunkGraph } from "../chunk/types";
import type { Features } from "../config/features";
import type { Options } from "../config/options";
import type { Diagnostic } from "../diagnostics/diagnostic";
import type { Linkage } from "../link/types";
import type { Layout } from "./chunk/layout";
import type { Tables } from "./chunk/table";
import type { SheetRenderer } from "./css";
import type { ChunkNames } from "./names/chunk-names";

/** What the steps of rendering one build's chunks share. */
export interface Job {
  readonly options: Options;
  readonly features: Features;
  readonly linkage: Linkage;
  readonly chunkGraph: ChunkGraph;
  readonly layout: Layout;
  readonly names: ChunkNames;
  readonly tables: Tables;
  /** Undefined when the build has no stylesheet. */
  readonly sheets: SheetRenderer | undefined;
  readonly diagnostics: Diagnostic[];
}
