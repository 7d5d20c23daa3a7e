import type { LibraryOptions } from "../../config/options";
import type { Module } from "../../graph/types";
import { catalogue } from "../catalogue";
import type { EntryGroup } from "../chunk/layout";
import type { Job } from "../job";
import { accessor } from "../syntax";
import type { Library, LibraryRequest } from "./types";

const assigned = (request: LibraryRequest) =>
  (require("./assigned") as typeof import("./assigned")).assignedLibrary(request);
const wrapped = (request: LibraryRequest) =>
  (require("./wrapped") as typeof import("./wrapped")).wrappedLibrary(request);
const exported = (request: LibraryRequest) => (require("./module") as typeof import("./module")).moduleLibrary(request);

const ASSIGNED_TYPES =
  "var assign assign-properties this window self global commonjs commonjs2 commonjs-module commonjs-static";
const MAKERS = new Map<string, (request: LibraryRequest) => Library | undefined>([
  ...ASSIGNED_TYPES.split(" ").map((type) => [type, assigned] as const),
  ...["amd", "amd-require", "umd", "umd2", "system", "jsonp"].map((type) => [type, wrapped] as const),
  ...["module", "modern-module"].map((type) => [type, exported] as const),
]);

function make(job: Omit<Job, "tables">, { entry }: EntryGroup, options: LibraryOptions, externals: readonly Module[]) {
  const maker = MAKERS.get(options.type);
  if (!maker) return void job.diagnostics.push(catalogue().unknownLibraryType(options.type, [...MAKERS.keys()]));
  const module = entry.modules.at(-1);
  const isAsync = Boolean(module && job.linkage.modules.get(module)?.async) && !job.options.output.module;
  const path = accessor([options.export || []].flat());
  const picked = isAsync && path ? `.then(function (exports) { return exports${path}; })` : path;
  const fill = (name: string): string => job.names.fillForLibrary(name, entry.chunk);
  return maker({ job, options, externals, module, isAsync, value: `__webpack_exports__${picked}`, fill });
}

/** Undefined for an entry that exports nothing. Reports a name or an external that does not fit the type. */
export function libraryOf(
  job: Omit<Job, "tables">,
  group: EntryGroup,
  externals: readonly Module[],
): Library | undefined {
  const options = group.entry.options.library ?? (group.kind === "entry" ? job.options.output.library : undefined);
  const library = options && make(job, group, options, externals);
  if (!library?.returns) {
    for (const { recipe, external } of externals) {
      job.diagnostics.push(catalogue().externalWithoutWrapper(recipe.name, external!.type, group.name ?? "a worker"));
    }
  }
  return library;
}
