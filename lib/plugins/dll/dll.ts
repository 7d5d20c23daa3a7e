import path from "node:path";
import type { Compilation } from "../../compat/compilation";
import type { Compiler } from "../../compat/compiler";
import { userRequestOf } from "../../compat/views/module";
import type { EntryOptions } from "../../config/options";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import type { Module } from "../../graph/types";
import { contextify } from "../../resolve/request-text";
import { catalogue, checkArgument } from "../arguments";
import { spareFromClean } from "../clean";
import { inlineModule } from "../inline-module";
import { type Manifest, type ManifestEntry, manifestKey } from "./manifest";

export interface DllOptions {
  /** Where the manifest goes. May hold `[name]`. */
  path: string;
  name?: string;
  type?: string;
  context?: string;
  /** List only the entry's own requests, so that all else can be shaken and hoisted. On by default. */
  entryOnly?: boolean;
  format?: boolean;
}

/** Each entry becomes a module that holds its requests without running them, and exports the require function. */
function asLibraries(entries: Record<string, EntryOptions>, context: string): Record<string, EntryOptions> {
  const libraries = Object.entries(entries).map(([name, entry]) => {
    const ids = (entry.import ?? []).map(
      (request) => `require.resolve(${JSON.stringify(contextify(context, request))})`,
    );
    return [name, { ...entry, import: [inlineModule(`module.exports = __webpack_require__; module.ids = [${ids}];`)] }];
  });
  return Object.fromEntries(libraries);
}

export class DllPlugin {
  constructor(readonly options: DllOptions) {
    checkArgument("DllPlugin", options, {
      keys: {
        context: "string",
        entryOnly: "boolean",
        format: "boolean",
        name: "string",
        path: "string",
        type: "string",
      },
      required: ["path"],
    });
  }

  apply(compiler: Compiler): void {
    const { options, features } = compiler;
    const { entry, context } = options;
    options.entry =
      typeof entry === "function" ? async () => asLibraries(await entry(), context) : asLibraries(entry, context);
    if (this.options.entryOnly === false) {
      features.keepAllExports = true;
      Object.assign(options.optimization, {
        concatenateModules: false,
        sideEffects: false,
        usedExports: false,
        mangleExports: false,
      });
    }
    compiler.hooks.emit.tapPromise("DllPlugin", (compilation) => this.#writeManifests(compilation));
  }

  #describe(compilation: Compilation, module: Module): ManifestEntry | undefined {
    const id = compilation.engineChunkGraph!.moduleId(module);
    const linkage = compilation.engineLinkage!;
    if (id === undefined || module.kind !== "file" || module.recipe.path === undefined) return undefined;
    const exportsType = { esm: "namespace", json: "default", commonjs: undefined, broken: undefined }[
      module.facts.format
    ];
    const buildMeta = { exportsType, async: linkage.modules.get(module)?.async || undefined };
    return { id, buildMeta, exports: linkage.providedExports(module) ?? undefined };
  }

  async #writeManifests(compilation: Compilation): Promise<void> {
    const { compiler } = compilation;
    const { name, type, format, entryOnly = true, context = compiler.context } = this.options;
    const manifests = new Map<string, Manifest>();
    for (const [entryName, { entry, chunks }] of compilation.engineChunkGraph?.entries ?? []) {
      const chunk = compilation.entrypoints.get(entryName)!.getEntrypointChunk();
      const modules = entryOnly
        ? entry!.modules.flatMap(({ targets }) => targets)
        : chunks.flatMap((each) => each.modules);
      const content = modules.flatMap((module) => {
        const described = module && this.#describe(compilation, module);
        if (!described) return [];
        const key = manifestKey(context, userRequestOf(module.recipe, compiler.context), module.recipe.layer);
        return [[key, described] as const];
      });
      const data = { chunk, contentHashType: "javascript" };
      const file = path.resolve(compilation.getPath(this.options.path, data));
      if (manifests.has(file)) throw new DiagnosticError([catalogue().manifestClash(file)]);
      manifests.set(file, {
        // In the name of a library every hash is the build's.
        name: name && compilation.getPath(name.replace(/\[(?:chunk|content)hash/g, "[fullhash"), data),
        type,
        content: Object.fromEntries(content),
      });
    }
    const Vinyl = require("vinyl") as typeof import("vinyl");
    const { writeFiles } = require("../../compat/write") as typeof import("../../compat/write");
    const files = [...manifests].map(([file, manifest]) => {
      spareFromClean(compiler.options, file);
      const contents = Buffer.from(JSON.stringify(manifest, undefined, format ? 2 : undefined));
      return new Vinyl({ base: path.dirname(file), path: file, contents });
    });
    await writeFiles(files, compiler.intermediateFileSystem);
  }
}
