import fs from "node:fs";
import { findConfig } from "../../config/resolve-config";
import { unknownConfigName } from "../../diagnostics/catalogue/hosts";
import { DiagnosticError } from "../../diagnostics/diagnostic";
import { nearestName } from "../../diagnostics/nearest";
import { type Configurations, listOf, loadConfigs, mapConfigs } from "../shared/configuration";
import { parseEnv } from "../shared/env";
import type { Settings } from "../shared/merge";
import { allOf, type Call, refuse } from "./arguments";
import { modeOf, withOverrides } from "./overrides";

const LISTS = new Set(["config", "config-name", "entry", "target"]);

/** The second argument of a configuration function: the flags, with names in camel case. */
function argvOf(call: Call, env: Settings): Settings {
  const flags = [...call.flags].map(([name, values]) => [
    name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    LISTS.has(name) ? values : values.at(-1),
  ]);
  const mode = modeOf(call);
  return { ...Object.fromEntries(flags), ...(mode && { mode }), env };
}

/** Configurations ask for these to learn which command runs them. */
function markersOf({ command, flags }: Call): Settings {
  if (command === "serve") return { WEBPACK_SERVE: true };
  if (command === "watch" || flags.get("watch")?.at(-1)) return { WEBPACK_WATCH: true };
  return { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true };
}

function selectByName(configs: Configurations, names: readonly string[]): Configurations {
  if (names.length === 0) return configs;
  const all = listOf(configs);
  const known = all.flatMap(({ name }) => name ?? []);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new DiagnosticError([unknownConfigName(unknown, known)]);
  // A set grows while it is walked, which brings in the dependencies of dependencies.
  const wanted = new Set(names);
  for (const name of wanted) {
    for (const dependency of all.find((config) => config.name === name)?.dependencies ?? []) wanted.add(dependency);
  }
  const chosen = all.filter(({ name }) => name !== undefined && wanted.has(name));
  return chosen.length === 1 ? chosen[0] : chosen;
}

function refuseMistypedCommand({ files: [word] }: Call): void {
  if (word === undefined || !/^[a-z]+$/.test(word) || fs.existsSync(word)) return;
  const nearest = nearestName(word, ["build", "watch", "serve", "mocha", "init"]);
  if (nearest === word) refuse(`The command ${word} must come first.`);
  refuse(`"${word}" is neither a command nor a file.`, nearest);
}

/** The configurations that a call means. */
export async function configure(call: Call): Promise<Configurations> {
  refuseMistypedCommand(call);
  const env = { ...markersOf(call), ...parseEnv(allOf(call, "env")) };
  if (call.command === "serve") process.env.WEBPACK_SERVE = "true";
  const nodeEnv = allOf(call, "node-env").at(-1);
  if (nodeEnv !== undefined) process.env.NODE_ENV = nodeEnv;
  const files = call.flags.has("config") ? allOf(call, "config") : [findConfig(process.cwd()) ?? {}];
  const loaded: Configurations[] = [];
  for (const file of files) loaded.push(await loadConfigs(file, env, argvOf(call, env)));
  const configs = selectByName(loaded.length === 1 ? loaded[0] : loaded.flat(), allOf(call, "config-name"));
  const mode = nodeEnv === "development" || nodeEnv === "production" ? nodeEnv : undefined;
  return mapConfigs(configs, (config) => withOverrides(mode && !config.mode ? { ...config, mode } : config, call));
}
