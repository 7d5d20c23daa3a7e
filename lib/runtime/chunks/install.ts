import type { Id, ModuleTable, Runtime, Start } from "../runtime";

/** What a script in the `array-push` format pushes. The last three are an entry's. */
type Pushed = [ids: Id[], modules: ModuleTable, start?: Start, runtimeId?: Id, waitsFor?: Id[]];

export function installChunks(__webpack_require__: Runtime, settings: { id: Id; hot: boolean }): void {
  __webpack_require__.ic = Object.create(null);
  __webpack_require__.ic[settings.id] = 0;
  __webpack_require__.C = function (chunk) {
    Object.keys(chunk.modules).forEach(function (id) {
      // A chunk of an earlier build may arrive after an update.
      if (!(settings.hot && __webpack_require__.hmr.replaced[id])) __webpack_require__.m[id] = chunk.modules[id];
    });
    chunk.ids.forEach(function (id) {
      __webpack_require__.ic[id] = 0;
    });
  };
}

/** Chunks of only stylesheets have no script to wait for. */
export function markChunks(__webpack_require__: Runtime, settings: { ids: Id[] }): void {
  settings.ids.forEach(function (id) {
    __webpack_require__.ic[id] = 0;
  });
}

/** Script tags may come in any order, so an entry starts when the last of its chunks is there. */
export function deferEntries(__webpack_require__: Runtime): void {
  var queue: { id: Id; waitsFor: Id[]; start: Start }[] = [];
  function isMissing(id: Id): boolean {
    return (
      __webpack_require__.ic[id] !== 0 ||
      // The entry that another depends on runs first.
      queue.some(function (entry) {
        return entry.id === id;
      })
    );
  }
  __webpack_require__.O = function (id, waitsFor, start) {
    queue.push({ id: id, waitsFor: waitsFor, start: start });
  };
  __webpack_require__.X = function (id) {
    var result;
    for (var at = 0; at < queue.length; at++) {
      var entry = queue[at];
      if (entry.waitsFor.some(isMissing)) continue;
      queue.splice(at, 1);
      at = -1;
      var exported = entry.start(__webpack_require__);
      if (entry.id === id) result = exported;
    }
    return result;
  };
}

/** Takes the chunks that were pushed before this runtime ran, and all later ones. Runtimes can share the array. */
export function receivePushedChunks(
  __webpack_require__: Runtime,
  settings: { pushed: Pushed[]; id: Id; defers: boolean },
): void {
  var pushed = settings.pushed;
  var forward = pushed.push.bind(pushed);
  function receive(data: Pushed): void {
    __webpack_require__.C({ ids: data[0], modules: data[1] });
    if (settings.defers && data[3] === settings.id) __webpack_require__.O(data[0][0], data[4]!, data[2]!);
  }
  pushed.forEach(receive);
  pushed.push = function (data: Pushed) {
    var result = forward(data);
    receive(data);
    if (settings.defers) {
      var exported = __webpack_require__.X(data[0][0]);
      if (data[3] === settings.id) return exported as number;
    }
    return result;
  };
}
