import type { Id, Runtime } from "../runtime";
import type { HotEvent, HotModule, Plan } from "./types";

/** Follows each change up through the modules that require it, until one accepts or refuses it. */
export function planUpdates(__webpack_require__: Runtime): void {
  var cache = __webpack_require__.c as Record<Id, HotModule | undefined>;

  function follow(changed: Id, removed: Id[]): HotEvent {
    var outdated = [changed];
    var cameFrom: Record<Id, Id> = Object.create(null);
    var accepters: Record<Id, Id[]> = {};
    cameFrom[changed] = changed;

    function chainTo(id: Id): Id[] {
      var chain = [id];
      while (chain[0] !== changed) chain.unshift(cameFrom[chain[0]]);
      return chain;
    }

    for (var at = 0; at < outdated.length; at++) {
      var id = outdated[at];
      var module = cache[id];
      if (!module || !module.hot || module.hot._wishes.acceptsSelf) continue;
      if (module.hot._wishes.declinesSelf) return { type: "self-declined", moduleId: id, chain: chainTo(id) };
      if (module.hot._wishes.isEntry) return { type: "unaccepted", moduleId: id, chain: chainTo(id) };
      for (var index = 0; index < module.parents.length; index++) {
        var parentId = module.parents[index];
        var parent = cache[parentId];
        if (!parent || removed.indexOf(parentId) >= 0) continue;
        if (parent.hot._wishes.declined[id]) {
          return { type: "declined", moduleId: id, parentId: parentId, chain: chainTo(id).concat(parentId) };
        }
        if (parentId in cameFrom) continue;
        if (parent.hot._wishes.accepted[id]) {
          (accepters[parentId] = accepters[parentId] || []).push(id);
        } else {
          delete accepters[parentId];
          cameFrom[parentId] = id;
          outdated.push(parentId);
        }
      }
    }
    return { type: "accepted", moduleId: changed, outdatedModules: outdated, outdatedDependencies: accepters };
  }

  // Clients and tests match these words.
  function refusalOf(event: HotEvent): Error {
    var reason =
      event.type === "unaccepted"
        ? event.chain![0] + " is not accepted"
        : event.type === "declined"
          ? "of declined dependency: " + event.moduleId + " in " + event.parentId
          : "of self decline: " + event.moduleId;
    return new Error("Aborted because " + reason + "\nUpdate propagation: " + event.chain!.join(" -> "));
  }

  __webpack_require__.hmr.plan = function (changed, removed, options) {
    var plan: Plan = { outdated: [], accepters: Object.create(null), skipped: Object.create(null) };
    var isOutdated: Record<Id, boolean> = Object.create(null);

    function outdate(id: Id): void {
      if (!isOutdated[id]) plan.outdated.push(id);
      isOutdated[id] = true;
    }

    function take(event: HotEvent): void {
      event.outdatedModules!.forEach(outdate);
      Object.keys(event.outdatedDependencies!).forEach(function (parentId) {
        var known = plan.accepters[parentId] || (plan.accepters[parentId] = []);
        event.outdatedDependencies![parentId].forEach(function (id) {
          if (known.indexOf(id) < 0) known.push(id);
        });
      });
    }

    for (var at = 0; at < changed.length; at++) {
      var event = follow(changed[at], removed);
      var isAccepted = event.type === "accepted";
      var isUnaccepted = event.type === "unaccepted";
      var listener = isAccepted ? options.onAccepted : isUnaccepted ? options.onUnaccepted : options.onDeclined;
      if (listener) listener(event);
      if (isAccepted) take(event);
      else if (isUnaccepted ? options.ignoreUnaccepted : options.ignoreDeclined) plan.skipped[changed[at]] = true;
      else return ((plan.refusal = refusalOf(event)), plan);
    }
    removed.forEach(function (id) {
      if (options.onDisposed) options.onDisposed({ type: "disposed", moduleId: id });
      outdate(id);
    });
    // A module that is itself replaced has no use for its old handlers.
    for (var parentId in plan.accepters) if (isOutdated[parentId]) delete plan.accepters[parentId];
    return plan;
  };
}
