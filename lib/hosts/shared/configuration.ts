import path from "node:path";
import type { Configuration } from "../../config/options";
import { isPlain } from "../../config/plain";
import { isModuleConfig, resolveConfig } from "../../config/resolve-config";
import { merge, partition, type Settings } from "./merge";

/** One configuration, or several that are built together. */
export type Configurations = Configuration | Configuration[];

export const listOf = (configs: Configurations): Configuration[] => (Array.isArray(configs) ? configs : [configs]);

export function mapConfigs(configs: Configurations, change: (config: Configuration) => Configuration): Configurations {
  if (!Array.isArray(configs)) return change(configs);
  // webpack reads `parallelism` from the array itself.
  const [arrayOptions] = partition(configs, ["parallelism"]);
  return Object.assign(configs.map(change), arrayOptions);
}

export const contextOf = (config: Configuration): string => path.resolve(config.context ?? "");

/** Like `resolveConfig`, and a file that asks for `webpack` gets ours. */
export async function loadConfigs(source: unknown, env: Settings = {}, argv: Settings = {}): Promise<Configurations> {
  if (typeof source === "string") {
    const { aliasWebpack } = require("../../compat/alias") as typeof import("../../compat/alias");
    aliasWebpack({ esm: isModuleConfig(source) });
  }
  return resolveConfig(source, env, argv);
}

export interface HostConfiguration<HostSettings> {
  readonly configs: Configurations;
  readonly settings: HostSettings;
}

/**
 * Reads what a user gave a host: a configuration in any form, with the host's own settings (`names`) mixed in, or
 * `{ config, ...more }`, where `more` is merged over `config`.
 */
export async function loadHostConfiguration<HostSettings>(
  source: unknown,
  names: readonly (keyof HostSettings & string)[],
  env: Settings = {},
): Promise<HostConfiguration<HostSettings>> {
  const given: unknown = await source;
  const { config, ...beside } = isPlain(given) && "config" in given ? given : { config: given };
  const settings: Settings = {};
  const configs = mapConfigs(await loadConfigs(config ?? {}, env, { env }), (loaded) => {
    const [own, rest] = partition(merge(loaded, beside), names);
    Object.assign(settings, own);
    return rest;
  });
  return { configs, settings: settings as HostSettings };
}

/** In development, webpack's default is to emit a broken bundle. A host keeps the last good one unless told so. */
export function withoutBrokenOutput(config: Configuration): Configuration {
  const { optimization = {} } = config;
  if (!isPlain(optimization) || "noEmitOnErrors" in optimization) return config;
  return { ...config, optimization: merge({ emitOnErrors: false }, optimization) };
}
