import { hasValidSyntax, scan } from "../scan";
import { Trait, type Facts } from "../scan/facts";
import { packFacts, unpackFacts } from "../scan/packed";
import { loadFastParser } from "../scan/script/fast-parse";
import { Queue } from "./queue";
import { costOf, Helper, type ScanJob } from "./scan-helper";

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

  /**
   * `onAnswer` is called whenever a thread has finished a batch, or has failed. `onThreadStart` is called as the first
   * one starts, and `onLargeBuild` once it is ready.
   */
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

  /** Scans or checks one source here. False when none is waiting. */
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
    for (let index = 0; index < this.helpers.length; index++) {
      const helper = this.helpers[index];
      helper.thread.poll();
      while (helper.ready && helper.thread.alive && this.hasWorkFor(helper, reserve)) this.sendBatch(helper);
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
    const helper = new Helper(thread);
    this.helpers.push(helper);
    this.leavesAllToHelper = spareCores === 1;
    helper.send([], true, (error) => this.admit(helper, error));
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

  /** Where several scan, none holds more than is left, so that all finish together. */
  private hasWorkFor({ inHand }: Helper, reserve: number): boolean {
    if (this.waiting === 0 || inHand >= reserve) return false;
    return inHand < this.waiting || this.largeJobs.size > 0 || (this.leavesAllToHelper && this.waiting >= BATCH);
  }

  private sendBatch(helper: Helper): void {
    const jobs: ScanJob[] = [];
    const before = this.waiting;
    const wanted = Math.min(BATCH, this.leavesAllToHelper ? before : before / 2);
    do jobs.push(this.take(this.largeJobs) ?? this.take(this.jobs)!);
    while (before - this.waiting < wanted);
    const cost = before - this.waiting;
    // The check is native code, so unlike scanning it costs a second thread no time to warm up.
    const checksSyntax = !this.leavesAllToHelper || this.unchecked + cost > MOST_UNCHECKED;
    if (!checksSyntax) this.unchecked += cost;
    helper.send(jobs, checksSyntax, (error, all) => {
      try {
        all.forEach((facts, index) => this.receive(jobs[index], facts, checksSyntax));
        this.onAnswer(error);
      } catch (thrown) {
        this.onAnswer(thrown);
      }
    });
  }
}
