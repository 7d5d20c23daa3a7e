import type { Id, Runtime } from "../runtime";
import type { Hot, HotModule, HotState, Wishes } from "./types";

/** Gives each module its `module.hot`, and records who requires whom. */
export function trackModules(__webpack_require__: Runtime): void {
  var cache = __webpack_require__.c as Record<Id, HotModule>;
  var members = Object.create(Function.prototype);
  var hmr = (__webpack_require__.hmr = {
    status: "idle",
    statusHandlers: [],
    invalidated: [],
    replaced: Object.create(null),
    data: Object.create(null),
  } as Partial<HotState> as HotState);

  function add<Item>(list: Item[], item: Item): void {
    if (list.indexOf(item) < 0) list.push(item);
  }

  function remove<Item>(list: Item[], item: Item): void {
    if (list.indexOf(item) >= 0) list.splice(list.indexOf(item), 1);
  }

  hmr.setStatus = function (status) {
    hmr.status = status;
    return Promise.all(
      hmr.statusHandlers.slice().map(function (handler) {
        return handler(status);
      }),
    );
  };

  hmr.shareMembers = function () {
    // The last three may be assigned by a module before the runtime has them.
    (Object.keys(__webpack_require__).concat("nc", "oe", "s") as (keyof Runtime)[]).forEach(function (name) {
      Object.defineProperty(members, name, {
        configurable: true,
        enumerable: true,
        get: function () {
          return __webpack_require__[name];
        },
        set: function (value) {
          __webpack_require__[name] = value as never;
        },
      });
    });
  };

  function requireFor(module: HotModule): Runtime {
    function ownRequire(id: Id): unknown {
      var parents = module.hot.active ? [module.id] : [];
      if (module.hot.active) add(module.children, id);
      else console.warn("[HMR] " + module.id + " was replaced, but still requires " + id);
      if (!cache[id]) hmr.next = { id: id, parents: parents, isEntry: false };
      else if (module.hot.active && cache[id].parents) add(cache[id].parents, module.id);
      return __webpack_require__(id);
    }
    return Object.setPrototypeOf(ownRequire, members);
  }

  function hotFor(id: Id, isEntry: boolean): Hot {
    var wishes: Wishes = {
      accepted: Object.create(null),
      declined: Object.create(null),
      disposeHandlers: [],
      isEntry: isEntry,
    };
    var onDispose: Hot["dispose"] = function (handler) {
      wishes.disposeHandlers.push(handler);
    };
    return {
      _wishes: wishes,
      active: true,
      data: hmr.data[id],
      accept: function (ids, callback, onError) {
        if (ids === undefined || typeof ids === "function") return void (wishes.acceptsSelf = { onError: ids });
        var acceptance = { callback: callback, onError: onError };
        ([] as Id[]).concat(ids).forEach(function (dependency) {
          wishes.accepted[dependency] = acceptance;
        });
      },
      decline: function (ids) {
        if (ids === undefined) return void (wishes.declinesSelf = true);
        ([] as Id[]).concat(ids).forEach(function (dependency) {
          wishes.declined[dependency] = true;
        });
      },
      dispose: onDispose,
      addDisposeHandler: onDispose,
      removeDisposeHandler: function (handler) {
        remove(wishes.disposeHandlers, handler);
      },
      invalidate: function () {
        wishes.acceptsSelf = undefined;
        add(hmr.invalidated, id);
        if (hmr.status === "idle") hmr.setStatus("ready");
      },
      check: hmr.check,
      apply: hmr.apply,
      status: function (handler) {
        if (handler) hmr.statusHandlers.push(handler);
        return hmr.status;
      },
      addStatusHandler: function (handler) {
        hmr.statusHandlers.push(handler);
      },
      removeStatusHandler: function (handler) {
        remove(hmr.statusHandlers, handler);
      },
    };
  }

  __webpack_require__.i = [
    function (execution) {
      var module = execution.module as HotModule;
      var place = hmr.next && hmr.next.id === execution.id ? hmr.next : { parents: [], isEntry: true };
      hmr.next = undefined;
      module.hot = hotFor(execution.id, place.isEntry);
      module.parents = place.parents;
      module.children = [];
      execution.require = requireFor(module);
    },
  ];
}
