import { entriesOf } from "../config/entries";
import type { HostInput, HostResult } from "./bundler";
import { asError } from "./callback";
import { Compilation } from "./compilation";
import type { Compiler } from "./compiler";
import { EngineHooks } from "./hooks/engine-hooks";
import { awaited, tapped } from "./hooks/hook-set";
import { CompilationParams } from "./services/params";
import type { Stats } from "./stats";

/** Gives the paths that changed since the last build, once plugins have had their say, if the watcher knows them all. */
export type Changes = () => ReadonlySet<string> | undefined;

/** From `beforeCompile` to `afterCompile`: the engine's build, with the plugins' hooks around it. */
export async function compile(compiler: Compiler, input: HostInput, changes?: Changes): Promise<Compilation> {
  const { hooks } = compiler;
  const params = new CompilationParams(compiler);
  tapped(hooks, "normalModuleFactory")?.call(params.normalModuleFactory);
  tapped(hooks, "contextModuleFactory")?.call(params.contextModuleFactory);
  await awaited(hooks, "beforeCompile")?.promise(params);
  tapped(hooks, "compile")?.call(params);

  const notices = compiler.features.notices.filter(({ code }) => code !== "idle-option");
  const idleOptions = compiler.features.notices.filter(({ code }) => code === "idle-option");
  const isFirst = compiler.compilation === undefined;
  const compilation = (compiler.compilation = new Compilation(compiler, params, input));
  compilation.report(isFirst ? notices : notices.filter(({ severity }) => severity === "error"));
  if (isFirst && idleOptions.length > 0) {
    const catalogue = require("../diagnostics/catalogue/config") as typeof import("../diagnostics/catalogue/config");
    compilation.getLogger("vinyl-pack").info(catalogue.idleOptions(idleOptions.map(({ message }) => message)));
  }
  tapped(hooks, "thisCompilation")?.call(compilation, params);
  tapped(hooks, "compilation")?.call(compilation, params);

  // Before webpack 5 an entry needed no name, and plugins left it out for the one entry of a child.
  const isLone = compiler.isChild() && compiler.extraEntries.length === 1;
  for (const entry of compiler.extraEntries) {
    compilation.addEngineEntry(isLone && !tapped(hooks, "make") ? { ...entry, name: entry.name ?? "main" } : entry);
  }
  await awaited(hooks, "make")?.promise(compilation);
  const configured = input.replaceEntries || compiler.ignoresEntryOption ? [] : await entriesOf(compiler.options);
  for (const entry of [...configured, ...(input.entries ?? [])]) compilation.addEngineEntry(entry);

  const engineHooks = new EngineHooks(compilation);
  const build = await compiler.engine.build({
    entries: compilation.pendingEntries.splice(0),
    piped: input.piped,
    changed: changes?.(),
    attachMaps: input.attachMaps,
    hooks: engineHooks,
  });
  compilation.finish(build);
  await engineHooks.catchUp(build);
  if (compiler.moduleViews.size > 0) compilation.views.dropStaleModules();

  await awaited(compilation.hooks, "afterSeal")?.promise();
  await awaited(hooks, "afterCompile")?.promise(compilation);
  return compilation;
}

/** One whole build, from `run` or `watchRun` to `done`. */
export async function runBuild(compiler: Compiler, input: HostInput, changes?: Changes): Promise<HostResult<Stats>> {
  const { hooks } = compiler;
  if (compiler.options.plugins.length > 0) compiler.holdAlias();
  const startTime = (compiler.fsStartTime = Date.now());
  try {
    compiler.replacedInputFileSystem?.purge?.();
    if (compiler.watchMode) await awaited(hooks, "watchRun")?.promise(compiler);
    else {
      await awaited(hooks, "beforeRun")?.promise(compiler);
      await awaited(hooks, "run")?.promise(compiler);
    }
    await awaited(hooks, "readRecords")?.promise();
    const compilation = await compile(compiler, input, changes);
    const result = await compiler.delivery.deliver(compilation);
    await awaited(hooks, "emitRecords")?.promise();
    compilation.startTime = startTime;
    compilation.endTime = Date.now();
    await awaited(hooks, "done")?.promise(result.stats);
    // It follows the caller's own callback.
    if (tapped(hooks, "afterDone")) setImmediate(() => hooks.afterDone.call(result.stats));
    return result;
  } catch (thrown) {
    tapped(hooks, "failed")?.call(asError(thrown));
    throw thrown;
  } finally {
    compiler.releaseAlias();
  }
}
