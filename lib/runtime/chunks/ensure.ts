import type { ChunkData, ChunkLoadError, Id, Runtime } from "../runtime";

export function ensureChunks(__webpack_require__: Runtime): void {
  __webpack_require__.f = {};
  __webpack_require__.e = function (chunkId, fetchPriority) {
    var promises: Promise<unknown>[] = [];
    for (var kind in __webpack_require__.f) __webpack_require__.f[kind](chunkId, promises, fetchPriority);
    return Promise.all(promises);
  };
}

/** Loads a chunk's script through `fs`. A failure is forgotten, so that the chunk can be asked for again. */
export function ensureScripts(__webpack_require__: Runtime, settings: { hot: boolean }): void {
  var failures: Record<Id, number> = Object.create(null);
  __webpack_require__.f.j = function (chunkId, promises, fetchPriority) {
    var states = __webpack_require__.ic;
    if (states[chunkId] === undefined) {
      var name = __webpack_require__.u(chunkId);
      var fail = function (cause: Partial<ChunkLoadError>): void {
        if (states[chunkId] === 0) return;
        states[chunkId] = undefined;
        failures[chunkId] = (failures[chunkId] || 0) + 1;
        var type = cause.type || "error";
        var request = cause.request || name;
        var detail = "(" + type + ": " + request + ")" + (cause.message ? "\n" + cause.message : "");
        var error: ChunkLoadError = new Error("Loading chunk " + chunkId + " failed.\n" + detail);
        error.name = "ChunkLoadError";
        error.type = type;
        error.request = request;
        error.code = cause.code;
        error.path = cause.path;
        error.cause = cause;
        throw error;
      };
      var loading = new Promise(function (resolve) {
        // After hot updates, a name that was loaded once may hold other code.
        var fresh = settings.hot ? __webpack_require__.h() + (failures[chunkId] || "") : failures[chunkId];
        resolve(__webpack_require__.fs(name, fresh, fetchPriority));
      }).then(function (chunk) {
        if (chunk && (chunk as ChunkData).ids) __webpack_require__.C(chunk as ChunkData);
        fail({ type: "missing", request: chunk ? (chunk as ChunkLoadError).request : name });
      }, fail);
      // `require` and `importScripts` have finished by now.
      if (states[chunkId] !== 0) states[chunkId] = loading;
    }
    if (states[chunkId]) promises.push(states[chunkId]);
  };
}

/** `output.chunkLoadRetries`. The waits double, from a quarter of a second up to eight. */
export function retryChunks(__webpack_require__: Runtime, settings: { retries: number }): void {
  var ensure = __webpack_require__.e;
  __webpack_require__.e = function (chunkId, fetchPriority) {
    function attempt(failures: number): Promise<unknown> {
      return ensure(chunkId, fetchPriority).then(undefined, function (error) {
        if (failures >= settings.retries) throw error;
        return new Promise(function (resolve) {
          setTimeout(resolve, Math.min(250 * Math.pow(2, failures), 8000));
        }).then(function () {
          return attempt(failures + 1);
        });
      });
    }
    return attempt(0);
  };
}
