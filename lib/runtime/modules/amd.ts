import type { Runtime, RuntimeModule } from "../runtime";

export const enum DefineUse {
  /** It was called in a way that hid its requests from the build. */
  Indirect,
  /** Each request has been replaced with that module's exports. */
  Direct,
  /** Like `Direct`, but it names a module that the same file goes on to require. */
  Local,
}

type Defining = RuntimeModule & { defined?: Record<string, unknown> };

export function amdDefine(__webpack_require__: Runtime): void {
  __webpack_require__.amdD = function (module: Defining, use: number) {
    var define = function (): void {
      var parts = Array.prototype.slice.call(arguments);
      var factory = parts.pop();
      var name = typeof parts[0] === "string" ? parts.shift() : undefined;
      var given: unknown[] | undefined = parts[0];
      var standard = [__webpack_require__, module.exports, module];
      if (given && !use) {
        given = given.map(function (request) {
          var index = ["require", "exports", "module"].indexOf(request as string);
          if (index < 0) throw new Error("define() was called indirectly, so '" + request + "' is not in the bundle");
          return standard[index];
        });
      }
      var target: RuntimeModule = use === 2 ? { id: name, exports: {} } : module;
      var values = (given || standard).map(function (value) {
        return value === module ? target : value === standard[1] ? target.exports : value;
      });
      var result = typeof factory === "function" ? factory.apply(target.exports, values) : factory;
      if (result !== undefined) target.exports = result;
      if (use === 2) (module.defined = module.defined || Object.create(null))[name] = target.exports;
    };
    (define as { amd?: unknown }).amd = __webpack_require__.amdO;
    return define;
  };
}
