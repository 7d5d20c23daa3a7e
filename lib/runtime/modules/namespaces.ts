import type { Exports, Runtime } from "../runtime";

export function hasOwn(__webpack_require__: Runtime): void {
  __webpack_require__.o = function (object, key) {
    return Object.prototype.hasOwnProperty.call(object, key);
  };
}

export function defineExports(__webpack_require__: Runtime): void {
  __webpack_require__.d = function (exports, getters) {
    for (var name in getters) {
      if (__webpack_require__.o(getters, name) && !__webpack_require__.o(exports, name)) {
        Object.defineProperty(exports, name, { enumerable: true, get: getters[name] });
      }
    }
  };
}

export function markNamespace(__webpack_require__: Runtime): void {
  __webpack_require__.r = function (exports) {
    if (typeof Symbol !== "undefined" && Symbol.toStringTag) {
      Object.defineProperty(exports, Symbol.toStringTag, { value: "Module" });
    }
    if (!("__esModule" in exports)) Object.defineProperty(exports, "__esModule", { value: true });
  };
}

export function defaultGetter(__webpack_require__: Runtime): void {
  __webpack_require__.n = function (exports) {
    return function () {
      return exports && (exports as Exports).__esModule ? (exports as Exports)["default"] : exports;
    };
  };
}

/**
 * The modes: 0 trusts `__esModule` and lets a promise through, 1 always makes the exports the default, as Node does,
 * and 2 is like 1 with no other name.
 */
export function toNamespace(__webpack_require__: Runtime): void {
  var made = typeof WeakMap === "function" ? new WeakMap<object, Exports>() : undefined;
  var builtIn: unknown[] = [Object.prototype, Array.prototype, Function.prototype];
  __webpack_require__.t = function (value, mode) {
    var exports = value as Exports;
    var isObject = Object(exports) === exports;
    if (!mode && isObject && (exports.__esModule || typeof exports.then === "function")) return exports;
    var cache = isObject && mode < 2 ? made : undefined;
    var namespace: Exports = (cache && cache.get(exports)) || Object.create(null);
    var getters = Object.create(null);
    var forward = function (owner: unknown, name: string): void {
      var isOwn = owner === exports;
      var isMachinery = isOwn
        ? typeof owner === "function" && /^(length|name|prototype|arguments|caller)$/.test(name)
        : name === "then" || name === "constructor";
      if (isMachinery) return;
      getters[name] = function () {
        return exports[name];
      };
    };
    for (
      var owner = isObject && mode < 2 && exports;
      owner && builtIn.indexOf(owner) < 0;
      owner = Object.getPrototypeOf(owner)
    ) {
      Object.getOwnPropertyNames(owner).forEach(forward.bind(null, owner));
    }
    getters["default"] = function () {
      return exports;
    };
    __webpack_require__.r(namespace);
    __webpack_require__.d(namespace, getters);
    if (cache) cache.set(exports, namespace);
    return namespace;
  };
}

/** With `inCycle`, `from` may not have run yet. The names that it gets later are then passed on too. */
export function exportStar(__webpack_require__: Runtime): void {
  var waiting: [Exports, unknown][] = [];
  __webpack_require__.es = function (exports, from, inCycle?: unknown) {
    var getters = Object.create(null);
    var count = Object.keys(exports).length;
    var forward = function (name: string): void {
      getters[name] = function () {
        return (from as Exports)[name];
      };
    };
    if (typeof from === "string") return;
    for (var name in from) if (name !== "default") forward(name);
    __webpack_require__.d(exports, getters);
    if (inCycle) waiting.push([exports as Exports, from]);
    if (Object.keys(exports).length === count) return;
    waiting.forEach(function (pair) {
      if (pair[1] === exports) __webpack_require__.es(pair[0], exports);
    });
  };
}
