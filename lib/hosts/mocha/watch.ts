import fs from "node:fs";
import path from "node:path";
import type { HostResult } from "../../compat/bundler";
import type { Builder } from "../shared/builder";
import { untilInterrupted } from "../shared/interrupt";
import { describeError } from "../shared/report";
import { affectedFiles } from "./affected";
import type { InstalledMocha, MochaOptions } from "./installed-mocha";
import { watchOutsideBundle } from "./outside-files";
import { reportBuild, type Runner } from "./runner";

const realPathOf = (file: string): string => (fs.existsSync(file) ? fs.realpathSync(file) : file);

/** Decides, after each build, which specs to run. */
class Reruns {
  specs: readonly string[] = [];
  /** Affected by an edit, and not run since: builds may have failed in between. */
  private readonly due = new Set<string>();
  private failed: readonly string[] = [];
  private setUpFiles: readonly string[] = [];
  private areAllDue = true;

  constructor(
    private readonly runner: Runner,
    private readonly includes: readonly string[],
  ) {}

  runAllNext(): void {
    this.areAllDue = true;
  }

  async afterBuild(result: HostResult): Promise<void> {
    const affected = affectedFiles(result.builds[0].graph);
    const isAffected = (file: string): boolean => affected.has(file) || affected.has(realPathOf(file));
    for (const spec of this.specs.filter(isAffected)) this.due.add(spec);
    // Root hooks and global set-up bear on every spec.
    if ([...this.includes, ...this.setUpFiles].some(isAffected)) this.areAllDue = true;
    if (!reportBuild(result)) return;
    if (!this.areAllDue && !this.specs.some((spec) => this.due.has(spec))) return;

    const selected = this.specs.filter((spec) => this.areAllDue || this.due.has(spec) || this.failed.includes(spec));
    this.due.clear();
    this.areAllDue = false;
    if (selected.length > 0) {
      const { report } = await this.runner.run(selected, this.setUpFiles);
      this.failed = report?.failed ?? selected;
      this.setUpFiles = report?.setUpFiles ?? this.setUpFiles;
    }
    console.error("vinyl-pack: waiting for changes...");
  }
}

/** Runs until Ctrl-C. */
export async function watchSpecs(
  mocha: InstalledMocha,
  options: MochaOptions,
  builder: Builder,
  runner: Runner,
  includes: readonly string[],
): Promise<void> {
  const interrupted = untilInterrupted();
  const reruns = new Reruns(runner, includes);
  const outside = await watchOutsideBundle(options, builder.compilers[0].options.watchOptions, {
    onSpecsMayDiffer: () => {
      if (mocha.findSpecs(options).join(path.delimiter) !== reruns.specs.join(path.delimiter)) watcher.invalidate();
    },
    onChange: () => {
      reruns.runAllNext();
      watcher.invalidate();
    },
  });
  const watcher = builder.watch(
    () => {
      reruns.specs = mocha.findSpecs(options);
      return runner.inputFor(reruns.specs, builder.compilers[0].context);
    },
    async (error, result) => {
      if (result) return reruns.afterBuild(result);
      reruns.runAllNext();
      console.error(describeError(error));
    },
  );
  builder.own(outside);
  await interrupted;
  runner.stop("SIGINT");
  await builder.close();
}
