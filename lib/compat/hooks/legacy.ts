import { refusedHook } from "./hook-set";

/** Takes over the changes of a tap that answered with a copy of its data. */
export function adoptAnswer(data: any, answer: object): void {
  if (answer === data) return;
  for (const [key, value] of Object.entries(answer)) if (data[key] !== value) data[key] = value;
}

/**
 * webpack 1 to 3's `owner.plugin("after-emit", fn)`. `this` is the owner, and `fn` gets a callback when the hook is
 * asynchronous. One that declares no parameter for the callback is not waited for.
 */
export function tapByOldName(
  owner: { hooks: any },
  label: string,
  names: string | readonly string[],
  listener: (...args: any[]) => any,
): void {
  for (const dashed of [names].flat()) {
    const name = dashed.replace(/[- ]([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const hook = owner.hooks[name] ?? refusedHook(`${label}.plugin("${dashed}")`);
    const plugin = listener.name || `that calls ${label}.plugin("${dashed}")`;
    // `done` was synchronous, and `watch-run` was given the watcher.
    const takesCallback = name !== "done" && /^Async/.test(hook.constructor.name);
    const adapt = (args: any[]): any[] => (name === "watchRun" ? [args[0].watching, ...args.slice(1)] : args);
    if (!takesCallback) hook.tap(plugin, (...args: any[]) => listener.apply(owner, args));
    else {
      hook.tapAsync(plugin, (...args: any[]) => {
        const done = args.pop();
        // The resolve hooks were waterfalls: they passed the data on, or nothing to drop the request.
        const answer = (error?: Error, data?: object): void => {
          if (error) return done(error);
          if (!name.endsWith("Resolve"))
            return done(null, hook.constructor.name.includes("Waterfall") ? data : undefined);
          adoptAnswer(args[0], data ?? {});
          done(null, data ? undefined : false);
        };
        listener.apply(owner, adapt([...args, answer]));
        const ignoresCallback = listener.length <= args.length && !/\barguments\b|\.\.\./.test(String(listener));
        if (ignoresCallback) done();
      });
    }
  }
}
