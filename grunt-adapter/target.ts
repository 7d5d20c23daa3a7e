import type { Configuration } from "../lib/config/options";
import { isPlain } from "../lib/config/plain";
import { badGruntTarget } from "../lib/diagnostics/catalogue/hosts";
import { DiagnosticError } from "../lib/diagnostics/diagnostic";
import { type HostConfiguration, listOf, loadConfigs } from "../lib/hosts/shared/configuration";
import { parseEnv } from "../lib/hosts/shared/env";
import { merge, partition, type Settings } from "../lib/hosts/shared/merge";
import { withGruntFiles } from "./files";
import type { Grunt } from "./grunt";
import { expandTemplates } from "./templates";

/** What a target takes beside webpack's options and Grunt's file formats. */
export interface GruntSettings {
  readonly failOnError?: boolean;
  readonly keepalive?: boolean;
  readonly watch?: boolean;
  readonly serve?: boolean;
  readonly progress?: boolean;
  /** The property of Grunt's configuration that gets the stats of each build. */
  readonly storeStatsTo?: string;
}

const SETTING_NAMES = ["failOnError", "keepalive", "watch", "serve", "progress", "storeStatsTo"];

/** From `--env=name`, `--env=a=b` and `--env.a=b`. */
const envOf = (grunt: Grunt): Settings =>
  parseEnv(grunt.option.flags().flatMap((flag) => /^--env[.=](.+)/s.exec(flag)?.[1] ?? []));

/** Reads a target when its task runs: task options first, then the target's own, with templates and files expanded. */
export async function loadTarget(grunt: Grunt, task: string, name: string): Promise<HostConfiguration<GruntSettings>> {
  const env = envOf(grunt);
  const evaluate = async (raw: unknown): Promise<unknown> => {
    const value = await raw;
    return expandTemplates(grunt, typeof value === "function" ? await value(env, { env }) : value);
  };
  const asObject = (value: unknown): Settings => {
    if (!isPlain(value)) throw new DiagnosticError([badGruntTarget(name)]);
    return value;
  };
  const load = async (source: unknown): Promise<Configuration[]> =>
    source === undefined ? [{}] : listOf(await loadConfigs(source, env, { env }));

  const taskOptions = asObject((await evaluate(grunt.config.getRaw([task, "options"]))) ?? {});
  const target = await evaluate(grunt.config.getRaw([task, name]));
  const merged: Configuration[] = [];
  for (const item of Array.isArray(target) ? target : [target]) {
    const { config, options, ...own } = asObject(await evaluate(item));
    const { config: sharedConfig, ...shared } = merge(
      taskOptions,
      asObject((await (typeof options === "function" ? evaluate(options) : options)) ?? {}),
    );
    for (const loaded of await load(config ?? sharedConfig)) {
      const layers = merge(config === undefined ? merge(loaded, shared) : merge(shared, loaded), own);
      merged.push(...(await load(layers)));
    }
  }

  const settings: Settings = {};
  const configs = merged.map((data) => {
    const [own, config] = partition(data, SETTING_NAMES);
    Object.assign(settings, own);
    return withGruntFiles(grunt, name, config);
  });
  return { configs: configs.length === 1 && !Array.isArray(target) ? configs[0] : configs, settings };
}
