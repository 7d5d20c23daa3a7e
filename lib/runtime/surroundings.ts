import type { Runtime } from "./runtime";

declare const trustedTypes: { createPolicy(name: string, rules: Policy): Policy } | undefined;

interface Policy {
  createScriptURL(url: string): string;
  createScript(code: string): string;
}

/** For targets that may lack `globalThis`. */
export function findGlobal(__webpack_require__: Runtime): void {
  __webpack_require__.g =
    typeof globalThis === "object"
      ? globalThis
      : typeof self === "object"
        ? self
        : typeof global === "object"
          ? global
          : Function("return this")();
}

/** `publicPath: "auto"` in a classic script, on a page or in a worker. `up` leads from it to the output folder. */
export function findPublicPath(__webpack_require__: Runtime, settings: { up: string }): void {
  var url = "";
  if (typeof document === "object") {
    var script = document.currentScript as HTMLScriptElement | null;
    // An element named `currentScript` takes the property's place, and could send every chunk request elsewhere.
    if (script && String(script.tagName).toUpperCase() === "SCRIPT") url = script.src;
    if (!url) {
      var scripts = document.getElementsByTagName("script");
      for (var at = scripts.length - 1; at >= 0 && !url; at--) url = scripts[at].src;
    }
  } else if (typeof location === "object") {
    url = String(location);
  }
  if (!url) throw new Error("The script's own address is unknown here. Set output.publicPath.");
  __webpack_require__.p = url.replace(/^blob:/, "").replace(/[^/?#]*([?#].*)?$/, "") + settings.up;
}

/** What `new URL()` gives with the parser's `url: "relative"`: an address with no origin. */
export function relativeUrl(__webpack_require__: Runtime): void {
  function RelativeUrl(this: Record<string, unknown>, url: string): void {
    var parsed = new URL(url, "x:/");
    var values: Record<string, unknown> = {};
    for (var key in parsed) values[key] = parsed[key as keyof URL];
    values.href = url;
    values.pathname = url.replace(/[?#].*/, "");
    values.origin = values.protocol = "";
    values.toString = values.toJSON = function () {
      return url;
    };
    for (key in values) Object.defineProperty(this, key, { value: values[key], enumerable: true, configurable: true });
  }
  RelativeUrl.prototype = URL.prototype;
  __webpack_require__.U = RelativeUrl as never;
}

export function trustScripts(
  __webpack_require__: Runtime,
  settings: { name: string; continues: boolean; evaluates: boolean },
): void {
  var policy: Policy | undefined;
  function policyOf(): Policy {
    if (!policy) {
      var rules = { createScriptURL: String, createScript: String };
      try {
        policy = typeof trustedTypes === "undefined" ? rules : trustedTypes.createPolicy(settings.name, rules);
      } catch (error) {
        if (!settings.continues) throw error;
        console.warn("Could not create the Trusted Types policy " + settings.name);
        policy = rules;
      }
    }
    return policy;
  }
  __webpack_require__.tu = function (url) {
    return policyOf().createScriptURL(url);
  };
  if (settings.evaluates) {
    __webpack_require__.ts = function (code) {
      return policyOf().createScript(code);
    };
  }
}
