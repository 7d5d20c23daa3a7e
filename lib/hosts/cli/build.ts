import fs from "node:fs";
import path from "node:path";
import { Builder } from "../shared/builder";
import { type Configurations, listOf, mapConfigs } from "../shared/configuration";
import { untilInterrupted } from "../shared/interrupt";
import { withProgress } from "../shared/progress";
import { type AnyStats, describeError, describeStats, wantsColors } from "../shared/report";
import { type Call, lastOf, refuse } from "./arguments";
import { configure } from "./configure";
import { BUILD_FAILED, SUCCESS } from "./exit-codes";
import { guardLastFile, guardSources } from "./guard-output";
import { positionalOutput } from "./overrides";

function colorsFor(call: Call, stream: NodeJS.WriteStream): boolean {
  return Boolean(lastOf(call, "color") ?? wantsColors(stream));
}

/** Each configuration's `stats` says what its JSON holds. */
function jsonOf(stats: AnyStats): object {
  if (!("stats" in stats)) return stats.toJson(stats.compilation.options.stats);
  return stats.toJson({ children: stats.stats.map(({ compilation }) => compilation.options.stats) });
}

function report(call: Call, stats: AnyStats): void {
  const json = lastOf(call, "json");
  if (json) {
    const text = JSON.stringify(jsonOf(stats), null, 2);
    if (json === true) return console.log(text);
    fs.mkdirSync(path.dirname(json), { recursive: true });
    fs.writeFileSync(json, `${text}\n`);
  }
  const text = describeStats(stats, colorsFor(call, process.stdout));
  if (text) console.log(text);
}

function reportCrash(call: Call, error: unknown): void {
  console.error(`vinyl-pack: ${describeError(error, colorsFor(call, process.stderr))}`);
}

async function build(call: Call, builder: Builder): Promise<number> {
  try {
    const { stats } = await builder.buildAndClose({ write: true });
    report(call, stats);
    return stats.hasErrors() || (lastOf(call, "fail-on-warnings") && stats.hasWarnings()) ? BUILD_FAILED : SUCCESS;
  } catch (error) {
    reportCrash(call, error);
    return BUILD_FAILED;
  }
}

async function watch(call: Call, builder: Builder): Promise<number> {
  const interrupted = untilInterrupted();
  builder.watch(
    () => ({ write: true }),
    (error, result) => (result ? report(call, result.stats) : reportCrash(call, error)),
  );
  await interrupted;
  await builder.close();
  return SUCCESS;
}

async function serve(call: Call, configs: Configurations): Promise<number> {
  const [open, host, port, hot, publicHost] = ["open", "host", "port", "hot", "public"].map((name) =>
    lastOf(call, name),
  );
  if (port !== undefined && !/^(\d+|auto)$/.test(String(port)))
    refuse(`--port is a number or auto, and not "${port}".`);
  const given = { open, host, port: port === "auto" ? port : port && Number(port), hot, public: publicHost };
  const overrides = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const served = lastOf(call, "progress") ? mapConfigs(configs, withProgress) : configs;
  const server = await (require("../serve") as typeof import("../serve")).serve(served, overrides);
  await untilInterrupted();
  await server.close();
  return SUCCESS;
}

/** `build`, `watch` and `serve`. */
export async function runBuildCommand(call: Call): Promise<number> {
  const configs = await configure(call);
  if (call.command === "serve") return serve(call, configs);
  const progress = lastOf(call, "progress");
  const builder = new Builder(configs, progress === undefined ? undefined : Boolean(progress));
  const output = positionalOutput(call);
  if (output) guardLastFile(output, builder.compilers);
  if (output || call.flags.has("output-path") || call.flags.has("output-filename")) guardSources(builder.compilers);
  return listOf(configs).some((config) => config.watch) ? watch(call, builder) : build(call, builder);
}
