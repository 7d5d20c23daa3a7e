import path from "node:path";
import { MessageChannel, Worker, receiveMessageOnPort, type MessagePort, type Transferable } from "node:worker_threads";
import { threadDied } from "../diagnostics/catalogue/threads";
import { DiagnosticError } from "../diagnostics/diagnostic";

const IDLE_MS = 5000;
/** Lets the native parser take large files here. It is only address space until a page is used. */
const STACK_MB = 512;

/**
 * An exported function to run on a thread: `(input, transfer) => output`, or a promise of it. It may push the
 * buffers of its output on `transfer`, to move them instead of copying.
 */
export interface Task {
  /** The absolute path of a CommonJS module. */
  readonly file: string;
  readonly name: string;
}

export interface Call extends Task {
  readonly id: number;
  readonly input: unknown;
}

export interface Answer {
  readonly id: number;
  readonly output?: unknown;
  readonly error?: Pick<Error, "name" | "message" | "stack">;
}

type Callback<Output> = (error: Error | undefined, output: Output) => void;

/** One worker. It keeps the process alive only while it owes an answer, and ends itself when left idle. */
export class Thread {
  alive = true;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly waiting = new Map<number, Callback<never>>();
  /** The calls whose answer the process need not wait for. */
  private readonly dispensable = new Set<number>();
  private readonly idleTimer: NodeJS.Timeout;
  private lastId = 0;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.worker = new Worker(path.join(__dirname, "worker.js"), {
      workerData: { port: port2 },
      transferList: [port2],
      // The host's flags (--require, --inspect, --test) are not meant for our threads.
      execArgv: [],
      resourceLimits: { stackSizeMb: STACK_MB },
    });
    this.idleTimer = setTimeout(() => this.endIfIdle(), IDLE_MS).unref();
    this.port.on("message", (answer: Answer) => this.receive(answer)).unref();
    this.worker.on("error", (error) => this.die(error.message));
    this.worker.on("exit", (code) => this.die(`it exited with code ${code}`));
    this.worker.unref();
  }

  /** How many calls have no answer yet. */
  get load(): number {
    return this.waiting.size;
  }

  call<Output>(task: Task, input: unknown, callback: Callback<Output>, transfer: Transferable[] = []): void {
    if (!this.alive) throw new DiagnosticError([threadDied("it had already ended")]);
    const id = ++this.lastId;
    this.port.postMessage({ id, file: task.file, name: task.name, input } satisfies Call, transfer);
    this.waiting.set(id, callback);
    this.worker.ref();
  }

  /** Lets the process end before the last call has its answer. */
  dispenseWithLastCall(): void {
    this.dispensable.add(this.lastId);
    if (this.waiting.size === this.dispensable.size) this.worker.unref();
  }

  /** Takes the answers that have arrived, for a caller that is too busy to return to the event loop. */
  poll(): void {
    while (this.waiting.size > 0) {
      const received = receiveMessageOnPort(this.port);
      if (!received) return;
      this.receive(received.message as Answer);
    }
  }

  endIfIdle(): void {
    if (!this.alive || this.waiting.size > 0) return;
    this.alive = false;
    clearTimeout(this.idleTimer);
    void this.worker.terminate();
  }

  private receive({ id, output, error }: Answer): void {
    const callback = this.waiting.get(id);
    this.waiting.delete(id);
    this.dispensable.delete(id);
    if (this.waiting.size === this.dispensable.size) this.worker.unref();
    if (this.waiting.size === 0) this.idleTimer.refresh();
    callback?.(error && Object.assign(new Error(), error), output as never);
  }

  private die(cause: string): void {
    this.alive = false;
    this.poll();
    clearTimeout(this.idleTimer);
    const callbacks = [...this.waiting.values()];
    this.waiting.clear();
    for (const callback of callbacks) callback(new DiagnosticError([threadDied(cause)]), undefined as never);
  }
}
