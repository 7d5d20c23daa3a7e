import type { Trace } from "../input/types";

/** What happened on the disk since answers were remembered. */
export class Changes {
  private readonly above = new Set<string>();
  private readonly prefixes: string[] = [];

  constructor(
    /** Every path that was reported. */
    readonly touched: ReadonlySet<string>,
    /** The paths that may have appeared, gone or become something else. An edited file is not among them. */
    readonly reshaped: ReadonlySet<string>,
    private readonly separator: string,
  ) {
    for (const path of reshaped) {
      this.prefixes.push(path + separator);
      for (let end = path.lastIndexOf(separator); end > 0; end = path.lastIndexOf(separator, end - 1)) {
        this.above.add(path.slice(0, end));
      }
    }
  }

  /** The path, or a folder above it, was reshaped. */
  reaches(path: string): boolean {
    if (this.reshaped.has(path)) return true;
    if (this.prefixes.length <= 8) return this.prefixes.some((prefix) => path.startsWith(prefix));
    for (let end = path.lastIndexOf(this.separator); end > 0; end = path.lastIndexOf(this.separator, end - 1)) {
      if (this.reshaped.has(path.slice(0, end))) return true;
    }
    return false;
  }

  affect(role: Role, path: string): boolean {
    return (
      (role === "read" && this.touched.has(path)) || (role === "missing" && this.above.has(path)) || this.reaches(path)
    );
  }
}

export type Role =
  /** A file whose contents matter. */
  | "read"
  /** A file or a link that only has to be there. */
  | "found"
  | "missing"
  /** A folder where a file was wanted, or the reverse. No watcher could wait for that, so traces leave it out. */
  | "unsuitable";

/**
 * The paths that an answer rests on. What many answers have in common, such as the search for a folder's
 * package.json, is one shared part, so that neither recording nor checking it is done twice.
 */
export class Lookups {
  /** Parts, and roles each followed by a path. There is one of these for each request, so it is kept to one list. */
  private readonly entries: (Lookups | string)[] = [];
  private recordedIn: Trace | undefined;
  private checkedAgainst: Changes | undefined;
  private stale = false;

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
      else if (entry === "unsuitable") at++;
      else (entry === "missing" ? trace.missing : trace.files).add(entries[++at] as string);
    }
  }

  isStaleAfter(changes: Changes): boolean {
    if (this.checkedAgainst === changes) return this.stale;
    this.checkedAgainst = changes;
    const { entries } = this;
    for (let at = 0; at < entries.length && !this.stale; at++) {
      const entry = entries[at];
      this.stale =
        typeof entry === "string"
          ? changes.affect(entry as Role, entries[++at] as string)
          : entry.isStaleAfter(changes);
    }
    return this.stale;
  }
}
