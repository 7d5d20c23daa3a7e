import type { Trace } from "../input/types";

type Role = "found" | "missing";

/**
 * The paths that an answer rests on. What many answers have in common, such as the search for a folder's
 * package.json, is one shared part, so that it is not recorded twice.
 */
export class Lookups {
  /** Parts, and roles each followed by a path. There is one of these for each request, so it is kept to one list. */
  private readonly entries: (Lookups | string)[] = [];
  private recordedIn: Trace | undefined = undefined;

  note(role: Role, path: string): void {
    this.entries.push(role, path);
  }

  include(part: Lookups | undefined): void {
    if (part && !this.entries.includes(part)) this.entries.push(part);
  }

  recordIn(trace: Trace): void {
    if (this.recordedIn === trace) return;
    this.recordedIn = trace;
    const { entries } = this;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (typeof entry !== "string") entry.recordIn(trace);
      else (entry === "missing" ? trace.missing : trace.files).add(entries[++at] as string);
    }
  }
}
