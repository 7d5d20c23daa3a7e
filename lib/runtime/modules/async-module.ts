import type { Runtime, RuntimeModule } from "../runtime";

/** What the body of an asynchronous module is given. */
export interface AsyncControl {
  /** Notes an import, and gives its exports object. */
  use(required: unknown): unknown;
  /** Called after the last import. If some must be waited for, a promise of a function that throws if one failed. */
  wait(): Promise<() => void> | undefined;
  done(): void;
  fail(error: unknown): void;
}

interface Evaluation {
  exports: unknown;
  /** The imports that it waits for, and the importers that wait for it. */
  waiting: number;
  importers: Evaluation[];
  /** Importers that were freed along with it, and must still fail if it does. */
  followers?: Evaluation[];
  /** When it passed its last import. Zero before that, and again once it has finished. */
  turn: number;
  hasAwait?: unknown;
  /** Its place on the stack of unfinished imports, and the lowest place that it leads back to. */
  place?: number;
  lowest?: number;
  /** The first module of its cycle, once it is off the stack. */
  head?: Evaluation;
  release?(): void;
  reject?(error: unknown): void;
  failure?: [unknown];
}

type Tracked = Promise<unknown> & { __evaluation__?: Evaluation };

/** Top-level await, in the order that the language specification gives: siblings do not wait for each other. */
export function asyncModule(__webpack_require__: Runtime): void {
  var stack: Evaluation[] = [];
  var turns = 0;

  function leaveStack(evaluation: Evaluation): void {
    while (stack[evaluation.place!] === evaluation) stack.pop()!.head = evaluation;
  }

  function finish(evaluation: Evaluation): void {
    var ready: Evaluation[] = [];
    // An importer with no await of its own finishes in the same turn, and so frees its own importers too.
    for (var finished = [evaluation], next; (next = finished.pop());) {
      next.importers.splice(0).forEach(function (importer) {
        if (--importer.waiting || importer.failure) return;
        ready.push(importer);
        if (importer.hasAwait) return;
        finished.push(importer);
        importer.followers = importer.importers.slice();
      });
    }
    evaluation.turn = 0;
    ready.sort(function (a, b) {
      return a.turn - b.turn;
    });
    ready.forEach(function (importer) {
      importer.release!();
    });
  }

  function fail(evaluation: Evaluation, error: unknown): void {
    for (var failed = [evaluation], next; (next = failed.pop());) {
      if (next.failure) continue;
      next.failure = [error];
      if (next.reject) next.reject(error);
      failed = failed.concat(next.importers, next.followers || []);
    }
  }

  /** An external's promise is given an evaluation when it is first seen. */
  function evaluationOf(promise: Tracked): Evaluation {
    if (promise.__evaluation__) return promise.__evaluation__;
    var evaluation: Evaluation = (promise.__evaluation__ = {
      exports: undefined,
      waiting: 0,
      importers: [],
      turn: ++turns,
    });
    evaluation.head = evaluation;
    promise.then(
      function (exports) {
        evaluation.exports = exports;
        finish(evaluation);
      },
      fail.bind(null, evaluation),
    );
    return evaluation;
  }

  __webpack_require__.a = function (module: RuntimeModule, body, hasAwait) {
    var self: Evaluation = { exports: module.exports, waiting: 0, importers: [], turn: 0, hasAwait: hasAwait };
    var resolve: (exports: unknown) => void;
    var promise: Tracked = new Promise(function (onDone, onFailure) {
      resolve = onDone;
      self.reject = onFailure;
    });
    var rethrow = function (evaluation: Evaluation): void {
      if (evaluation.failure) throw evaluation.failure[0];
    };
    promise.__evaluation__ = self;
    module.exports = promise;
    self.place = self.lowest = stack.push(self) - 1;
    body({
      use: function (required) {
        if (!required || typeof (required as Tracked).then !== "function") return required;
        var imported = evaluationOf(required as Tracked);
        var awaited = imported.head || imported;
        // The failure is this module's to report from now on.
        (required as Tracked).then(null, function () {});
        if (!imported.head) self.lowest = Math.min(self.lowest!, imported.lowest!);
        rethrow(awaited);
        if (awaited.turn && !self.turn) {
          self.waiting++;
          awaited.importers.push(self);
        }
        return imported.exports;
      },
      wait: function () {
        self.turn = ++turns;
        if (self.lowest === self.place) leaveStack(self);
        if (!self.waiting) return undefined;
        return new Promise(function (release) {
          self.release = release.bind(null, rethrow.bind(null, self));
        });
      },
      done: function () {
        resolve(self.exports);
        finish(self);
      },
      fail: function (error) {
        leaveStack(self);
        fail(self, error);
      },
    });
  };
}
