import type { EmittedFile } from "../../load/types";

/** The file side of an asset module. */
export interface Asset {
  readonly size: number;
  /** What it adds to the output. */
  readonly file?: EmittedFile;
  /** Its address. Absent for the types that export their contents. */
  readonly url?: string;
  /** `url` is relative to the output folder, so the public path goes before it. */
  readonly needsPublicPath?: boolean;
}
