import type { Id } from "../runtime";
import type { Hot, HotEvent } from "../hot/types";

var log = require("./log") as typeof import("./log");

interface Client {
  /** Updates that nothing accepts are left out with a warning, and the rest are applied. */
  readonly lenient?: boolean;
  /** Whether a server has announced a build that is not running yet. Absent when there is no server to tell. */
  isBehind?(): boolean;
  /** The program cannot be brought up to date while it runs. */
  giveUp(reason: string): void;
}

function warn(event: HotEvent): void {
  var detail = event.chain ? event.chain.join(" -> ") : event.moduleId + "\n" + log.formatError(event.error as Error);
  log("warning", "[HMR] Ignored an update (" + event.type + "): " + detail);
}

var LENIENT = {
  ignoreUnaccepted: true,
  ignoreDeclined: true,
  ignoreErrored: true,
  onUnaccepted: warn,
  onDeclined: warn,
  onErrored: warn,
};

/** Gives a function that applies updates, one after another, until there is none left. */
function catchUp(hot: Hot | undefined, client: Client): () => void {
  if (!hot) throw new Error("[HMR] Hot module replacement is off. Add HotModuleReplacementPlugin.");
  var isBusy = false;

  function applied(updated: Id[] | null): void {
    isBusy = false;
    if (!updated) {
      if (client.isBehind && client.isBehind()) client.giveUp("The update was not found.");
      return;
    }
    if (updated.length) log("info", "[HMR] Updated " + updated.join(", "));
    if (client.isBehind && !client.isBehind()) log("info", "[HMR] The app is up to date.");
    run();
  }

  function failed(error: Error): void {
    isBusy = false;
    client.giveUp(log.formatError(error));
  }

  function run(): void {
    var status = hot!.status();
    var options = client.lenient ? LENIENT : {};
    if (isBusy || (client.isBehind && !client.isBehind())) return;
    if (status !== "idle" && status !== "ready") return;
    isBusy = true;
    // `ready` here means that a module has invalidated itself.
    (status === "idle" ? hot!.check(options) : hot!.apply(options)).then(applied, failed);
  }

  return run;
}

export = catchUp;
