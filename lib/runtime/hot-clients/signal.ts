// `webpack/hot/signal?SIGUSR2`: looks for updates when the process gets that signal, which is the default.
import type { Hot } from "../hot/types";

declare const __resourceQuery: string;

var log = require("./log") as typeof import("./log");
var run = (require("./catch-up") as typeof import("./catch-up"))((module as { hot?: Hot }).hot, {
  lenient: true,
  giveUp: function (reason) {
    log("warning", "[HMR] " + reason + "\nRestart to get the new code.");
  },
});

process.on(__resourceQuery.slice(1) || "SIGUSR2", run);
