/* eslint-disable no-var -- This function is sent to the browsers under test, so it is written in ES5. */

type Spec = () => unknown;

export interface Page {
  __karma__: { loaded(): void; info(info: { total: number }): void; error(message: string): void };
  __vinylPack__: { specs?: Spec[]; run(from: number, to: number): void };
}

/** Defines `__vinylPack__.run`. Each call of `instantiate` runs the bundle anew, with modules of its own. */
export function installRunner(page: Page, isolate: boolean, instantiate: () => void): void {
  var karma = page.__karma__;
  var loaded = karma.loaded;
  // The page itself, and each spec that awaits at its top level.
  var unfinished = 1;

  function finish(): void {
    if (--unfinished === 0) loaded.call(karma);
  }

  function fail(error: Error | undefined): void {
    // Karma never ends a run that fails before `info` has started it.
    karma.info({ total: 0 });
    var text = String(error);
    var stack = (error && error.stack) || "";
    karma.error(stack.indexOf(text) === -1 ? text + "\n" + stack : stack);
  }

  karma.loaded = finish;
  page.__vinylPack__ = {
    run: function (from, to) {
      for (var index = from; index < to; index++) {
        var result: Promise<unknown> | undefined;
        try {
          if (isolate || !page.__vinylPack__.specs) instantiate();
          result = page.__vinylPack__.specs![index]() as typeof result;
        } catch (error) {
          return fail(error as Error);
        }
        if (result && typeof result.then === "function") {
          unfinished++;
          result.then(finish, fail);
        }
      }
    },
  };
}
