import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import { brokenConfigFile } from "../diagnostics/catalogue/config";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { locate } from "../diagnostics/locate";
import { decodeText } from "../input/decode";

type Exports = Record<string, unknown>;

/** Drops the types, and turns `import` and `export` into calls of the functions that `runSource` provides. */
function toFunctionBody(file: string): string {
  const oxc = require("oxc-transform") as typeof import("oxc-transform");
  const text = decodeText(fs.readFileSync(file), file);
  const stripped = oxc.transformSync(file, text, { sourceType: "unambiguous" });
  const fault = stripped.errors.find(({ severity }) => severity === "Error");
  if (fault) {
    const offset = Buffer.from(text).toString("utf8", 0, fault.labels[0]?.start ?? 0).length;
    throw new DiagnosticError([locate(brokenConfigFile(file, fault.message), file, text, offset)]);
  }
  return oxc.moduleRunnerTransformSync("config.mjs", stripped.code.replace(/^#!.*/, "")).code;
}

/** The TypeScript file that a relative request means, with or without an extension. */
function typeScriptFileOf(request: string, importer: string): string | undefined {
  if (!request.startsWith(".")) return undefined;
  const file = path.resolve(path.dirname(importer), request);
  const candidates = [file, file.replace(/js$/, "ts"), `${file}.ts`, path.join(file, "index.ts")];
  return candidates.find((candidate) => /\.[cm]?ts$/.test(candidate) && fs.existsSync(candidate));
}

function asNamespace(exported: unknown): Exports {
  const given = Object(exported) as Exports & { [Symbol.toStringTag]?: string };
  if (given.__esModule || given[Symbol.toStringTag] === "Module") return given;
  return new Proxy(
    {},
    {
      get: (_, name) => (name === "default" ? exported : given[name as string]),
      ownKeys: () => Object.keys(given),
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    },
  );
}

/**
 * Runs a configuration that Node cannot load as it is, and the TypeScript files that it imports. It has both
 * `import.meta` and `__dirname`, because configurations in TypeScript are written for either kind of module.
 */
export async function runSource(file: string, running = new Map<string, { exports: unknown }>()): Promise<unknown> {
  const known = running.get(file);
  if (known) return known.exports;
  const exports: Exports = {};
  const module: { exports: unknown } = { exports };
  running.set(file, module);
  const requireHere = createRequire(file);
  const importHere = async (request: string): Promise<Exports> => {
    const typeScriptFile = typeScriptFileOf(request, file);
    if (typeScriptFile) return asNamespace(await runSource(typeScriptFile, running));
    try {
      return asNamespace(requireHere(request));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ASYNC_MODULE") throw error;
      return import(pathToFileURL(requireHere.resolve(request)).href);
    }
  };
  const exportAll = (from: Exports): void => {
    for (const name of Object.keys(from)) if (name !== "default" && !(name in exports)) exports[name] = from[name];
  };
  const body = toFunctionBody(file);
  if (body.includes("__vite_ssr_export")) Object.defineProperty(exports, "__esModule", { value: true });
  const scope = {
    module,
    exports,
    require: requireHere,
    __filename: file,
    __dirname: path.dirname(file),
    __vite_ssr_exports__: exports,
    __vite_ssr_exportAll__: exportAll,
    __vite_ssr_import__: importHere,
    __vite_ssr_dynamic_import__: importHere,
    __vite_ssr_import_meta__: { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) },
  };
  // The inner function lets the file declare a `__dirname` or `require` of its own.
  const run = vm.compileFunction(`return (async () => {${body}\n})()`, Object.keys(scope), { filename: file });
  await run(...Object.values(scope));
  return module.exports;
}
