import { DiagnosticError } from "../diagnostics/diagnostic";
import type { Entry } from "./features";
import type { Configuration, EntryDescription, EntryOptions, Options, StaticEntry } from "./options";

function describe(value: string | string[] | EntryDescription): EntryOptions {
  if (typeof value === "string" || Array.isArray(value)) return { import: [value].flat() };
  const { import: requests, dependOn, ...rest } = value;
  return {
    ...rest,
    import: requests ? [requests].flat() : undefined,
    ...(dependOn && { dependOn: [dependOn].flat() }),
  };
}

function normalizeStatic(entry: StaticEntry): Record<string, EntryOptions> {
  if (typeof entry === "string" || Array.isArray(entry)) return { main: describe(entry) };
  // `fromEntries` defines where an assignment would not: `__proto__` is a name like any other.
  return Object.fromEntries(Object.entries(entry).map(([name, value]) => [name, describe(value)]));
}

export function normalizeEntry(entry: Configuration["entry"]): Options["entry"] {
  if (typeof entry !== "function") return normalizeStatic(entry ?? "./src");
  return async () => {
    const { checkEntry } = require("./validate") as typeof import("./validate");
    const given = await entry();
    const problems = checkEntry(given);
    if (problems.length > 0) throw new DiagnosticError(problems);
    return normalizeStatic(given);
  };
}

/** The entries of one build. An `entry` function is asked anew each time. */
export async function entriesOf({ entry }: Pick<Options, "entry">): Promise<Entry[]> {
  // Plugins sometimes put a shorthand back into the options.
  const given = (typeof entry === "function" ? await entry() : entry) as StaticEntry;
  return Object.entries(normalizeStatic(given)).flatMap(([name, { import: requests, ...rest }]) =>
    requests ? [{ ...rest, name, import: requests }] : [],
  );
}
