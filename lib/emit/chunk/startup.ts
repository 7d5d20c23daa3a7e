import type { Code } from "../code";
import type { Job } from "../job";
import { functionHead, literal, USE_STRICT } from "../syntax";
import type { EntryGroup } from "./layout";
import type { Contents } from "./table";

export interface StartupPlace {
  /** The code around it is strict. */
  readonly isStrict: boolean;
  /** It shares its scope with other code, whose names an inlined module must not see or shadow. */
  readonly hasNeighbours: boolean;
  readonly setsEntryId: boolean;
  /** The entry's runtime can hint at chunks. */
  readonly prefetches: boolean;
  readonly beforeExposing?: string;
}

/** Adds the statements that run an entry's modules and hand out its exports. */
export function appendStartup(
  code: Code[number][],
  job: Job,
  group: EntryGroup,
  { steps, library }: Contents,
  place: StartupPlace,
): void {
  const { output } = job.options;
  const last = steps.at(-1);
  if (library && !last) code.push("var __webpack_exports__ = {};\n");
  for (const step of steps) {
    const { module, inlined } = step;
    const wants = step === last ? library?.wants : undefined;
    if (!inlined) {
      const id = literal(job.chunkGraph.moduleId(module));
      const awaits = output.module && output.chunkFormat === "module" && job.linkage.modules.get(module)?.async;
      const call = `__webpack_require__(${place.setsEntryId ? `__webpack_require__.s = ${id}` : id})`;
      code.push(`${wants ? "var __webpack_exports__ = " : ""}${awaits ? "await " : ""}${call};\n`);
      continue;
    }
    const declaresStrict = inlined.strict && !place.isStrict;
    const isTopLevel = wants === "bindings" || inlined.awaits;
    const isWrapped =
      !isTopLevel && (place.hasNeighbours || steps.length > 1 || library !== undefined || declaresStrict);
    if (wants === "object") code.push("var __webpack_exports__ = {};\n");
    code.push(job.tables.labelOf(inlined.scope));
    if (isWrapped) code.push(`(${functionHead(output.environment)}\n${declaresStrict ? USE_STRICT : ""}`);
    for (const piece of inlined.body) code.push(piece);
    // The body may end in a line comment, or without its semicolon.
    code.push(isWrapped ? "\n})();\n" : "\n;\n");
  }
  // After the entry, which may set the public path or the nonce.
  if (place.prefetches) {
    const ids = new Set(group.prefetch.flatMap(({ chunks }) => chunks.map(({ id }) => id)));
    if (ids.size > 0) code.push(`${literal([...ids])}.forEach(__webpack_require__.E);\n`);
  }
  if (library) code.push(place.beforeExposing ?? "", library.expose(last));
}
