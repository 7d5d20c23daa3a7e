import type { Id, Runtime, SheetChange } from "../runtime";
import type { Acceptance, ApplyOptions, HotEvent, HotModule, Update } from "./types";

/** Disposes of the outdated modules, puts the new code in place and runs whatever accepted it. */
export function replaceModules(__webpack_require__: Runtime): void {
  var hmr = __webpack_require__.hmr;
  var cache = __webpack_require__.c as Record<Id, HotModule | undefined>;

  function without(ids: Id[], unwanted: Id[]): Id[] {
    return ids.filter(function (id) {
      return unwanted.indexOf(id) < 0;
    });
  }

  /** A chunk's first sheet is wanted now only if the chunk is there. */
  function concernsPage(change: SheetChange): boolean {
    return change[0] !== null || __webpack_require__.ic[change[2]] === 0;
  }

  function dispose(module: HotModule): void {
    var data = (hmr.data[module.id] = {});
    module.hot._wishes.disposeHandlers.slice().forEach(function (handler) {
      handler(data);
    });
    module.hot.active = false;
    delete cache[module.id];
    module.children.forEach(function (id) {
      var child = cache[id];
      if (child && child.parents) child.parents = without(child.parents, [module.id]);
    });
  }

  function install(update: Update, skipped: Record<Id, boolean>): void {
    update.removedChunks.forEach(function (id) {
      delete __webpack_require__.ic[id];
    });
    update.removedModules.forEach(function (id) {
      delete __webpack_require__.m[id];
      delete hmr.replaced[id];
    });
    Object.keys(update.modules).forEach(function (id) {
      if (skipped[id]) return;
      __webpack_require__.m[id] = update.modules[id];
      hmr.replaced[id] = true;
    });
    update.runtime(__webpack_require__);
    hmr.shareMembers();
  }

  /** Runs a step that may throw or, for an asynchronous module, reject. */
  function attempt(step: () => unknown, onError: (error: unknown) => unknown): unknown {
    try {
      var result = step();
    } catch (error) {
      return onError(error);
    }
    return result instanceof Promise ? result.then(undefined, onError) : undefined;
  }

  function recover(acceptance: Acceptance, event: HotEvent, options: ApplyOptions, errors: unknown[]): unknown {
    function report(): void {
      if (options.onErrored) options.onErrored(event);
      if (!options.ignoreErrored) errors.push(event.error);
    }
    if (!acceptance.onError) return report();
    return attempt(
      function () {
        var where = { moduleId: event.moduleId, dependencyId: event.dependencyId, module: cache[event.moduleId] };
        return acceptance.onError!(event.error, where);
      },
      function (error) {
        event.type = event.type.replace("errored", "error-handler-errored");
        event.originalError = event.error;
        event.error = error;
        report();
      },
    );
  }

  hmr.replace = function (plan, update, options) {
    var errors: unknown[] = [];
    var outdated = plan.outdated
      .map(function (id) {
        return cache[id]!;
      })
      .filter(function (module) {
        return module && module.hot;
      });
    var parentsBefore = outdated.map(function (module) {
      return module.parents;
    });
    var waits: unknown[] = [hmr.setStatus("dispose")];
    // Importers first, while what they import is still alive.
    outdated.slice().reverse().forEach(dispose);

    waits.push(hmr.setStatus("apply"));
    if (update) install(update, plan.skipped);
    if (update && __webpack_require__.hmrS) waits.push(__webpack_require__.hmrS(update.sheets.filter(concernsPage)));

    Object.keys(plan.accepters).forEach(function (parentId) {
      var parent = cache[parentId];
      if (!parent) return;
      var dependencies = plan.accepters[parentId];
      var acceptances = dependencies.map(function (id) {
        return parent!.hot._wishes.accepted[id]!;
      });
      var called: unknown[] = [];
      parent.children = without(parent.children, dependencies);
      acceptances.forEach(function (acceptance, at) {
        var callback = acceptance.callback;
        if (!callback || called.indexOf(callback) >= 0) return;
        called.push(callback);
        var fail = function (error: unknown): unknown {
          var event = { type: "accept-errored", moduleId: parent!.id, dependencyId: dependencies[at], error: error };
          return recover(acceptance, event, options, errors);
        };
        waits.push(attempt(callback.bind(null, dependencies), fail));
      });
    });

    outdated.forEach(function (old, at) {
      var acceptance = old.hot._wishes.acceptsSelf;
      if (!acceptance || !__webpack_require__.m[old.id]) return;
      var successor = cache[old.id];
      if (successor) {
        successor.parents = without(successor.parents, parentsBefore[at]).concat(parentsBefore[at]);
        successor.hot._wishes.isEntry = old.hot._wishes.isEntry;
        return;
      }
      hmr.next = { id: old.id, parents: parentsBefore[at], isEntry: old.hot._wishes.isEntry };
      var fail = function (error: unknown): unknown {
        // The handler belongs to the old instance, and stands in for the one that failed.
        old.hot.data = hmr.data[old.id];
        return recover(acceptance!, { type: "self-accept-errored", moduleId: old.id, error: error }, options, errors);
      };
      waits.push(attempt(__webpack_require__.bind(null, old.id), fail));
    });

    return Promise.all(waits).then(function () {
      return errors;
    });
  };
}
