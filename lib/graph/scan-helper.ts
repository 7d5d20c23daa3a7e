import path from "node:path";
import type { Facts } from "../scan/facts";
import type { ScanOptions } from "../scan/options";
import { unpackFacts, type PackedFacts } from "../scan/packed";
import type { Thread } from "../threads/thread";
import type { Batch } from "./scan-task";

const TASK = { file: path.join(__dirname, "scan-task.js"), name: "scanBatch" };
/** What each file costs beyond its length, in characters. */
const OVERHEAD = 300;

export interface ScanJob {
  readonly source: string;
  readonly options: ScanOptions;
  done(facts: Facts): void;
}

export const costOf = (job: ScanJob): number => job.source.length + OVERHEAD;

/** Parallel builds share the threads. */
let lastOptionId = 0;

/** A thread that scans for one build. */
export class Helper {
  /** It has loaded the scanner. Work sent any sooner would wait, and hold up the requests in it. */
  ready = false;
  /** The cost of the jobs that it has not answered yet. */
  inHand = 0;
  private readonly optionIds = new Map<ScanOptions, number>();

  constructor(readonly thread: Thread) {}

  /** `done` gets the facts of each job, or else an error. */
  send(jobs: readonly ScanJob[], checksSyntax: boolean, done: (error: Error | undefined, all: Facts[]) => void): void {
    const newOptions = new Map<number, ScanOptions>();
    const optionIds = jobs.map(({ options }) => {
      let id = this.optionIds.get(options);
      if (id === undefined) {
        this.optionIds.set(options, (id = ++lastOptionId));
        newOptions.set(id, options);
      }
      return id;
    });
    const batch: Batch = { sources: jobs.map((job) => job.source), optionIds, newOptions, checksSyntax };
    const cost = jobs.reduce((sum, job) => sum + costOf(job), 0);
    this.inHand += cost;
    this.thread.call<PackedFacts>(TASK, batch, (error, packed) => {
      this.inHand -= cost;
      done(error, error ? [] : unpackFacts(packed));
    });
  }
}
