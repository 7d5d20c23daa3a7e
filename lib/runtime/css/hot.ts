import type { SheetLinks, SheetRuntime } from "./loading";

/** Swaps changed sheets. The old link goes only once the new one has loaded, so the page is never unstyled. */
export function installSheetSwapping(__webpack_require__: SheetRuntime, links: SheetLinks | undefined): void {
  var swaps = 0;
  __webpack_require__.hmrS = function (changes) {
    return Promise.all(
      changes.map(function (change) {
        if (!links) return undefined;
        var oldName = change[0];
        var newName = change[1];
        var old = oldName ? links.find(oldName) : undefined;
        function removeOld(): void {
          if (old && old.parentNode) old.parentNode.removeChild(old);
        }
        if (!newName) return removeOld();
        // The page never loaded this sheet, and will get the new one if it does.
        if (oldName && !old) return undefined;
        var fresh = (newName.indexOf("?") < 0 ? "?" : "&") + "hot=" + Date.now() + "-" + swaps++;
        return links.load(change[2], __webpack_require__.p + newName + fresh, old).then(removeOld);
      }),
    );
  };
}
