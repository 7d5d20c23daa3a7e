import type { Id, Runtime } from "../runtime";

export function nodeModule(__webpack_require__: Runtime): void {
  __webpack_require__.nmd = function (module) {
    if (!module.paths) module.paths = [];
    if (!module.children) module.children = [];
    return module;
  };
}

export function esModule(__webpack_require__: Runtime): void {
  __webpack_require__.hmd = function (module) {
    var refuse = function (): never {
      throw new Error("An ES module cannot assign to module.exports. Use export instead, in " + module.id);
    };
    return Object.create(module, {
      exports: { enumerable: true, set: refuse },
      children: { value: module.children || [] },
    });
  };
}

export function missingModule(__webpack_require__: Runtime): void {
  __webpack_require__.nf = function (request) {
    var error: Error & { code?: string } = new Error("Cannot find module '" + request + "'");
    error.code = "MODULE_NOT_FOUND";
    throw error;
  };
}

export function promise(__webpack_require__: Runtime): void {
  __webpack_require__.P = function () {
    return Promise;
  };
}

export function peek(__webpack_require__: Runtime): void {
  (__webpack_require__ as Runtime & { pk(id: Id): unknown }).pk = function (id) {
    var module = __webpack_require__.c[id];
    var exports = (module ? module.exports : {}) as { __evaluation__?: { exports: unknown } };
    return exports && exports.__evaluation__ ? exports.__evaluation__.exports : exports;
  };
}
