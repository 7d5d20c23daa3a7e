// `webpack/hot/only-dev-server`: applies what it can, and never reloads the page.
var log = require("./log") as typeof import("./log");

(require("./follow-server") as typeof import("./follow-server"))(true, function (reason) {
  log("warning", "[HMR] " + reason + "\nReload the page to get the new code.");
});
