import type { Hot } from "../hot/types";

declare const __webpack_hash__: string;

var catchUp = require("./catch-up") as typeof import("./catch-up");
var emitter = require("./emitter") as typeof import("./emitter");

/** Applies the updates that a server's client announces on the emitter. */
function followServer(lenient: boolean, giveUp: (reason: string) => void): void {
  var announced: unknown;
  var run = catchUp((module as { hot?: Hot }).hot, {
    lenient: lenient,
    giveUp: giveUp,
    isBehind: function () {
      // For several configurations the hash is all of theirs, joined.
      return String(announced).indexOf(__webpack_hash__) < 0;
    },
  });
  emitter.on("webpackHotUpdate", function (hash) {
    announced = hash;
    run();
  });
}

export = followServer;
