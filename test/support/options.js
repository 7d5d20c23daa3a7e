// A configuration as the engine would get it, without a build.
const assert = require("node:assert/strict");
const webpack = require("vinyl-pack/webpack");

const optionsOf = (config) => webpack(config).options;

/** The diagnostics that making a compiler throws. */
function refusalOf(config) {
  try {
    webpack(typeof config === "function" ? config() : config);
  } catch (error) {
    if (!error.diagnostics) throw error;
    return error;
  }
  assert.fail("the configuration was accepted");
}

const messagesOf = (stats, kind = "warnings") =>
  stats.toJson({ all: false, [kind]: true })[kind].map(({ message }) => message);

module.exports = { messagesOf, optionsOf, refusalOf };
