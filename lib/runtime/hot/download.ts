// The ways of getting an update's manifest and its script. A program that is edited back to an earlier state has an
// earlier hash again, so the same names can hold other contents, and no cache may answer for them.
import type { Id, Runtime } from "../runtime";
import type { UpdateScript } from "./types";

type Receiver = (runtimeId: Id, script: UpdateScript) => void;

export function fetchManifests(__webpack_require__: Runtime): void {
  __webpack_require__.hmrM = function () {
    var url = __webpack_require__.p + __webpack_require__.hmrF();
    return fetch(url, { cache: "no-store" }).then(function (response) {
      if (response.status === 404) return undefined;
      if (!response.ok) throw new Error("Fetching " + url + " failed with status " + response.status);
      return response.json();
    });
  };
}

export interface ReadSettings {
  /** The output folder's URL. */
  readonly root: string;
  readonly fileSystem: () => typeof import("node:fs") | Promise<typeof import("node:fs")>;
}

export function readManifests(__webpack_require__: Runtime, settings: ReadSettings): void {
  // An ES module does not know until it runs whether it came from a file.
  if (settings.root.indexOf("file:") !== 0) return;
  __webpack_require__.hmrM = function () {
    return Promise.resolve(settings.fileSystem())
      .then(function (fileSystem) {
        return fileSystem.promises.readFile(new URL("./" + __webpack_require__.hmrF(), settings.root), "utf8");
      })
      .then(JSON.parse, function (error) {
        if (error.code !== "ENOENT") throw error;
      });
  };
}

/** The script calls a global function, which all the runtimes on the page share. */
export function downloadByCallback(
  __webpack_require__: Runtime,
  settings: { global: Record<string, Receiver | undefined>; name: string; id: Id },
): void {
  var fetchScript = __webpack_require__.fs;
  var others = settings.global[settings.name];
  var received: UpdateScript | undefined;
  settings.global[settings.name] = function (runtimeId, script) {
    if (runtimeId === settings.id) received = script;
    if (others) others(runtimeId, script);
  };
  __webpack_require__.hmr.download = function (hash) {
    var name = __webpack_require__.hu();
    function fail(): never {
      throw new Error("Loading the hot update " + name + " failed.");
    }
    received = undefined;
    return new Promise(function (resolve) {
      resolve(fetchScript(name + (name.indexOf("?") < 0 ? "?" : "&") + hash));
    }).then(function () {
      return received || fail();
    }, fail);
  };
}

/** The script exports the update. */
export function downloadExports(__webpack_require__: Runtime): void {
  var fetchScript = __webpack_require__.fs;
  __webpack_require__.hmr.download = function (hash) {
    return Promise.resolve(fetchScript(__webpack_require__.hu(), hash)).then(function (exported) {
      return (exported as { update: UpdateScript }).update;
    });
  };
}
