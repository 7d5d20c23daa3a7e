import path from "node:path";
import type { HostInput, HostResult } from "../lib/compat/bundler";
import { Builder, type Closable } from "../lib/hosts/shared/builder";
import { type Configurations, mapConfigs } from "../lib/hosts/shared/configuration";
import { untilInterrupted } from "../lib/hosts/shared/interrupt";
import { withProgress } from "../lib/hosts/shared/progress";
import {
  describeDiagnostics,
  describeError,
  describeStats,
  errorsOf,
  VERBOSE,
  wantsColors,
} from "../lib/hosts/shared/report";
import type { Grunt } from "./grunt";
import { type GruntSettings, loadTarget } from "./target";

const SWITCHES = ["watch", "keepalive", "serve"];

/** One run of one target. */
class Run {
  private readonly writes: boolean;
  private readonly colors: boolean;
  private readonly configs: Configurations;
  private readonly input: HostInput;

  constructor(
    private readonly grunt: Grunt,
    configs: Configurations,
    private readonly settings: GruntSettings,
  ) {
    this.writes = !grunt.option("no-write");
    this.colors = !grunt.option("no-color") && (grunt.option("color") === true || wantsColors(process.stdout));
    this.configs = this.writes
      ? configs
      : mapConfigs(configs, (config) => ({ ...config, cache: false, recordsOutputPath: false }));
    this.input = { write: this.writes };
  }

  /** Resolves when the next task may start, to whether this one succeeded. */
  async start(): Promise<boolean> {
    const { watch, serve, failOnError = true, keepalive = watch || serve } = this.settings;
    if (!watch && !serve) {
      const result = await new Builder(this.configs, this.settings.progress).buildAndClose(this.input);
      this.report(result);
      if (failOnError && result.stats.hasErrors()) return false;
      if (keepalive) await this.stayAlive();
      return true;
    }
    const running = await (serve ? this.serve() : this.watch());
    if (keepalive) await this.stayAlive(running);
    return true;
  }

  /** Ctrl-C ends Grunt, and does not go on to the next task. */
  private async stayAlive(running?: Closable): Promise<never> {
    await untilInterrupted();
    await running?.close();
    process.exit();
  }

  /** Resolves after the first build, good or bad. */
  private watch(): Promise<Closable> {
    const builder = new Builder(this.configs, this.settings.progress);
    return new Promise((resolve) => {
      builder.watch(
        () => this.input,
        (error, result) => {
          if (result) this.report(result);
          else this.grunt.log.writeln(describeError(error, this.colors));
          resolve(builder);
        },
      );
    });
  }

  /** Resolves once the server listens and the first build has ended. */
  private async serve(): Promise<Closable> {
    const { serve } = require("../lib/hosts/serve") as typeof import("../lib/hosts/serve");
    let onFirstBuild = (): void => {};
    const firstBuild = new Promise<void>((resolve) => (onFirstBuild = resolve));
    const server = await serve(
      this.settings.progress ? mapConfigs(this.configs, withProgress) : this.configs,
      this.writes ? {} : { writeToDisk: false },
      {
        log: (text) => void this.grunt.log.writeln(text),
        onBuild: (_error, result) => {
          if (result) this.storeStats(result);
          onFirstBuild();
        },
      },
    );
    await firstBuild;
    return server;
  }

  private report(result: HostResult): void {
    const { grunt, colors } = this;
    const verbose = Boolean(grunt.option("verbose"));
    // Whatever `stats` says, a failure is never left unexplained.
    const text =
      describeStats(result.stats, colors, verbose ? VERBOSE : {}) ||
      describeDiagnostics(errorsOf(result.stats), colors);
    if (text) grunt.log.writeln(text);
    for (const file of verbose ? result.changedFiles() : []) {
      grunt.verbose.writeln(`${this.writes ? "Wrote" : "Not actually writing"} ${path.relative("", file.path)}`);
    }
    this.storeStats(result);
  }

  private storeStats({ stats }: HostResult): void {
    if (this.settings.storeStatsTo) this.grunt.config.set(this.settings.storeStatsTo, stats.toJson("normal"));
  }
}

/** Never rejects. Gives what Grunt's `done` takes. */
export async function runTarget(
  grunt: Grunt,
  task: string,
  target: string,
  flags: readonly string[],
): Promise<boolean | Error> {
  if (/^_|^options$/.test(target)) return new Error(`Invalid target "${target}" specified.`);
  if (grunt.config.getRaw([task, target]) == null) {
    return new Error(`Required config property "${task}.${target}" missing.`);
  }
  try {
    const { configs, settings } = await loadTarget(grunt, task, target);
    // `grunt pack:dev:watch`
    const switches = flags.filter((flag) => SWITCHES.includes(flag)).map((flag) => [flag, true]);
    return await new Run(grunt, configs, { ...settings, ...Object.fromEntries(switches) }).start();
  } catch (error) {
    grunt.log.error(describeError(error));
    return false;
  }
}
