import type { OutputOptions } from "../../config/options";
import { literal } from "../syntax";
import type { EntryGroup } from "./layout";

export type Format = "array-push" | "commonjs" | "module";
export type Loading = "jsonp" | "import-scripts" | "require" | "async-node" | "import";

export function formatOf({ chunkFormat, module }: OutputOptions): Format {
  return (chunkFormat || (module ? "module" : "array-push")) as Format;
}

/** How the runtime of an entry or a worker gets its chunks. */
export function loadingOf(output: OutputOptions, group: EntryGroup | undefined): Loading | false {
  const usual = group?.kind === "worker" ? output.workerChunkLoading : output.chunkLoading;
  const loading = group?.entry.options.chunkLoading ?? usual;
  // Nothing else can run a file that has `export` in it.
  return loading && formatOf(output) === "module" ? "import" : (loading as Loading | false);
}

export const isNodeLoading = (loading: Loading | false): boolean => loading === "require" || loading === "async-node";

/** The `this` of an entry's file, which the functions around its code would hide. */
export const OUTER_THIS = "__webpack_this__";

/** `output.globalObject`, for any place in an entry's file. */
export function globalOf({ globalObject, module }: OutputOptions): string {
  return module ? globalObject : globalObject.replace(/\bthis\b/g, OUTER_THIS);
}

/** An expression for the array that chunks are pushed to. It makes the array if that is not there. */
export function chunkArrayOf(global: string, { chunkLoadingGlobal }: OutputOptions): string {
  const array = `${global}[${literal(chunkLoadingGlobal)}]`;
  return `(${array} = ${array} || [])`;
}
