import type { Id, Runtime } from "../runtime";
import type { ApplyOptions, Status, Update } from "./types";

/** `module.hot.check` and `apply`: the steps of an update, and the status at each. */
export function checkForUpdates(__webpack_require__: Runtime): void {
  var hmr = __webpack_require__.hmr;

  function settle<Value>(status: Status, value: Value): Promise<Value> {
    return hmr.setStatus(status).then(function () {
      return value;
    });
  }

  function giveUp(status: Status, error: unknown): Promise<never> {
    return hmr.setStatus(status).then(function () {
      throw error;
    });
  }

  function restingStatus(): Status {
    return hmr.invalidated.length ? "ready" : "idle";
  }

  function merge(ids: Id[], more: Id[]): Id[] {
    return ids.concat(
      more.filter(function (id) {
        return ids.indexOf(id) < 0;
      }),
    );
  }

  /** One round. Modules that invalidate themselves during it bring on another. */
  function applyRound(options: ApplyOptions, done: Id[]): Promise<Id[]> {
    var update = hmr.update;
    var changed = merge(update ? update.changed : [], hmr.invalidated.splice(0));
    hmr.update = undefined;
    var plan = hmr.plan(changed, update ? update.removedModules : [], options);
    if (plan.refusal) return giveUp("abort", plan.refusal);
    return new Promise<unknown[]>(function (resolve) {
      resolve(hmr.replace(plan, update, options));
    }).then(
      function (errors) {
        if (errors.length) return giveUp("fail", errors[0]);
        var outdated = merge(done, plan.outdated);
        return hmr.invalidated.length ? applyRound(options, outdated) : settle("idle", outdated);
      },
      function (error) {
        return giveUp("fail", error);
      },
    );
  }

  function download(): Promise<Update | null> {
    return __webpack_require__.hmrM().then(function (manifest) {
      if (!manifest) return null;
      return hmr
        .setStatus("prepare")
        .then(function () {
          return hmr.download(manifest.h);
        })
        .then(function (script) {
          return {
            changed: script.changed,
            modules: script.modules,
            sheets: script.sheets,
            runtime: script.runtime,
            removedChunks: manifest.r,
            removedModules: manifest.m,
          };
        });
    });
  }

  hmr.check = function (autoApply) {
    if (hmr.status !== "idle") throw new Error("check() needs the status idle, but it is " + hmr.status);
    return hmr
      .setStatus("check")
      .then(download)
      .then(
        function (update) {
          if (!update) return settle(restingStatus(), null);
          hmr.update = update;
          if (autoApply) return applyRound(autoApply === true ? {} : autoApply, []);
          return settle("ready", update.changed.concat(update.removedModules));
        },
        function (error) {
          // Nothing has changed, so a later check may succeed.
          return giveUp(restingStatus(), error);
        },
      );
  };

  hmr.apply = function (options) {
    if (hmr.status === "ready") return applyRound(options || {}, []);
    return Promise.reject(new Error("apply() needs the status ready, but it is " + hmr.status));
  };
}
