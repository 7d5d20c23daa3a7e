type ChunkId = string | number;

/** The members of `__webpack_require__` that sheets use. */
export interface SheetRuntime {
  p: string;
  nc?: string;
  /** The name of a chunk's sheet, if it has one. */
  k?(chunkId: ChunkId): string | undefined;
  f?: Record<string, (chunkId: ChunkId, promises: Promise<void>[], fetchPriority?: string) => void>;
  F?: Record<string, (chunkId: ChunkId) => void>;
  H?: Record<string, (chunkId: ChunkId) => void>;
  hmrS?(changes: [oldName: string | null, newName: string | null, chunkId: ChunkId][]): Promise<unknown>;
}

export interface LoadingSettings {
  timeout: number;
  crossOrigin: string | false;
  attributes: Record<string, string>;
  /** A selector of the element that new links follow, or a function that places them. */
  insert?: string | ((link: HTMLLinkElement) => void);
}

export interface SheetLinks {
  /** The page's link to a sheet, whatever its query string. */
  find(name: string): HTMLLinkElement | undefined;
  /** Adds a link, after `anchor` if there is one, and waits for its sheet. */
  load(chunkId: ChunkId, href: string, anchor?: Element, fetchPriority?: string): Promise<void>;
}

/** Makes `import()` wait for the sheets of its chunks. */
export function installSheetLoading(
  __webpack_require__: SheetRuntime,
  settings: LoadingSettings,
): SheetLinks | undefined {
  if (typeof document === "undefined" || !document.createElement) return undefined;
  var loading: Record<string, Promise<void> | undefined> = Object.create(null);

  function createLink(rel: string, href: string): HTMLLinkElement {
    var link = document.createElement("link");
    link.rel = rel;
    link.href = href;
    if (__webpack_require__.nc) link.setAttribute("nonce", __webpack_require__.nc);
    var isForeign = link.href.indexOf(location.origin + "/") !== 0;
    if (settings.crossOrigin && (isForeign || settings.crossOrigin === "use-credentials")) {
      link.crossOrigin = settings.crossOrigin;
    }
    return link;
  }

  function find(name: string): HTMLLinkElement | undefined {
    var wanted = createLink("", __webpack_require__.p + name).href.split("?")[0];
    var links = document.getElementsByTagName("link");
    for (var index = links.length - 1; index >= 0; index--) {
      if (links[index].rel === "stylesheet" && links[index].href.split("?")[0] === wanted) return links[index];
    }
    return undefined;
  }

  function load(chunkId: ChunkId, href: string, anchor?: Element | null, fetchPriority?: string): Promise<void> {
    return new Promise(function (resolve, reject) {
      var link = createLink("stylesheet", href);
      for (var name in settings.attributes) link.setAttribute(name, settings.attributes[name]);
      if (fetchPriority) link.setAttribute("fetchpriority", fetchPriority);
      function finish(event: { type: string } | string): void {
        var type = (event as { type: string }).type;
        link.onload = link.onerror = null;
        clearTimeout(timer);
        if (type === "load") return resolve();
        if (link.parentNode) link.parentNode.removeChild(link);
        var message = "Loading CSS chunk " + chunkId + " failed.\n(" + type + ": " + link.href + ")";
        var error: Error & { code?: string; type?: string; request?: string } = new Error(message);
        error.name = "ChunkLoadError";
        error.code = "CSS_CHUNK_LOAD_FAILED";
        error.type = type;
        error.request = link.href;
        reject(error);
      }
      var timer = setTimeout(finish, settings.timeout, { type: "timeout" });
      link.onload = link.onerror = finish;
      if (!anchor && typeof settings.insert === "function") return settings.insert(link);
      if (!anchor && settings.insert) anchor = document.querySelector(settings.insert as string);
      if (anchor && anchor.parentNode) anchor.parentNode.insertBefore(link, anchor.nextSibling);
      else document.head.appendChild(link);
    });
  }

  function missingSheet(chunkId: ChunkId): string | undefined {
    var name = __webpack_require__.k && __webpack_require__.k(chunkId);
    return name && !loading[chunkId] && !find(name) ? __webpack_require__.p + name : undefined;
  }

  function hint(rel: string): (chunkId: ChunkId) => void {
    return function (chunkId) {
      var href = missingSheet(chunkId);
      if (!href) return;
      var link = createLink(rel, href);
      link.as = "style";
      document.head.appendChild(link);
    };
  }

  if (__webpack_require__.f) {
    __webpack_require__.f.css = function (chunkId, promises, fetchPriority) {
      var href = missingSheet(chunkId);
      if (href) {
        loading[chunkId] = load(chunkId, href, null, fetchPriority).then(null, function (error) {
          loading[chunkId] = undefined;
          throw error;
        });
      }
      if (loading[chunkId]) promises.push(loading[chunkId]!);
    };
  }
  if (__webpack_require__.F) __webpack_require__.F.css = hint("prefetch");
  if (__webpack_require__.H) __webpack_require__.H.css = hint("preload");
  return { find: find, load: load };
}
