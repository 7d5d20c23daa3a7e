import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { brokenConfigFile } from "../diagnostics/catalogue/config";
import { type Diagnostic, DiagnosticError } from "../diagnostics/diagnostic";
import { codeFrame } from "../diagnostics/locate";
import { decodeText } from "../input/decode";
import { configFiles, packageRoot, readManifest } from "./project";

const MODULE_SYNTAX =
  /^\s*(?:import\s*[\w{*"']|export\s+(?:default|const|let|var|function|class|async)\b|export\s*[{*])/m;

/** Node reads UTF-8 only, and no types. */
const needsTransform = (file: string, bytes: Buffer): boolean => /\.[cm]?ts$/.test(file) || bytes[0] >= 0xfe;

export function isNativeModule(file: string): boolean {
  const bytes = fs.readFileSync(file);
  if (needsTransform(file, bytes) || !/\.m?js$/.test(file)) return false;
  if (file.endsWith(".mjs")) return true;
  const { type } = readManifest(packageRoot(path.dirname(file)));
  return type === "module" || (type === undefined && MODULE_SYNTAX.test(bytes.toString()));
}

async function evaluate(file: string, bytes: Buffer, text: string): Promise<unknown> {
  if (file.endsWith(".json")) return JSON.parse(text);
  if (isNativeModule(file)) return (await import(pathToFileURL(file).href)).default;
  // Babel let a CommonJS project write its configuration as an ES module.
  const isDisguised = file.endsWith(".js") && MODULE_SYNTAX.test(text) && !/\bmodule\.exports\b/.test(text);
  const exported = (
    needsTransform(file, bytes) || isDisguised
      ? await (require("./run-source") as typeof import("./run-source")).runSource(file)
      : Module.createRequire(file)(file)
  ) as { __esModule?: boolean; default?: unknown } | undefined;
  return exported?.__esModule ? exported.default : exported;
}

/** The innermost place in the file that an error's stack names. */
function placeOf(cause: unknown, file: string, text: string): Partial<Diagnostic> {
  const stack = cause instanceof Error ? (cause.stack ?? "").replaceAll(pathToFileURL(file).href, file) : "";
  const match = /^(\d+)(?::(\d+))?/.exec(stack.split(`${file}:`)[1] ?? "");
  if (!match || /\.[cm]?ts$/.test(file)) return {};
  const position = { line: Number(match[1]), column: Number(match[2] ?? 1) };
  return { ...position, frame: codeFrame(text, position) };
}

/** What a JavaScript, TypeScript or JSON file exports. */
export async function loadConfigFile(file: string): Promise<unknown> {
  const bytes = fs.readFileSync(file);
  const text = decodeText(bytes, file);
  configFiles.add(file);
  try {
    return await evaluate(file, bytes, text);
  } catch (cause) {
    if (cause instanceof DiagnosticError) throw cause;
    throw new DiagnosticError([{ ...brokenConfigFile(file, cause), ...placeOf(cause, file, text) }]);
  }
}
