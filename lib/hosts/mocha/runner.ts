import { type ChildProcess, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { HostInput, HostResult } from "../../compat/bundler";
import { describeDiagnostics, wantsColors } from "../shared/report";
import { SPEC_ENTRY, specTable, withoutTable } from "../shared/spec-bundle";
import type { InstalledMocha } from "./installed-mocha";
import { type Plan, PLAN_VARIABLE, type Report } from "./protocol";

export interface Outcome {
  readonly exitCode: number;
  /** Absent when Mocha ended before its run did. */
  readonly report: Report | undefined;
}

/** Problems go to standard error, since a reporter's output may be read by a program. Tells if the build is good. */
export function reportBuild({ stats }: HostResult): boolean {
  if (stats.diagnostics.length > 0)
    console.error(describeDiagnostics(withoutTable(stats.diagnostics), wantsColors(process.stderr)));
  if (stats.hasErrors()) console.error("\nvinyl-pack: the build failed, so no spec runs.");
  return !stats.hasErrors();
}

/** Runs Mocha's own command on the bundle, in a new process each time. */
export class Runner {
  private table: readonly string[] = [];
  private child: ChildProcess | undefined;

  constructor(
    private readonly mocha: InstalledMocha,
    private readonly args: readonly string[],
    private readonly workspace: string,
    private readonly includes: readonly string[],
  ) {}

  /** What to build, so that the next run can have these specs. */
  inputFor(specs: readonly string[], context: string): HostInput {
    this.table = [...new Set([...this.includes, ...specs])];
    return { ...specTable(this.table, context, "module.exports"), write: true };
  }

  async run(selected?: readonly string[], setUpFiles: readonly string[] = []): Promise<Outcome> {
    const { mocha, workspace, table, includes } = this;
    const [planFile, report] = ["plan.json", "report.json"].map((name) => path.join(workspace, name));
    const bundle = path.join(workspace, "out", `${SPEC_ENTRY}.js`);
    const plan: Plan = { mocha: mocha.main, bundle, table, includes, selected, setUpFiles, report };
    fs.writeFileSync(planFile, JSON.stringify(plan));
    fs.rmSync(report, { force: true });
    const exitCode = await this.start([`--require=${require.resolve("./preload")}`, ...this.args], planFile);
    return { exitCode, report: fs.existsSync(report) ? JSON.parse(fs.readFileSync(report, "utf8")) : undefined };
  }

  stop(signal: NodeJS.Signals): void {
    this.child?.kill(signal);
  }

  private start(args: readonly string[], planFile: string): Promise<number> {
    const env = { ...process.env, [PLAN_VARIABLE]: planFile };
    const child = spawn(process.execPath, [this.mocha.bin, ...args], { stdio: "inherit", env });
    this.child = child;
    return new Promise((resolve, reject) => {
      child.on("error", reject);
      child.on("exit", (code, signal) => resolve(code ?? 128 + os.constants.signals[signal!]));
    });
  }
}
