// `webpack/hot/dev-server`: reloads the page when an update cannot be applied.
var log = require("./log") as typeof import("./log");

(require("./follow-server") as typeof import("./follow-server"))(false, function (reason) {
  var canReload = typeof window !== "undefined";
  log("warning", "[HMR] " + reason + "\n" + (canReload ? "Reloading the page." : "Restart to get the new code."));
  if (canReload) window.location.reload();
});
