import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import type { Options } from "./config/options";
import { executionFailed } from "./diagnostics/catalogue/graph";
import { DiagnosticError, type Diagnostic } from "./diagnostics/diagnostic";
import { ModuleGraph } from "./graph/module-graph";
import type { ImportOptions, RootEntry, Workshop } from "./graph/workshop";
import type { EmittedFile, LoadServices, ModuleRequest } from "./load/types";
import { LaterPhases } from "./phases";

const SCRIPT = "build-time.js";

const derived = new WeakMap<Options, Options>();

/** The same configuration, made to give one readable CommonJS file. */
function buildTimeOptions(options: Options): Options {
  let result = derived.get(options);
  if (result) return result;
  const output: Options["output"] = {
    ...options.output,
    filename: SCRIPT,
    library: { type: "commonjs2" },
    module: false,
    iife: true,
    scriptType: false,
    chunkFormat: "commonjs",
    chunkLoading: "require",
    globalObject: "globalThis",
    trustedTypes: undefined,
  };
  const optimization: Options["optimization"] = {
    ...options.optimization,
    minimize: false,
    splitChunks: false,
    runtimeChunk: false,
    concatenateModules: false,
    mangleExports: false,
    emitOnErrors: true,
    // css-loader tells sheets apart by their ids, also those of separate runs.
    moduleIds: "named",
  };
  result = { ...options, output, optimization, performance: false, recordsInputPath: false, recordsOutputPath: false };
  derived.set(options, result).set(result, result);
  return result;
}

function entryFor(request: ModuleRequest, wanted: ImportOptions, { output, context }: Options): RootEntry {
  const publicPath = wanted.publicPath ?? output.publicPath;
  return {
    name: "build-time",
    import: [request.request],
    context: request.directory,
    issuer: request.issuer,
    layer: wanted.layer ?? request.layer,
    // There is no script tag to take an automatic path from.
    publicPath: publicPath === "auto" ? "" : publicPath,
    baseUri: wanted.baseUri ?? pathToFileURL(context + path.sep).href,
    library: { type: "commonjs2" },
    asyncChunks: false,
  };
}

async function run(code: string, filename: string, isAsync: boolean): Promise<{ exports: unknown }> {
  const module = { exports: {} as unknown };
  const parameters = ["module", "exports", "require", "__filename", "__dirname"];
  const body = vm.compileFunction(code, parameters, { filename });
  body.call(module.exports, module, module.exports, createRequire(filename), filename, path.dirname(filename));
  return isAsync ? { exports: await module.exports } : module;
}

/** A loader's `importModule`: bundles a request on its own, and runs the bundle in this process. */
export async function execute(
  request: ModuleRequest,
  wanted: ImportOptions,
  outer: Workshop,
): ReturnType<LoadServices["importModule"]> {
  const options = buildTimeOptions(outer.options);
  const features = { ...outer.features, hot: false, sourceMaps: [], commonsChunks: [] };
  const hooks = Object.create(outer.hooks, { progress: { value: undefined } });
  const modules = new ModuleGraph();
  const graph = await modules.update([entryFor(request, wanted, options)], { ...outer, options, features, hooks });
  const { trace } = modules;
  const check = (diagnostics: readonly Diagnostic[]): void => {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw Object.assign(new DiagnosticError(errors), { trace });
  };
  check(graph.diagnostics);

  const phases = new LaterPhases(options, features);
  const linkage = phases.link(graph);
  const chunkGraph = phases.chunk(graph, linkage);
  const output = await phases.emit(graph, linkage, chunkGraph, { hooks: {}, attachMaps: false });
  check([...linkage.diagnostics, ...chunkGraph.diagnostics, ...output.diagnostics]);
  const emitted: EmittedFile[] = [...output.files.values()]
    .filter(({ auxiliary }) => auxiliary)
    .map(({ name, contents, map, info }) => ({ name, contents, map, info }));

  const [main] = graph.entries[0].modules;
  const code = output.files.get(SCRIPT)?.contents.toString() ?? "";
  const isAsync = linkage.modules.get(main)?.async ?? false;
  const { exports } = await run(code, main?.recipe.path ?? path.join(options.context, SCRIPT), isAsync).catch(
    (cause) => {
      throw Object.assign(new DiagnosticError([executionFailed(request.request, cause)]), { trace });
    },
  );
  return { exports, trace, emitted, cacheable: !modules.isVolatile };
}
