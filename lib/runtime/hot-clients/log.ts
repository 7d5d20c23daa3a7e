// `webpack/hot/log`
var LEVELS = ["info", "warning", "error"];
var least = 0;

function writer(method?: "group" | "groupCollapsed" | "groupEnd") {
  return function (level: string, message?: string): void {
    var rank = LEVELS.indexOf(level);
    if (rank >= least) console[method || (["log", "warn", "error"] as const)[rank]](message);
  };
}

function log(level: string, message: string): void {
  writer()(level, message);
}

log.group = writer("group");
log.groupCollapsed = writer("groupCollapsed");
log.groupEnd = writer("groupEnd");

/** Any other level, such as `none`, silences it. */
log.setLogLevel = function (level: string): void {
  least = LEVELS.indexOf(level) < 0 ? LEVELS.length : LEVELS.indexOf(level);
};

log.formatError = function (error: Error): string {
  if (!error || !error.stack) return String(error && error.message ? error.message : error);
  return error.stack.indexOf(error.message) < 0 ? error.message + "\n" + error.stack : error.stack;
};

export = log;
