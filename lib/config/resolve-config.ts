import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { DiagnosticError } from "../diagnostics/diagnostic";
import { mergeConfigs } from "./merge";
import type { Configuration } from "./options";
import { catalogue, describeValue } from "./shape";

type Environment = Readonly<Record<string, unknown>>;
type Resolved = Configuration | Configuration[];
type ConfigFile = typeof import("./config-file");

export type ConfigSource =
  | string
  | Configuration
  | readonly ConfigSource[]
  | PromiseLike<Resolved>
  | { call(env: Environment, argv: Environment): Resolved | PromiseLike<Resolved> }["call"];

const NAMES = ["pack.config", "webpack.config"];
const EXTENSIONS = [".js", ".cjs", ".mjs", ".ts", ".cts", ".mts", ".babel.js"];

/** The configuration file of a folder, if it has one. */
export function findConfig(folder: string): string | undefined {
  const files = NAMES.flatMap((name) => EXTENSIONS.map((extension) => path.resolve(folder, name + extension)));
  return files.find((file) => fs.existsSync(file));
}

/** Whether Node loads the file as an ES module, so that its `import "webpack"` needs the alias for `import`. */
export function isModuleConfig(file: string): boolean {
  return (require("./config-file") as ConfigFile).isNativeModule(locate(file, process.cwd()));
}

function locate(request: string, folder: string): string {
  const file = path.resolve(folder, request);
  const isFile = (candidate: string): boolean => fs.statSync(candidate, { throwIfNoEntry: false })?.isFile() === true;
  const found = ["", ...EXTENSIONS, ".json"].map((extension) => file + extension).find(isFile);
  try {
    return found ?? createRequire(path.join(folder, "index.js")).resolve(request);
  } catch {
    throw new DiagnosticError([catalogue().missingConfigFile(file)]);
  }
}

/**
 * Gives the configuration, or the several, that a source stands for: calls functions with `(env, argv)`, awaits
 * promises, loads paths from `cwd`, and follows `extends`. No source at all is the empty configuration.
 */
export async function resolveConfig(
  source: unknown,
  env: Environment = {},
  argv: Environment = {},
  cwd = process.cwd(),
): Promise<Resolved> {
  /** `files` are those that led here, the nearest last. */
  async function resolve(given: unknown, files: readonly string[]): Promise<Resolved> {
    const value = await given;
    const file = files.at(-1);
    if (typeof value === "string") {
      const next = locate(value, file ? path.dirname(file) : cwd);
      if (files.includes(next)) throw new DiagnosticError([catalogue().circularExtends(next)]);
      return resolve((require("./config-file") as ConfigFile).loadConfigFile(next), [...files, next]);
    }
    if (typeof value === "function") return resolve(value(env, argv), files);
    if (Array.isArray(value)) {
      const configs: Configuration[] = [];
      for (const item of value) configs.push(...[await resolve(item, files)].flat());
      const { parallelism } = value as { parallelism?: number };
      return parallelism === undefined ? configs : Object.assign(configs, { parallelism });
    }
    if (typeof value !== "object" || value === null) {
      throw new DiagnosticError([catalogue().notAConfiguration(describeValue(value), file)]);
    }
    const { extends: bases, ...own } = value as Configuration;
    if (bases === undefined) return value;
    return [...((await resolve([bases].flat(), files)) as Configuration[]), own].reduce(mergeConfigs);
  }
  return resolve(source ?? {}, []);
}
