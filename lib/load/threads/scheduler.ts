import { spareCores, takeThreads } from "../../threads/pool";
import type { Thread } from "../../threads/thread";
import { ROUND } from "./rounds";

/** Enough to keep a thread busy while the main thread is, and so cannot hand it more. */
const MOST_ON_THREAD = 16;
const LEAST_FOR_THREAD = 8;
/** A thread has to load the loaders afresh, which takes about as long as this much work. */
export const WORTH_A_THREAD = { modules: 48, milliseconds: 1000 };
/** A second thread on one chain also has its code compiled and optimized again, which takes this much more to repay. */
const WORTH_SHARING = 4;
/** The first scripts show which other chains there are: the stylesheets that they import are not known before. */
const HEAD_START = { modules: 8, milliseconds: 200 };

/** What is known about one list of loaders with their options. */
export interface Chain {
  /** It needs something that only the main thread has. */
  isUnsafe: boolean;
  /** How far the main thread has come with it. */
  here: "unused" | "started" | "proven";
  /** The threads that have loaded it. */
  readonly warm: WeakSet<Thread>;
  /** Some thread has been given work for it. */
  isOnThread?: boolean;
}

export interface Work<Result> {
  readonly chain: Chain;
  /** Never rejects. Undefined when the loaders failed. */
  runHere(): Promise<Result | undefined>;
  /** Its loaders have asked for another module, which may be waiting here for its turn. */
  awaitsOthers?(): boolean;
  /** `done` gets a function that takes over the thread's result, or nothing if the main thread must do the work. */
  runOn(thread: Thread, done: (adopt?: () => Result) => void): void;
}

interface Ticket<Result> {
  readonly work: Work<Result>;
  readonly resolve: (result: Result | undefined) => void;
  /** The main thread has started it, or a thread has finished it. */
  isClaimed: boolean;
  mustRunHere: boolean;
}

/**
 * Shares modules between the main thread and the workers. Loading and warming up a loader is much of its cost, so each
 * keeps to the chains that it has, and a worker first takes those that the main thread has not. Which one takes a module
 * never shows in its result.
 */
export class Scheduler<Result> {
  private readonly waiting: Ticket<Result>[] = [];
  /** With a thread that is still loading the loaders. The main thread takes these back rather than stand idle. */
  private readonly warming = new Set<Ticket<Result>>();
  /** The threads that have a chain. */
  private readonly occupied = new WeakSet<Thread>();
  private readonly runningHere = new Set<Work<Result>>();
  private startedHere = 0;
  private isPlanned = false;
  private hasThreads = false;
  private readonly pace = { modules: 0, milliseconds: 0 };

  run(work: Work<Result>): Promise<Result | undefined> {
    return new Promise((resolve) => {
      this.waiting.push({ work, resolve, isClaimed: false, mustRunHere: false });
      this.planTurn();
    });
  }

  /**
   * Has a thread load a chain while the main thread does, when much work for it is expected. `rehearse` runs the first
   * module there for nothing, and tells whether that went well.
   */
  warmUp(chain: Chain, rehearse: (thread: Thread, done: (isWarm: boolean) => void) => void): void {
    const thread = takeThreads(1).at(0);
    if (!thread || thread.load > 0) return;
    rehearse(thread, (isWarm) => {
      if (!isWarm) return;
      chain.warm.add(thread);
      this.occupied.add(thread);
      this.planTurn();
    });
  }

  /** A turn of the event loop between modules lets the threads' answers in. */
  private planTurn(): void {
    if (this.isPlanned) return;
    this.isPlanned = true;
    setImmediate(() => {
      this.isPlanned = false;
      this.feedThreads();
      this.feedMain();
    });
  }

  private feedMain(): void {
    // In rounds, as on the threads.
    if ([...this.runningHere].every((work) => work.awaitsOthers?.())) this.startedHere = 0;
    if (this.startedHere >= ROUND) return;
    const ticket =
      this.waiting.splice(this.nextForMain(), 1)[0] ?? [...this.warming].find(({ isClaimed }) => !isClaimed);
    if (!ticket) return;
    ticket.isClaimed = true;
    this.runningHere.add(ticket.work);
    this.startedHere++;
    const { chain } = ticket.work;
    const start = chain.here === "proven" ? performance.now() : undefined;
    if (chain.here === "unused") chain.here = "started";
    void ticket.work.runHere().then((result) => {
      if (start !== undefined) {
        this.pace.modules++;
        this.pace.milliseconds += (performance.now() - start) / this.runningHere.size;
      }
      this.runningHere.delete(ticket.work);
      if (result !== undefined) chain.here = "proven";
      ticket.resolve(result);
      this.planTurn();
    });
    this.planTurn();
  }

  /** What no thread will help with comes before what one does, or the threads would stand idle at the end. */
  private nextForMain(): number {
    const own = this.waiting.findIndex(({ work, mustRunHere }) => mustRunHere || work.chain.here !== "unused");
    if (own < 0 || !this.waiting[own].work.chain.isOnThread) return Math.max(own, 0);
    const unhelped = this.waiting.findIndex(({ work, mustRunHere }) => mustRunHere || !work.chain.isOnThread);
    return unhelped < 0 ? own : unhelped;
  }

  /** How many times over the waiting work would repay a thread. */
  private backlog(): number {
    const { length } = this.waiting;
    const { modules, milliseconds } = this.pace;
    const expected = modules >= ROUND ? (length * milliseconds) / modules : 0;
    return Math.max(length / WORTH_A_THREAD.modules, expected / WORTH_A_THREAD.milliseconds);
  }

  private feedThreads(): void {
    this.hasThreads ||= this.backlog() >= 1;
    if (!this.hasThreads) return;
    const wanted = Math.min(spareCores, Math.ceil(this.waiting.length / LEAST_FOR_THREAD));
    for (const thread of takeThreads(wanted)) {
      while (thread.load < MOST_ON_THREAD) {
        const index = this.nextFor(thread);
        if (index < 0) break;
        this.send(this.waiting.splice(index, 1)[0], thread);
      }
    }
  }

  private nextFor(thread: Thread): number {
    const find = (suits: (chain: Chain) => boolean): number =>
      this.waiting.findLastIndex(({ work: { chain }, mustRunHere }) => !mustRunHere && !chain.isUnsafe && suits(chain));
    // A thread loads one chain at a time.
    const isIdle = thread.load === 0 && this.waiting.length > 1;
    const own = find((chain) => chain.here === "unused" && (isIdle || chain.warm.has(thread)));
    // Of shared chains, the main thread is left its part.
    if (own >= 0 || thread.load >= this.waiting.length - 1) return own;
    const mayJoin = isIdle && this.isWorthJoining(thread);
    return find((chain) => chain.warm.has(thread) || (mayJoin && chain.here === "proven"));
  }

  /** Whether a thread should load a chain that the main thread has too. */
  private isWorthJoining(thread: Thread): boolean {
    if (this.occupied.has(thread)) return this.backlog() >= WORTH_SHARING;
    return this.pace.modules >= HEAD_START.modules || this.pace.milliseconds >= HEAD_START.milliseconds;
  }

  private send(ticket: Ticket<Result>, thread: Thread): void {
    const { chain } = ticket.work;
    chain.isOnThread = true;
    if (!chain.warm.has(thread)) this.warming.add(ticket);
    ticket.work.runOn(thread, (adopt) => {
      this.warming.delete(ticket);
      if (adopt) {
        chain.warm.add(thread);
        this.occupied.add(thread);
      }
      if (!ticket.isClaimed && adopt) {
        ticket.isClaimed = true;
        ticket.resolve(adopt());
      } else if (!ticket.isClaimed) {
        ticket.mustRunHere = true;
        this.waiting.push(ticket);
      }
      this.planTurn();
    });
  }
}
