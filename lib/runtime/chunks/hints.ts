// `webpackPrefetch` and `webpackPreload`.
import type { Id, Runtime } from "../runtime";

type Children = (chunkId: Id) => Id[] | undefined;

export interface HintSettings {
  readonly crossOrigin: string | false;
  readonly module: boolean;
}

export function hintAtChunks(__webpack_require__: Runtime): void {
  function announcer(handlers: Runtime["F"]): (chunkId: Id) => void {
    var announced: Record<Id, boolean> = Object.create(null);
    return function (chunkId) {
      if (announced[chunkId]) return;
      announced[chunkId] = true;
      for (var kind in handlers) handlers[kind](chunkId);
    };
  }
  __webpack_require__.E = announcer((__webpack_require__.F = {}));
  __webpack_require__.G = announcer((__webpack_require__.H = {}));
}

export function hintAtScripts(__webpack_require__: Runtime, settings: HintSettings): void {
  function linker(relation: string): (chunkId: Id) => void {
    return function (chunkId) {
      if (typeof document === "undefined" || __webpack_require__.ic[chunkId] !== undefined) return;
      var link = document.createElement("link");
      link.rel = relation;
      link.setAttribute("as", "script");
      if (settings.crossOrigin) link.crossOrigin = settings.crossOrigin;
      if (__webpack_require__.nc) link.setAttribute("nonce", __webpack_require__.nc);
      link.href = __webpack_require__.p + __webpack_require__.u(chunkId);
      document.head.appendChild(link);
    };
  }
  __webpack_require__.F.j = linker("prefetch");
  __webpack_require__.H.j = linker(settings.module ? "modulepreload" : "preload");
}

/** A chunk's prefetched children are hinted at once it has loaded. */
export function prefetchChildren(__webpack_require__: Runtime, settings: { children: Children }): void {
  __webpack_require__.f.prefetch = function (chunkId, promises) {
    var children = settings.children(chunkId);
    if (!children) return;
    // The other handlers have added their promises by the time that this runs.
    Promise.resolve()
      .then(function () {
        return Promise.all(promises);
      })
      .then(function () {
        children!.forEach(__webpack_require__.E);
      }, Boolean);
  };
}

/** A chunk's preloaded children are fetched beside it. */
export function preloadChildren(__webpack_require__: Runtime, settings: { children: Children }): void {
  __webpack_require__.f.preload = function (chunkId) {
    (settings.children(chunkId) || []).forEach(__webpack_require__.G);
  };
}
