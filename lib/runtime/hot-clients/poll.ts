// `webpack/hot/poll?1000`: looks for updates every so many milliseconds, by default every ten minutes.
import type { Hot } from "../hot/types";

declare const __resourceQuery: string;

var log = require("./log") as typeof import("./log");
var run = (require("./catch-up") as typeof import("./catch-up"))((module as { hot?: Hot }).hot, {
  giveUp: function (reason) {
    log("warning", "[HMR] " + reason + "\nRestart to get the new code.");
  },
});

setInterval(run, Number(__resourceQuery.slice(1)) || 600000);
