import Module from "node:module";

const internals = Module as unknown as {
  _resolveFilename(request: string, parent: NodeJS.Module | undefined, ...rest: unknown[]): string;
};

let holders = 0;
let patched = false;
let registered = false;

function patchRequire(): void {
  patched = true;
  const resolveFilename = internals._resolveFilename;
  // It stays in place when the last holder lets go, because others may have patched over it since.
  internals._resolveFilename = function (request, parent, ...rest) {
    const resolveAsUsual = (): string => resolveFilename.call(this, request, parent, ...rest);
    if (holders === 0 || !(request === "webpack" || request.startsWith("webpack/"))) return resolveAsUsual();
    const { resolveStandIn } = require("./stand-in/subpaths") as typeof import("./stand-in/subpaths");
    return resolveStandIn(request, resolveAsUsual);
  };
}

/**
 * Makes `require("webpack")` and its subpaths give ours, until the returned function is called. `esm` does the same
 * for `import`. That starts a thread and cannot be undone, so it is for ES module configurations only.
 */
export function aliasWebpack({ esm = false } = {}): () => void {
  if (!patched) patchRequire();
  if (esm && !registered) {
    registered = true;
    Module.register("./stand-in/import-hooks.mjs", require("node:url").pathToFileURL(__filename));
  }
  holders++;
  let held = true;
  return () => {
    if (held) holders--;
    held = false;
  };
}
