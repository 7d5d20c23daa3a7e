import type { LibraryOptions } from "../../config/options";
import type { Module } from "../../graph/types";
import type { Step } from "../chunk/table";
import type { Job } from "../job";

/** How an entry's exports get out of its file. */
export interface Library {
  readonly wants: "object" | "bindings";
  /** What goes around the chunk's code. */
  readonly before: string;
  readonly after: string;
  /** The code stands in a function of `before`, which must return the exports. */
  readonly returns?: boolean;
  /** `expose` may assign to a name that nothing declares. */
  readonly sloppy?: boolean;
  /** The statements that follow the entry's last module. Its exports are in `__webpack_exports__`, or its bindings. */
  expose(last: Step | undefined): string;
}

/** What a library is made from. */
export interface LibraryRequest {
  readonly job: Omit<Job, "tables">;
  readonly options: LibraryOptions;
  /** The externals that its wrapper must supply. */
  readonly externals: readonly Module[];
  /** The module whose exports it has. */
  readonly module: Module | undefined;
  readonly isAsync: boolean;
  /** An expression for the exports, after `library.export`. A promise of them when `isAsync`. */
  readonly value: string;
  /** Fills `[name]` in a part of the library's name. */
  fill(name: string): string;
}
