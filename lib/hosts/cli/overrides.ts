import fs from "node:fs";
import path from "node:path";
import type { Configuration, Mode } from "../../config/options";
import { builtInPlugins } from "../../plugins";
import { contextOf } from "../shared/configuration";
import { splitAssignment } from "../shared/env";
import { merge } from "../shared/merge";
import { requestFor } from "../shared/requests";
import { allOf, type Call, lastOf, refuse } from "./arguments";

const SCRIPT = /\.[cm]?js$/;

export function modeOf(call: Call): Mode | undefined {
  const shorthand = lastOf(call, "production") ? "production" : lastOf(call, "debug") ? "development" : undefined;
  const mode = lastOf(call, "mode") ?? shorthand;
  if (mode === undefined || mode === "development" || mode === "production" || mode === "none") return mode;
  return refuse(`--mode is development, production or none, and not "${mode}".`);
}

/** In `vinyl-pack main.js bundle.js` the last file is the output, unless a flag names that. */
export function positionalOutput({ files, flags, command }: Call): string | undefined {
  const isNamed = flags.has("output-path") || flags.has("output-filename") || command === "serve";
  return files.length > 1 && !isNamed && SCRIPT.test(files.at(-1)!) ? files.at(-1) : undefined;
}

function entryOf(call: Call, context: string): Configuration["entry"] {
  const words = [...allOf(call, "entry"), ...(positionalOutput(call) ? call.files.slice(0, -1) : call.files)];
  if (words.length === 0) return undefined;
  const entries = new Map<string, string[]>();
  for (const word of words) {
    const [, name = "main", request] = /^(?:([\w./-]+)=)?(.*)$/s.exec(word)!;
    // On a command line `main.js` is a file, though as a request it would be a package.
    const isFile = fs.existsSync(request) || (SCRIPT.test(request) && !/[/!]/.test(request));
    entries.set(name, [...(entries.get(name) ?? []), isFile ? requestFor(path.resolve(request), context) : request]);
  }
  return Object.fromEntries(entries);
}

function outputOf(call: Call): Configuration["output"] {
  const target = positionalOutput(call) ?? allOf(call, "output-path").at(-1);
  const isFile = target !== undefined && SCRIPT.test(target);
  return {
    path: target && path.resolve(isFile ? path.dirname(target) : target),
    filename: isFile ? path.basename(target) : allOf(call, "output-filename").at(-1),
    publicPath: allOf(call, "output-public-path").at(-1),
    pathinfo: lastOf(call, "debug") ? true : undefined,
  };
}

function rulesOf(call: Call): { test: RegExp; use: string[] }[] {
  return allOf(call, "module-bind").map((binding) => {
    const [extension, loaders = `${extension}-loader`] = splitAssignment(binding);
    const escaped = extension.replace(/^\./, "").replace(/\W/g, "\\$&");
    return { test: new RegExp(`\\.${escaped}$`), use: loaders.split("!") };
  });
}

function pluginsOf(call: Call): NonNullable<Configuration["plugins"]> {
  const plugins = [];
  if (call.flags.has("define")) {
    const definitions = allOf(call, "define").map((word) => {
      const [name, code = "true"] = splitAssignment(word);
      return [name, code];
    });
    plugins.push(new builtInPlugins.DefinePlugin(Object.fromEntries(definitions)));
  }
  if (lastOf(call, "hot") && call.command !== "serve") plugins.push(new builtInPlugins.HotModuleReplacementPlugin());
  return plugins;
}

function statsOf(call: Call, config: Configuration): Configuration["stats"] {
  const stats = lastOf(call, "stats") ?? config.stats;
  const colors = lastOf(call, "color");
  return colors === undefined ? stats : { ...(typeof stats === "object" ? stats : { preset: stats }), colors };
}

/** A copy of a configuration, with what the command line says laid over it. */
export function withOverrides(given: Configuration, call: Call): Configuration {
  const context = allOf(call, "context").at(-1);
  const targets = allOf(call, "target");
  const poll = lastOf(call, "watch-poll");
  const rules = rulesOf(call);
  const devtool = lastOf(call, "devtool") ?? (lastOf(call, "debug") ? "eval-cheap-module-source-map" : undefined);
  const config = merge(
    { output: {}, ...given },
    {
      mode: modeOf(call),
      context: context && path.resolve(context),
      output: outputOf(call),
      devtool: devtool === "false" ? false : devtool,
      bail: lastOf(call, "bail"),
      watch: call.command === "watch" || lastOf(call, "watch"),
      watchOptions: poll === undefined ? undefined : { poll: typeof poll === "string" ? Number(poll) : poll },
      optimization: lastOf(call, "optimize-minimize") ? { minimize: true } : undefined,
      module: rules.length > 0 ? { rules } : undefined,
      plugins: pluginsOf(call),
    },
  );
  const stats = statsOf(call, config);
  const entry = entryOf(call, contextOf(config));
  return {
    ...config,
    ...(entry && { entry }),
    ...(stats !== undefined && { stats }),
    ...(targets.length > 0 && { target: targets.length === 1 ? targets[0] : targets }),
  };
}
