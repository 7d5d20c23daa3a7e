import type { Execution, Id, ModuleTable, Runtime, RuntimeModule } from "./runtime";

// Both functions ship under the name `__webpack_require__`, beside these variables.
declare const __webpack_modules__: ModuleTable;
declare const __webpack_module_cache__: Record<Id, RuntimeModule>;
declare const __webpack_require__: Runtime;
declare const settings: RequireSettings;

export interface RequireSettings {
  /** The functions in `__webpack_require__.i` see each module before it runs. */
  readonly intercepts: boolean;
  /** A module that threw throws the same error again, as ES modules do. */
  readonly remembersErrors: boolean;
  /** A module that threw runs again when it is next required, as in Node. */
  readonly forgetsFailures: boolean;
}

/** All that most programs need. */
export function leanRequire(id: Id): unknown {
  var module = __webpack_module_cache__[id];
  if (!module) {
    module = __webpack_module_cache__[id] = { exports: {} };
    __webpack_modules__[id].call(module.exports, module, module.exports, __webpack_require__);
  }
  return module.exports;
}

/** Gives modules their `id` and `loaded`, and names a module that is not there. */
export function fullRequire(id: Id): unknown {
  var module = __webpack_module_cache__[id];
  if (module) {
    if (settings.remembersErrors && "error" in module) throw module.error;
    return module.exports;
  }
  var factory = __webpack_modules__[id];
  if (!factory) {
    var missing: Error & { code?: string } = new Error("Cannot find module '" + id + "'");
    missing.code = "MODULE_NOT_FOUND";
    throw missing;
  }
  module = __webpack_module_cache__[id] = { id: id, loaded: false, exports: {} };
  var ownRequire = __webpack_require__;
  if (settings.intercepts) {
    var execution: Execution = { id: id, module: module, factory: factory, require: ownRequire };
    for (var at = 0; at < __webpack_require__.i.length; at++) __webpack_require__.i[at](execution);
    module = execution.module;
    factory = execution.factory;
    ownRequire = execution.require;
  }
  // Without the need, no `try`: debuggers would stop here instead of where the error was thrown.
  if (settings.remembersErrors || settings.forgetsFailures) {
    try {
      factory.call(module.exports, module, module.exports, ownRequire);
    } catch (error) {
      if (settings.remembersErrors) module.error = error;
      else delete __webpack_module_cache__[id];
      throw error;
    }
  } else {
    factory.call(module.exports, module, module.exports, ownRequire);
  }
  module.loaded = true;
  return module.exports;
}
