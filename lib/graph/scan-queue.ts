import path from "node:path";
import { hasValidSyntax, scan } from "../scan";
import { Trait, type Facts } from "../scan/facts";
import type { ScanOptions } from "../scan/options";
import { loadFastParser } from "../scan/script/fast-parse";
import type { Thread } from "../threads/thread";
import { Queue } from "./queue";
import { packFacts, unpackFacts, type PackedFacts } from "../scan/packed";
import type { Batch } from "./scan-task";

// All in characters of source.
/** A thread takes as long to start and warm up as the main thread takes to scan about this much. */
const WORTH_A_THREAD = 250_000;
const BATCH = 64_000;
/** What a thread keeps in hand, so that it is still busy when the main thread next looks. */
const RESERVE = 256_000;
/** Only a thread's stack is sure to be enough for the native parser, so such a file goes to one if there is one. */
const LARGE = 12_000;
/**
 * Each thread that scans has V8 compile the scanner again. With two cores that costs more than a second scanner saves,
 * unless this much is waiting.
 */
const LONG_BACKLOG = 20_000_000;
/** How much the main thread may have promised to check. When it is busy this fills up, and the helper checks its own. */
const MOST_UNCHECKED = 600_000;
/** What each file costs beyond its length. */
const OVERHEAD = 300;

export interface ScanJob {
  readonly source: string;
  readonly options: ScanOptions;
  done(facts: Facts): void;
}

interface Helper {
  readonly thread: Thread;
  /** It has loaded the scanner. Work sent any sooner would wait, and hold up the requests in it. */
  ready: boolean;
  inHand: number;
  readonly optionIds: Map<ScanOptions, number>;
}

const SCAN_TASK = { file: path.join(__dirname, "scan-task.js"), name: "scanBatch" };

/** Parallel builds share the threads. */
let lastOptionId = 0;

const costOf = (job: ScanJob): number => job.source.length + OVERHEAD;

/** V8 discards its optimised code when it meets facts that are laid out differently from those that threads send. */
const asIfSent = (facts: Facts): Facts => unpackFacts(packFacts([facts]))[0];

/** Sources that wait to be scanned. The main thread works through them, helped by threads once there are enough. */
export class ScanQueue {
  private readonly jobs = new Queue<ScanJob>();
  private readonly largeJobs = new Queue<ScanJob>();
  /** Skimmed by a helper, and waiting for their syntax to be checked here. */
  private readonly skimmed = new Queue<{ readonly job: ScanJob; readonly facts: Facts }>();
  /** Those, and the ones on their way. */
  private unchecked = 0;
  private helpers: Helper[] = [];
  private waiting = 0;
  private seen = 0;
  private leavesAllToHelper = false;
  private nextThreadAt = WORTH_A_THREAD;

  /** `onAnswer` is called whenever a thread has finished a batch, or has failed. */
  constructor(
    private readonly onAnswer: (error?: unknown) => void,
    private readonly onLargeBuild: () => void,
    private readonly onThreadStart: () => void,
  ) {}

  get isEmpty(): boolean {
    return this.waiting === 0 && this.skimmed.size === 0 && this.helpers.every((helper) => helper.inHand === 0);
  }

  add(job: ScanJob): void {
    (job.source.length > LARGE ? this.largeJobs : this.jobs).push(job);
    this.waiting += costOf(job);
    this.seen += costOf(job);
    if (this.seen > this.nextThreadAt && this.waiting > BATCH) this.addHelper(job);
  }

  /** Scans one source here. False when none is waiting. */
  scanOne(): boolean {
    if (this.skimmed.size > 0) return this.checkOne();
    const isHelped = this.helpers.some(({ thread }) => thread.alive);
    if (isHelped && this.leavesAllToHelper && this.waiting < LONG_BACKLOG) return false;
    const job = this.take(this.jobs) ?? (isHelped ? undefined : this.take(this.largeJobs));
    if (!job) return false;
    this.feed(Math.max(RESERVE, 1.5 * costOf(job)));
    job.done(asIfSent(scan(job.source, job.options)));
    return true;
  }

  /** Collects what the threads have finished, and tops them up. */
  feed(reserve = RESERVE): void {
    for (const helper of this.helpers) {
      helper.thread.poll();
      // Never more than half of what is left, so that all finish together.
      while (
        helper.ready &&
        helper.thread.alive &&
        this.waiting > 0 &&
        helper.inHand <
          Math.min(
            reserve,
            this.largeJobs.size > 0 || (this.leavesAllToHelper && this.waiting >= BATCH) ? reserve : this.waiting,
          )
      ) {
        const jobs: ScanJob[] = [];
        const before = this.waiting;
        do jobs.push(this.take(this.largeJobs) ?? this.take(this.jobs)!);
        while (
          this.waiting > 0 &&
          before - this.waiting < Math.min(BATCH, this.leavesAllToHelper ? before : before / 2)
        );
        this.send(helper, jobs, before - this.waiting);
      }
    }
  }

  /** Gives back the threads' memory before the later phases need it. */
  release(): void {
    for (const { thread } of this.helpers) thread.endIfIdle();
    this.helpers = [];
  }

  private checkOne(): true {
    const { job, facts } = this.skimmed.take()!;
    this.unchecked -= costOf(job);
    job.done(hasValidSyntax(job.source) ? facts : scan(job.source, job.options));
    return true;
  }

  private receive(job: ScanJob, facts: Facts, isChecked: boolean): void {
    if (!isChecked && facts.traits & Trait.Skimmed) return this.skimmed.push({ job, facts });
    if (!isChecked) this.unchecked -= costOf(job);
    job.done(facts);
  }

  private take(queue: Queue<ScanJob>): ScanJob | undefined {
    const job = queue.take();
    if (job) this.waiting -= costOf(job);
    return job;
  }

  private addHelper(job: ScanJob): void {
    const { spareCores, takeThreads } = require("../threads/pool") as typeof import("../threads/pool");
    const count = this.helpers.length + 1;
    this.nextThreadAt = count < spareCores ? this.nextThreadAt * 2 : Infinity;
    if (count > spareCores) return;
    const thread = takeThreads(count).at(count - 1);
    if (!thread) return;
    const helper = { thread, ready: false, inHand: 0, optionIds: new Map() };
    this.helpers.push(helper);
    this.leavesAllToHelper = spareCores === 1;
    this.send(helper, [], 0);
    if (count > 1) return;
    this.onThreadStart();
    if (this.leavesAllToHelper && !job.options.analyse) loadFastParser();
  }

  /** A thread that could not start has no work yet, so the build goes on without it. */
  private admit(helper: Helper, error: Error | undefined): void {
    if (!this.helpers.includes(helper)) return;
    // Only now, because V8 refuses its code caches to a thread that starts under other flags.
    this.onLargeBuild();
    if (error) this.helpers = this.helpers.filter((other) => other !== helper);
    else helper.ready = true;
    this.onAnswer();
  }

  private send(helper: Helper, jobs: readonly ScanJob[], cost: number): void {
    const newOptions = new Map<number, ScanOptions>();
    const optionIds = jobs.map(({ options }) => {
      let id = helper.optionIds.get(options);
      if (id === undefined) {
        helper.optionIds.set(options, (id = ++lastOptionId));
        newOptions.set(id, options);
      }
      return id;
    });
    // The check is native code, so unlike scanning it costs a second thread no time to warm up.
    const checksSyntax = !this.leavesAllToHelper || this.unchecked + cost > MOST_UNCHECKED;
    if (!checksSyntax) this.unchecked += cost;
    const batch: Batch = { sources: jobs.map((job) => job.source), optionIds, newOptions, checksSyntax };
    helper.inHand += cost;
    helper.thread.call<PackedFacts>(SCAN_TASK, batch, (error, packed) => {
      helper.inHand -= cost;
      if (!helper.ready) return this.admit(helper, error);
      if (error) return this.onAnswer(error);
      try {
        unpackFacts(packed).forEach((facts, index) => this.receive(jobs[index], facts, checksSyntax));
        this.onAnswer();
      } catch (thrown) {
        this.onAnswer(thrown);
      }
    });
  }
}
