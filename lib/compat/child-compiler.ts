import type { Features } from "../config/features";
import type { Options } from "../config/options";

import type { Compilation } from "./compilation";
import { Compiler } from "./compiler";
import { tapped } from "./hooks/hook-set";
import { compile } from "./pipeline";
import type { Chunk } from "./views/chunk";

/** Taps of these hooks are about the parent's own build. A child inherits all the others. */
const NOT_INHERITED = new Set(["make", "compile", "emit", "afterEmit", "invalid", "done", "thisCompilation"]);

const childCounts = new WeakMap<Compilation, Map<string, number>>();

/** A child keeps how modules are read and minified, and none of how the parent's entries are split and exposed. */
function childOptions(parent: Options, name: string, outputOptions: any = {}): Options {
  const output = { ...parent.output, library: undefined, clean: false, ...outputOptions };
  if (typeof output.library === "string" || (output.libraryTarget && !output.library?.type)) {
    output.library = { type: output.libraryTarget ?? "var", name: output.library };
  }
  const isScript = output.library ? !output.library.type.includes("module") : outputOptions.iife === true;
  if (parent.output.module && isScript && outputOptions.module === undefined) {
    Object.assign(output, { module: false, iife: true, chunkFormat: "array-push", chunkLoading: "jsonp" });
  }
  // As in webpack, whose minimizer goes by the name. What a plugin runs and throws away has no such name.
  const minimize =
    parent.optimization.minimize && (typeof output.filename !== "string" || /\.[cm]?js(?:\?|$)/i.test(output.filename));
  return {
    ...parent,
    name,
    entry: {},
    output,
    externals: undefined,
    externalsPresets: { ...parent.externalsPresets },
    loader: { ...parent.loader },
    optimization: { ...parent.optimization, minimize, splitChunks: false, runtimeChunk: false },
    performance: false,
    cache: parent.cache && { type: "memory" },
    recordsInputPath: false,
    recordsOutputPath: false,
  };
}

function childFeatures(parent: Features): Features {
  const copies = Object.entries(parent).map(([key, value]) => {
    if (Array.isArray(value)) return [key, [...value]];
    if (value instanceof Map) return [key, new Map(value)];
    return [key, value && typeof value === "object" ? Object.assign(Object.create(null), value) : value];
  });
  return {
    ...Object.fromEntries(copies),
    notices: [],
    hot: false,
    externals: [],
    commonsChunks: [],
    keepAllExports: false,
  };
}

export function createChildCompiler(
  compilation: Compilation,
  name: string,
  outputOptions: object | undefined,
  plugins: readonly unknown[] = [],
): Compiler {
  const parent = compilation.compiler;
  const counts = childCounts.get(compilation) ?? new Map<string, number>();
  const index = counts.get(name) ?? 0;
  childCounts.set(compilation, counts.set(name, index + 1));

  const options = childOptions(parent.options, name, outputOptions);
  const child = new Compiler(parent.context, options, childFeatures(parent.features));
  child.parent = new WeakRef(compilation);
  child.root = parent.root;
  child.compilerPath = `${parent.compilerPath}${name}|${index}|`;
  const { outputPath, outputFileSystem, modifiedFiles, removedFiles, fileTimestamps, fsStartTime } = parent;
  Object.assign(child, { outputPath, outputFileSystem, modifiedFiles, removedFiles, fileTimestamps, fsStartTime });
  if (parent.replacedInputFileSystem) child.inputFileSystem = parent.replacedInputFileSystem;
  for (const [hookName, hook] of Object.entries<any>(parent.hooks)) {
    if (!NOT_INHERITED.has(hookName) && hookName in child.hooks) (child.hooks as any)[hookName].taps = [...hook.taps];
  }
  child.apply(...plugins);
  tapped(compilation.hooks, "childCompiler")?.call(child, name, index);
  return child;
}

/** Builds a child, and gives its files and what it read to the parent. */
export async function runAsChild(child: Compiler): Promise<{ entries: Chunk[]; compilation: Compilation }> {
  const parent = child.parentCompilation!;
  const built = compile(child, { piped: parent.input.piped });
  const compilation = await built.finally(() => child.closeEngine());
  compilation.endTime = Date.now();
  parent.children.push(compilation);
  for (const { name, source, info } of compilation.getAssets()) parent.emitAsset(name, source, info);
  parent.fileDependencies.addAll(compilation.fileDependencies);
  parent.contextDependencies.addAll(compilation.contextDependencies);
  parent.missingDependencies.addAll(compilation.missingDependencies);
  return { entries: [...compilation.entrypoints.values()].flatMap(({ chunks }) => chunks), compilation };
}
