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

  alters(path: string): boolean {
    return this.touched.has(path) || this.reaches(path);
  }

  mayCreate(path: string): boolean {
    return this.above.has(path) || this.reaches(path);
  }
}

/**
 * The paths that an answer rests on. What many answers have in common, such as the search for a folder's
 * package.json, is one shared part, so that neither recording nor checking it is done twice.
 */
export class Lookups {
  /** Files whose contents matter. */
  readonly read: string[] = [];
  /** Files and links that only have to be there. */
  readonly found: string[] = [];
  readonly missing: string[] = [];
  /** A folder where a file was wanted, or the reverse. No watcher could wait for these, so traces leave them out. */
  readonly unsuitable: string[] = [];
  private readonly parts: Lookups[] = [];
  private recordedIn: Trace | undefined;
  private checkedAgainst: Changes | undefined;
  private stale = false;

  include(part: Lookups | undefined): void {
    if (part && !this.parts.includes(part)) this.parts.push(part);
  }

  recordIn(trace: Trace): void {
    if (this.recordedIn === trace) return;
    this.recordedIn = trace;
    for (const path of this.read) trace.files.add(path);
    for (const path of this.found) trace.files.add(path);
    for (const path of this.missing) trace.missing.add(path);
    for (const part of this.parts) part.recordIn(trace);
  }

  isStaleAfter(changes: Changes): boolean {
    if (this.checkedAgainst !== changes) {
      this.checkedAgainst = changes;
      this.stale ||=
        this.read.some((path) => changes.alters(path)) ||
        this.found.some((path) => changes.reaches(path)) ||
        this.unsuitable.some((path) => changes.reaches(path)) ||
        this.missing.some((path) => changes.mayCreate(path)) ||
        this.parts.some((part) => part.isStaleAfter(changes));
    }
    return this.stale;
  }
}
