// The ways of getting a script, one for each `output.chunkLoading`. Names are URLs relative to the output folder.
import type { Runtime } from "../runtime";

declare const importScripts: (url: string) => void;

export interface ScriptTagSettings {
  readonly type: string | false;
  readonly charset: boolean;
  readonly crossOrigin: string | false;
  readonly timeout: number;
  readonly trusted: boolean;
}

export function loadScript(__webpack_require__: Runtime, settings: ScriptTagSettings): void {
  var waiting: Record<string, ((event: Event) => void)[]> = Object.create(null);
  __webpack_require__.l = function (url, done, _key, _chunkId, fetchPriority) {
    if (waiting[url]) return void waiting[url].push(done);
    var script = document.createElement("script");
    if (settings.type) script.type = settings.type;
    if (settings.charset) script.charset = "utf-8";
    if (settings.crossOrigin) script.crossOrigin = settings.crossOrigin;
    if (__webpack_require__.nc) script.setAttribute("nonce", __webpack_require__.nc);
    if (fetchPriority) script.setAttribute("fetchpriority", fetchPriority);
    script.src = settings.trusted ? __webpack_require__.tu(url) : url;
    var callbacks = (waiting[url] = [done]);
    var timer = setTimeout(function () {
      finish({ type: "timeout", target: script } as never);
    }, settings.timeout);
    function finish(event: Event): void {
      script.onload = script.onerror = null;
      clearTimeout(timer);
      delete waiting[url];
      if (script.parentNode) script.parentNode.removeChild(script);
      callbacks.forEach(function (callback) {
        callback(event);
      });
    }
    script.onload = script.onerror = finish as never;
    document.head.appendChild(script);
  };
}

export function fetchByScriptTag(__webpack_require__: Runtime): void {
  __webpack_require__.fs = function (name, _fresh, fetchPriority) {
    return new Promise(function (resolve, reject) {
      function done(event: Event): void {
        var outcome = { type: event.type, request: (event.target as HTMLScriptElement).src };
        (event.type === "load" ? resolve : reject)(outcome);
      }
      __webpack_require__.l(__webpack_require__.p + name, done, undefined, undefined, fetchPriority);
    });
  };
}

export function fetchByImportScripts(__webpack_require__: Runtime, settings: { trusted: boolean }): void {
  __webpack_require__.fs = function (name) {
    var url = __webpack_require__.p + name;
    importScripts(settings.trusted ? __webpack_require__.tu(url) : url);
  };
}

export function fetchByRequire(__webpack_require__: Runtime, settings: { up: string }): void {
  __webpack_require__.fs = function (name) {
    var chunk = require("./" + settings.up + decodeURIComponent(name.replace(/[?#].*/, "")));
    // Added at once, so that the promise of the chunk is settled as soon as a promise can be.
    if (chunk.ids) __webpack_require__.C(chunk);
  };
}

export function fetchByReadFile(__webpack_require__: Runtime, settings: { up: string }): void {
  __webpack_require__.fs = function (name) {
    var path = require("path") as typeof import("node:path");
    var vm = require("vm") as typeof import("node:vm");
    var file = path.join(__dirname, settings.up, decodeURIComponent(name.replace(/[?#].*/, "")));
    return new Promise<string>(function (resolve, reject) {
      (require("fs") as typeof import("node:fs")).readFile(file, "utf8", function (error, text) {
        if (error) reject(error);
        else resolve(text);
      });
    }).then(function (text) {
      var chunk = {};
      var run = vm.compileFunction(text, ["exports", "require", "__dirname", "__filename"], {
        filename: file,
        importModuleDynamically: vm.constants && vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
      });
      run(chunk, require, path.dirname(file), file);
      return chunk;
    });
  };
}

export interface ImportSettings {
  /** `import()`, which only the text of the chunk can spell. */
  readonly load: (url: string) => Promise<unknown>;
  /** The output folder's URL. */
  readonly root: string;
  readonly usesPublicPath: boolean;
}

export function fetchByImport(__webpack_require__: Runtime, settings: ImportSettings): void {
  __webpack_require__.fs = function (name, fresh) {
    var url = new URL((settings.usesPublicPath ? __webpack_require__.p : "./") + name, settings.root);
    // A URL that failed to import fails for ever.
    if (fresh) url.searchParams.set("fresh", String(fresh));
    return settings.load(url.href);
  };
}

/** In an ES module library each chunk is named in an `import()` of its own, which the user's bundler can follow. */
export function preferStaticImports(
  __webpack_require__: Runtime,
  settings: { importers: Record<string, (() => Promise<unknown>) | undefined> },
): void {
  var fetchScript = __webpack_require__.fs;
  __webpack_require__.fs = function (name, fresh) {
    var importer = !fresh && settings.importers[name];
    return importer ? importer() : fetchScript(name, fresh);
  };
}
