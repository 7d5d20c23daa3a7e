import type { EventEmitter } from "node:events";
import { Writable } from "node:stream";

type Listener = (...args: unknown[]) => void;

/** A stream of any of the libraries that gulp plugins are made with. */
export interface AnyStream extends EventEmitter {
  readonly readable?: boolean;
  destroy?(error?: Error): unknown;
  readonly _readableState?: { readonly pipes?: AnyStream | AnyStream[] | null; readonly pipeTo?: AnyStream | null };
}

const isStreamx = (stream: object): boolean => "_duplexState" in stream;

/** Where a stream is piped to. Node and readable-stream keep that in `pipes`, and streamx in `pipeTo`. */
export function destinationsOf({ _readableState: state }: AnyStream): AnyStream[] {
  return [state?.pipes ?? state?.pipeTo ?? []].flat();
}

/**
 * Tells the error listeners that `pipe` adds from those of a user, gulp-plumber or `stream.pipeline`. The one that
 * gulp 5 adds swallows errors, so its presence must not count as the error being handled.
 */
export class ErrorHandlers {
  private readonly ofPipes = new Set<unknown>();

  constructor(private readonly stream: EventEmitter) {
    stream.on("pipe", (source: object) => {
      // Just before this event, streamx has put its listener last, and Node's streams have put theirs first.
      const listeners = stream.listeners("error");
      this.ofPipes.add(isStreamx(source) ? listeners.at(-1) : listeners.find(({ name }) => name === "onerror"));
    });
  }

  list(): Listener[] {
    return (this.stream.listeners("error") as Listener[]).filter((listener) => !this.ofPipes.has(listener));
  }

  /** Fails the task, by handing the error to the streams that gulp is waiting for. */
  failDownstream(error: Error): void {
    const destinations = destinationsOf(this.stream);
    if (destinations.length === 0) {
      this.stream.removeAllListeners("error");
      this.stream.emit("error", error);
    }
    for (const destination of destinations) {
      // Older streams, gulp 4's `dest` among them, lose the error that they are destroyed with.
      if (isStreamx(destination) || destination instanceof Writable) destination.destroy?.(error);
      else destination.emit("error", error);
    }
  }
}
